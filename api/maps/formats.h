/* The readers behind upload.h, one for each format. */
#pragma once

#include "api/maps/upload.h"

/* A file, prepared once for all who look at it. */
typedef struct {
    span raw;
    span text;    /* as UTF-8; empty for a multipart body or a binary STL file */
    json_t *json; /* if the text starts as JSON does */
    const options *options;
    arena *scratch; /* freed once the file is read */
} map_file;

typedef struct {
    const char *name;
    const char *const *options; /* those that apply to it; ends with NULL */
    bool is_json;
    bool (*recognises)(const map_file *file);
    bool (*read)(reader *reader, const map_file *file, map_reading *map);
} map_format;

extern const map_format ros_format, movingai_format, occupancy_grid_format, geojson_format, wkt_format,
    rmf_format, stl_format, obj_format;

/* Whether it is as long as its header says. It then has no text. */
bool is_binary_stl(span raw);

/* The options of the formats that may be in degrees. */
extern const char *const vector_options[];

bool map_warn(reader *reader, map_reading *map, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

enum { WGS_84 = 4326 };

/* Refuses a boundary that looks like longitudes and latitudes, unless the option "units" says otherwise.
 * `system` is the EPSG code that the file names, or 0; one that may not be in metres gets a warning. */
bool map_check_units(reader *reader, const map_file *file, long system, map_reading *map);

/* A string that is not empty, or a number as its digits. Anything else leaves the name alone. */
bool map_read_name(reader *reader, const json_t *value, const char **name);

/* Gives an object each of the keys, which end with NULL, that it has in another letter case. */
bool map_fold_keys(reader *reader, json_t *object, const char *const *keys);
