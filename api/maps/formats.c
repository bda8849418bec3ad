#include "api/maps/formats.h"

#include "base/decimal.h"

#include <stdarg.h>
#include <stdio.h>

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

/* No site is under 2 m across, and none is over 2 degrees. */
bool map_check_units(reader *reader, const map_file *file, box2 extent, bool declared) {
    const box2 globe = {{-180, -90}, {180, 90}};
    size_t in_metres = SIZE_MAX;
    if (!option_choice(file->options, "units", (const char *const[]){"m", NULL}, &in_metres, reader->err))
        return false;
    bool like_degrees = box_holds(globe, extent.min) && box_holds(globe, extent.max) &&
                        (declared || vec_length(box_size(extent)) < 2);
    return !like_degrees || in_metres == 0 ||
           fail(reader->err, ERROR_INVALID,
                "the coordinates look like degrees of longitude and latitude: project them to metres (UTM "
                "will do), or give the option units=m if they are metres");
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
