/* A map in any format that users have, read into a scene. */
#pragma once

#include "api/json_write.h"
#include "api/options.h"

typedef struct {
    size_t free, occupied, unknown;
} cell_counts;

/* What a reader makes of a file. */
typedef struct {
    layout layout;
    ARRAY(const char *) warnings;
    cell_counts cells; /* all 0 unless the map was a grid */
} map_reading;

typedef struct {
    scene scene;
    map_reading read;
} upload;

/* The options that an upload may have; ends with NULL. */
extern const char *const upload_options[];

/* The format is recognised by content, unless the option "format" names it. */
bool upload_read(reader *reader, span body, const options *options, upload *upload);

void write_summary(text *out, const char *name, int64_t revision, const upload *upload);
