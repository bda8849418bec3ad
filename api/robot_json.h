/* Robots to and from their JSON form, which is also how they are stored. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"
#include "planners/robot.h"

bool read_robot(reader *reader, json_t *value, robot *robot);

/* Parses and reads. */
bool robot_from_document(reader *reader, span document, robot *robot);

/* `name` may be NULL. */
void write_robot(text *out, const char *name, const robot *robot);
