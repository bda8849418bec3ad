/* The files that the command line names, read into the reader's arena. */
#pragma once

#include "api/options.h"
#include "base/file.h"

/* The body and the options that a PUT of the map in --scene would have. */
bool scene_file_read(reader *reader, const options *flags, span *body, options *options);

/* A flag's value that is JSON, or else the name of a file of JSON. The caller calls json_decref. */
json_t *json_argument(reader *reader, const char *flag, const char *value);
