/* A ROS map: a YAML description and an image, read as Nav2's map server reads them. */
#include "api/maps/ros_map.h"

#include "api/maps/formats.h"
#include "api/maps/image.h"
#include "api/maps/multipart.h"
#include "api/maps/yaml_read.h"

#include <strings.h>

enum { UNKNOWN_GREY = 205 };

typedef enum { TRINARY, SCALE, RAW } map_mode;

typedef struct {
    double free_thresh, occupied_thresh;
    bool negate;
    map_mode mode;
} pixel_rule;

static uint8_t cell_for_grey(const pixel_rule *rule, int grey) {
    if (rule->mode == RAW && grey > 100)
        return CELL_UNKNOWN;
    double occupancy = rule->mode == RAW ? grey / 100.0 : (rule->negate ? grey : 255 - grey) / 255.0;
    if (occupancy <= rule->free_thresh)
        return CELL_FREE;
    return occupancy >= rule->occupied_thresh || rule->mode != TRINARY ? CELL_OCCUPIED : CELL_UNKNOWN;
}

/* Map servers convert a quoted number, so it is taken here too. */
static bool read_setting(reader *reader, const json_t *value, range range, double *number) {
    if (!json_is_string(value))
        return read_number(reader, value, range, number);
    if (!parse_number(json_string_value(value), number))
        return fail(reader->err, ERROR_INVALID, "\"%.40s\" is not a number; the decimal mark is a point",
                    json_string_value(value));
    return check_range(reader->err, *number, range);
}

static bool read_setting_field(reader *reader, const json_t *object, const char *key, range range,
                               double *number) {
    return read_required(reader, object, key) &&
           (read_setting(reader, json_field(object, key), range, number) || fail_at_key(reader->err, key));
}

static bool read_origin(reader *reader, const json_t *list, pose *origin) {
    if (json_array_size(list) != 3)
        return fail(reader->err, ERROR_INVALID, "the origin must be [x, y, yaw]");
    double *values[] = {&origin->at.x, &origin->at.y, &origin->heading};
    for (size_t i = 0; i < 3; i++)
        if (!read_setting(reader, json_array_get(list, i), COORDINATE, values[i]))
            return fail_within(reader->err, "/%zu", i);
    return true;
}

static bool read_negate(reader *reader, const json_t *value, bool *negate) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    double number = json_is_true(value);
    for (size_t i = 0; json_is_string(value) && i < COUNT_OF(words); i++) {
        *negate = i % 2;
        if (strcasecmp(json_string_value(value), words[i]) == 0)
            return true;
    }
    if (value && !json_is_boolean(value) &&
        !read_setting(reader, value, (range){0, 1, .whole = true}, &number))
        return fail_within(reader->err, "/negate");
    *negate = number != 0;
    return true;
}

static bool read_mode(reader *reader, const json_t *description, map_mode *mode) {
    static const char *const modes[] = {[TRINARY] = "trinary", [SCALE] = "scale", [RAW] = "raw", NULL};
    options given = {{{"mode", "trinary"}}, 1};
    size_t index = TRINARY;
    if (!read_string_field(reader, description, "mode", &given.items[0].value))
        return false;
    if (!option_choice(&given, "mode", modes, &index, reader->err))
        return fail_within(reader->err, "/mode");
    *mode = (map_mode)index;
    return true;
}

static const char *const description_keys[] = {"image",           "resolution",  "origin", "negate",
                                               "occupied_thresh", "free_thresh", "mode",   NULL};

/* Map servers pass over other keys. But a mistyped "negate" would swap walls and floor. */
static bool warn_of_other_keys(reader *reader, json_t *description, map_reading *map) {
    for (void *field = json_object_iter(description); field;
         field = json_object_iter_next(description, field)) {
        const char *key = json_object_iter_key(field), *const *known = description_keys;
        while (*known && strcasecmp(*known, key) != 0)
            known++;
        if (!*known && !map_warn(reader, map, "the YAML's key \"%.64s\" is not known, and is left out", key))
            return false;
    }
    return true;
}

static bool read_description(reader *reader, json_t *description, occupancy *grid, pixel_rule *rule) {
    const range share = {0, 1};
    if (!json_is_object(description))
        return fail(reader->err, ERROR_INVALID,
                    "the YAML must describe a map, with resolution, origin and thresholds");
    if (!map_fold_keys(reader, description, description_keys) ||
        !read_setting_field(reader, description, "resolution", POSITIVE, &grid->resolution) ||
        !(read_origin(reader, json_field(description, "origin"), &grid->origin) ||
          fail_within(reader->err, "/origin")) ||
        !read_setting_field(reader, description, "free_thresh", share, &rule->free_thresh) ||
        !read_setting_field(reader, description, "occupied_thresh", share, &rule->occupied_thresh) ||
        !read_negate(reader, json_field(description, "negate"), &rule->negate) ||
        !read_mode(reader, description, &rule->mode))
        return false;
    return rule->free_thresh <= rule->occupied_thresh ||
           fail(reader->err, ERROR_INVALID, "free_thresh is above occupied_thresh: are they swapped?") ||
           fail_within(reader->err, "/free_thresh");
}

static bool read_parts(reader *reader, span yaml, span image, const map_file *file, map_reading *map) {
    occupancy grid = {0};
    pixel_rule rule = {0};
    json_t *description = yaml_parse(&(struct reader){file->scratch, reader->err}, yaml);
    bool described = description && read_description(reader, description, &grid, &rule) &&
                     warn_of_other_keys(reader, description, map);
    json_decref(description);
    if (!described)
        return false;
    canvas canvas = {.grid = &grid, .arena = file->scratch, .err = reader->err};
    for (int grey = 0; grey < 256; grey++)
        canvas.cell_for[grey] = cell_for_grey(&rule, grey);
    if (canvas.cell_for[UNKNOWN_GREY] == CELL_FREE &&
        !map_warn(reader, map,
                  "free_thresh %g makes grey 205 free, though that grey usually means unknown; 0.196 keeps "
                  "it blocked",
                  rule.free_thresh))
        return false;
    return image_read(image, &canvas) && occupancy_to_layout(reader, &grid, file->options, map);
}

static bool read_map(reader *reader, const map_file *file, map_reading *map) {
    span yaml = {0}, image = {0};
    if (is_multipart(file->raw) && !(multipart_find(file->raw, "yaml", &yaml, reader->err) &&
                                     multipart_find(file->raw, "image", &image, reader->err)))
        return false;
    if (!yaml.bytes || !image.bytes)
        return fail(reader->err, ERROR_INVALID,
                    "a ROS map comes as two parts, \"yaml\" and \"image\": curl -X PUT -F yaml=@map.yaml -F "
                    "image=@map.pgm");
    return read_parts(reader, yaml, image, file, map);
}

static bool mentions(span text, const char *word) {
    for (size_t length = strlen(word); text.size >= length; text = span_after(text, 1))
        if ((text.bytes[0] | 0x20) == (word[0] | 0x20) && strncasecmp(text.bytes, word, length) == 0)
            return true;
    return false;
}

/* A description that comes without its image is recognised too, to say what is missing. */
static bool recognises(const map_file *file) {
    return is_multipart(file->raw) || (!rmf_format.recognises(file) && (mentions(file->text, "_thresh") ||
                                                                        mentions(file->text, "resolution:")));
}

const map_format ros_format = {"ros", occupancy_options, false, recognises, read_map};

bool ros_map_image_name(reader *reader, span raw, const char **name) {
    map_file file = {.raw = raw};
    *name = NULL;
    if (is_multipart(raw) || !text_to_utf8(raw, &file.text, reader->arena, reader->err) ||
        !recognises(&file) || span_starts(span_trimmed(file.text), "{"))
        return true;
    json_t *description = yaml_parse(reader, raw);
    bool read = description && map_fold_keys(reader, description, description_keys) &&
                read_required(reader, description, "image") &&
                read_string_field(reader, description, "image", name);
    json_decref(description);
    return read;
}
