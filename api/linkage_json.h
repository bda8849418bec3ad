/* Chains, their configurations and their goals, from JSON and back. */
#pragma once

#include "api/json_read.h"
#include "api/json_write.h"
#include "planners/motion.h"

/* The value of a robot's field "chain". */
bool read_linkage(reader *reader, json_t *value, linkage *linkage);
void write_linkage(text *out, const linkage *linkage);

/* The joints or, unless it must be `exact`, a list of regions. */
bool read_linkage_target(reader *reader, json_t *value, const linkage *linkage, bool exact, target *target);
