/* A LineString feature. Its properties are the usual reply, headings included. */
#include "api/paths/path_format.h"

static void write_feature(text *out, const found_path *found) {
    const path *path = &found->plan->path;
    write_open(out, '{');
    write_string_field(out, "type", "Feature");
    write_open_field(out, "geometry", '{');
    write_string_field(out, "type", "LineString");
    write_open_field(out, "coordinates", '[');
    size_t written = 0;
    for (size_t i = 0; i < path->count; i++) {
        if (i > 0 && vec_equal(path->items[i - 1].at, path->items[i].at))
            continue;
        write_point(out, path->items[i].at);
        written++;
    }
    if (written == 1) /* a LineString needs two */
        write_point(out, path->items[0].at);
    write_close(out, ']');
    write_close(out, '}');
    write_key(out, "properties");
    write_json(out, found->reply);
    write_close(out, '}');
}

const path_format geojson_path = {"geojson", "application/geo+json", (const char *const[]){"format", NULL},
                                  .write = write_feature};
