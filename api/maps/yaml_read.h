/* YAML as a JSON tree, so that one set of readers serves both. */
#pragma once

#include "api/json_read.h"

/* The first document of the text. Plain scalars become numbers, booleans and null where they read as
 * such, and the rest strings. Aliases are refused. The arena answers for the tree's memory. The caller calls
 * json_decref. */
json_t *yaml_parse(reader *reader, span raw);
