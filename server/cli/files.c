#include "server/cli/files.h"

#include "api/maps/multipart.h"
#include "api/maps/ros_map.h"
#include "api/maps/upload.h"
#include "server/cli/command.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

static bool keep(reader *reader, text *written, span *kept) {
    *kept = (span){written->failed ? NULL : arena_string(reader->arena, written->bytes, written->size),
                   written->size};
    text_free(written);
    return kept->bytes || fail_memory(reader);
}

/* A map's YAML often names its image by a path on the machine that made it, so the image is also looked
 * for beside the YAML. */
static void find_image(const char *yaml_path, const char *name, char path[PATH_MAX]) {
    const char *slash = strrchr(yaml_path, '/'), *base = name;
    int folder = slash ? (int)(slash + 1 - yaml_path) : 0;
    snprintf(path, PATH_MAX, "%.*s%s", name[0] == '/' ? 0 : folder, yaml_path, name);
    for (const char *c = name; *c; c++)
        base = *c == '/' || *c == '\\' ? c + 1 : base;
    if (access(path, F_OK) != 0)
        snprintf(path, PATH_MAX, "%.*s%s", folder, yaml_path, base);
}

static bool attach_image(reader *reader, const char *yaml_path, const char *name, span *body) {
    char path[PATH_MAX];
    find_image(yaml_path, name, path);
    form_part parts[] = {{"yaml", *body}, {"image"}};
    if (!file_read(path, MOST_SCENE_BYTES, &parts[1].content, reader->arena, reader->err))
        return false;
    text form = {.budget = reader->arena->budget};
    write_multipart(&form, parts, COUNT_OF(parts));
    return keep(reader, &form, body);
}

bool scene_file_read(reader *reader, const options *flags, span *body, options *options) {
    const char *path = flag_required(flags, "scene", reader->err), *image = NULL;
    if (!path || !file_read(path, MOST_SCENE_BYTES, body, reader->arena, reader->err) ||
        !ros_map_image_name(reader, *body, &image))
        return false;
    options->count = 0;
    for (const char *const *key = upload_options; *key; key++) {
        const char *value = option_text(flags, strcmp(*key, "format") == 0 ? "scene-format" : *key, NULL);
        if (value)
            options_add(options, *key, value);
    }
    return !image || attach_image(reader, path, image, body);
}

json_t *json_argument(reader *reader, const char *flag, const char *value) {
    span text = span_of(value);
    if (!span_starts(span_trimmed(text), "{") && !span_starts(span_trimmed(text), "[") &&
        !file_read(value, MOST_BODY_BYTES, &text, reader->arena, reader->err))
        return NULL;
    json_t *parsed = json_parse(reader, text, MOST_BODY_BYTES);
    if (!parsed)
        error_set(reader->err, reader->err->code, "--%s: %s", flag, reader->err->detail);
    return parsed;
}
