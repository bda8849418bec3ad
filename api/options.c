#include "api/options.h"

#include <strings.h>

bool options_add(options *options, const char *key, const char *value) {
    if (options->count == MOST_OPTIONS)
        return false;
    options->items[options->count].key = key;
    options->items[options->count++].value = value ? value : "";
    return true;
}

const char *option_text(const options *options, const char *key, const char *preset) {
    for (size_t i = options->count; i-- > 0;)
        if (strcmp(options->items[i].key, key) == 0)
            return options->items[i].value;
    return preset;
}

bool option_number(const options *options, const char *key, range range, double *number, error *err) {
    const char *value = option_text(options, key, NULL);
    if (!value)
        return true;
    if (!parse_number(value, number))
        return fail(err, ERROR_INVALID, "the option %s must be a number, and is \"%.40s\"", key, value);
    return check_range(err, *number, range) ||
           fail(err, ERROR_INVALID, "the option %s: %s", key, err->detail);
}

bool option_choice(const options *options, const char *key, const char *const *choices, size_t *index,
                   error *err) {
    const char *value = option_text(options, key, NULL);
    for (size_t i = 0; value && choices[i]; i++) {
        if (strcasecmp(value, choices[i]) == 0) {
            *index = i;
            return true;
        }
    }
    if (value)
        error_unknown(err, key, value, choices);
    return !value;
}

static const char *first_stranger(const options *options, const char *const *known) {
    for (size_t i = 0; i < options->count; i++) {
        const char *const *match = known;
        while (*match && strcmp(*match, options->items[i].key) != 0)
            match++;
        if (!*match)
            return options->items[i].key;
    }
    return NULL;
}

bool options_check(const options *options, const char *const *known, error *err) {
    const char *stranger = first_stranger(options, known);
    if (stranger)
        error_unknown(err, "option", stranger, known);
    return !stranger;
}

bool options_apply_to(const options *options, const char *const *known, const char *format, error *err) {
    const char *stranger = first_stranger(options, known);
    return !stranger ||
           fail(err, ERROR_INVALID, "the option \"%.64s\" does not apply to the format %s", stranger, format);
}
