/* What the command line needs to know of a ROS map. */
#pragma once

#include "api/json_read.h"

/* The file that a map's YAML names as its image. *name is NULL if the text is no such YAML. */
bool ros_map_image_name(reader *reader, span raw, const char **name);
