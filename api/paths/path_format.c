#include "api/paths/path_format.h"

const char *const path_options[] = {"format",       "frame_id",      "manufacturer",
                                    "serialNumber", "orderId",       "mapId",
                                    "headerId",     "orderUpdateId", NULL};

static const path_format json_path = {"json", JSON_TYPE, (const char *const[]){"format", NULL}};

static const path_format *const formats[] = {&json_path, &geojson_path, &svg_path, &ros_path, &vda5050_path};

bool path_format_choose(const options *options, const path_format **format, error *err) {
    const char *names[COUNT_OF(formats) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        names[i] = formats[i]->name;
    size_t index = 0;
    if (!option_choice(options, "format", names, &index, err))
        return false;
    *format = formats[index];
    return options_apply_to(options, (*format)->options, (*format)->name, err) &&
           (!(*format)->check || (*format)->check(options, err));
}
