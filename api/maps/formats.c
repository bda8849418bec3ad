#include "api/maps/formats.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

enum { MOST_WARNINGS = 20 };

const char *const vector_options[] = {"format", "units", NULL};

bool map_warn(reader *reader, map_reading *map, const char *format, ...) {
    char warning[400] = "there are more warnings, which are left out";
    va_list arguments;
    va_start(arguments, format);
    if (map->warnings.count < MOST_WARNINGS)
        vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    if (map->warnings.count > MOST_WARNINGS)
        return true;
    const char *kept = arena_string(reader->arena, warning, strlen(warning));
    return (kept && array_push(reader->arena, &map->warnings, kept)) || fail_memory(reader);
}

/* The UTM zones on WGS 84, ETRS89 and NAD83. */
static bool is_metric(long system) {
    return system / 100 == 326 || system / 100 == 327 || (system >= 25828 && system <= 25838) ||
           (system >= 26901 && system <= 26923);
}

/* No site is under 2 m across, and none is over 2 degrees. */
bool map_check_units(reader *reader, const map_file *file, long system, map_reading *map) {
    const box2 globe = {{-180, -90}, {180, 90}}, extent = chain_box(map->layout.boundary);
    size_t choice = SIZE_MAX;
    if (!option_choice(file->options, "units", (const char *const[]){"m", NULL}, &choice, reader->err))
        return false;
    if (choice == 0)
        return true;
    if (box_holds(globe, extent.min) && box_holds(globe, extent.max) &&
        (system == WGS_84 || vec_length(box_size(extent)) < 2))
        return fail(reader->err, ERROR_INVALID,
                    "the coordinates look like degrees of longitude and latitude: project them to metres "
                    "(UTM will do), or give the option units=m if they are metres");
    return system == 0 || is_metric(system) ||
           map_warn(reader, map,
                    "the coordinates are taken as true metres, but EPSG:%ld may be in feet or stretch "
                    "distances; units=m says that they are right",
                    system);
}

bool map_fold_keys(reader *reader, json_t *object, const char *const *keys) {
    for (; *keys; keys++) {
        json_t *found = NULL;
        for (void *field = json_object_iter(object); field; field = json_object_iter_next(object, field)) {
            if (strcasecmp(json_object_iter_key(field), *keys) != 0)
                continue;
            if (found)
                return fail(reader->err, ERROR_INVALID, "\"%s\" is given twice", *keys);
            found = json_object_iter_value(field);
        }
        if (found && json_object_set(object, *keys, found) != 0)
            return fail_memory(reader);
    }
    return true;
}

bool map_read_name(reader *reader, const json_t *value, const char **name) {
    char digits[DECIMAL_ROOM];
    span given = json_is_number(value) ? (span){digits, decimal_write(json_number_value(value), digits)}
                                       : (span){json_string_value(value), json_string_length(value)};
    if (given.size == 0)
        return true;
    *name = arena_string(reader->arena, given.bytes, given.size);
    return *name || fail_memory(reader);
}
