#include "api/maps/upload.h"

#include "api/maps/formats.h"
#include "api/maps/multipart.h"
#include "api/scene_json.h"

const char *const upload_options[] = {"format", "unknown", "simplify", "units", "level", "scale", NULL};

static bool is_any_json(const map_file *file) {
    return file->json != NULL;
}

static bool read_own_json(reader *reader, const map_file *file, map_reading *map) {
    return read_layout(reader, file->json, &map->layout);
}

static const map_format json_format = {"json", (const char *const[]){"format", NULL}, true, is_any_json,
                                       read_own_json};

/* In the order that they are tried. */
static const map_format *const formats[] = {&occupancy_grid_format,
                                            &geojson_format,
                                            &json_format,
                                            &movingai_format,
                                            &wkt_format,
                                            &stl_format,
                                            &obj_format,
                                            &rmf_format,
                                            &ros_format};

static bool named_format(const options *options, const map_format **format, error *err) {
    const char *names[COUNT_OF(formats) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        names[i] = formats[i]->name;
    size_t index = SIZE_MAX;
    if (!option_choice(options, "format", names, &index, err))
        return false;
    *format = index == SIZE_MAX ? NULL : formats[index];
    return true;
}

static bool prepare(reader *scratch, const map_format *format, map_file *file) {
    if (is_multipart(file->raw) || is_binary_stl(file->raw))
        file->text = span_of("");
    else if (!text_to_utf8(file->raw, &file->text, scratch->arena, scratch->err))
        return false;
    span start = span_trimmed(file->text);
    bool looks_like_json = span_starts(start, "{") || span_starts(start, "[") || span_starts(start, "/");
    if (format ? !format->is_json : !looks_like_json)
        return true;
    file->json = json_parse(scratch, file->text, MOST_SCENE_BYTES);
    return file->json != NULL;
}

static bool read_file(reader *reader, const map_file *file, const map_format *format, map_reading *map) {
    for (size_t i = 0; !format && i < COUNT_OF(formats); i++)
        format = formats[i]->recognises(file) ? formats[i] : NULL;
    if (!format)
        return fail(reader->err, ERROR_MALFORMED,
                    "line 1, column 1: %s. Send a scene as JSON, GeoJSON, WKT, an occupancy grid, an "
                    "Open-RMF building, a Moving AI .map, a whole STL or OBJ file, or a ROS map as two "
                    "parts: curl -X PUT -F "
                    "yaml=@map.yaml -F image=@map.pgm",
                    file->raw.size ? "this is no map in a known format" : "the body is empty");
    return options_apply_to(file->options, format->options, format->name, reader->err) &&
           format->read(reader, file, map);
}

static bool warn_of_repairs(reader *reader, upload *upload) {
    for (size_t i = 0; i < upload->scene.repaired.count; i++) {
        uint32_t owner = upload->scene.repaired.items[i];
        bool warned =
            owner == OWNER_BOUNDARY
                ? map_warn(reader, &upload->read,
                           "the boundary crosses or touches itself; all that it encloses counts as inside")
                : map_warn(reader, &upload->read,
                           "obstacle %u crosses or touches itself; all that its outline encloses is blocked, "
                           "less its holes",
                           owner);
        if (!warned)
            return false;
    }
    return true;
}

bool upload_read(reader *into, span body, const options *options, upload *result) {
    *result = (upload){0};
    arena scratch = arena_make(into->arena->budget);
    map_file file = {.raw = body, .options = options, .scratch = &scratch};
    const map_format *format;
    bool read = named_format(options, &format, into->err) &&
                prepare(&(reader){&scratch, into->err}, format, &file) &&
                read_file(into, &file, format, &result->read);
    json_decref(file.json);
    arena_free(&scratch);
    return read && scene_make(&result->scene, result->read.layout, into->arena, into->err) &&
           warn_of_repairs(into, result);
}

static void write_cells(text *out, cell_counts cells) {
    if (cells.free + cells.occupied + cells.unknown == 0)
        return;
    write_open_field(out, "cells", '{');
    write_number_field(out, "free", (double)cells.free);
    write_number_field(out, "occupied", (double)cells.occupied);
    write_number_field(out, "unknown", (double)cells.unknown);
    write_close(out, '}');
}

void write_summary(text *out, const char *name, int64_t revision, const upload *upload) {
    const scene *scene = &upload->scene;
    box3 box = scene->bounds;
    write_open(out, '{');
    write_string_field(out, "name", name);
    write_number_field(out, "revision", (double)revision);
    write_number_field(out, "dimension", scene->dimension);
    write_number_field(out, "obstacles", (double)scene->layout.obstacles.count);
    write_number_field(out, "vertices", (double)scene->vertices);
    write_open_field(out, "extent", '{');
    write_key(out, "min");
    write_numbers(out, (double[]){box.min.x, box.min.y, box.min.z}, scene->dimension);
    write_key(out, "max");
    write_numbers(out, (double[]){box.max.x, box.max.y, box.max.z}, scene->dimension);
    write_close(out, '}');
    write_cells(out, upload->read.cells);
    write_open_field(out, "warnings", '[');
    for (size_t i = 0; i < upload->read.warnings.count; i++)
        write_string(out, upload->read.warnings.items[i]);
    write_close(out, ']');
    write_close(out, '}');
}
