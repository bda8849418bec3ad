/* The options of a request: its query string, or the flags that stand for it on the command line. */
#pragma once

#include "api/json_read.h"

enum { MOST_OPTIONS = 24 };

/* The strings belong to the caller. */
typedef struct {
    struct {
        const char *key, *value;
    } items[MOST_OPTIONS];
    size_t count;
} options;

/* False if there are too many. */
bool options_add(options *options, const char *key, const char *value);

/* `preset` if the option is absent. */
const char *option_text(const options *options, const char *key, const char *preset);

/* Leaves the number alone if the option is absent. */
bool option_number(const options *options, const char *key, range range, double *number, error *err);

/* The index of the option's value in `choices`, which ends with NULL; left alone if the option is absent. */
bool option_choice(const options *options, const char *key, const char *const *choices, size_t *index,
                   error *err);

/* That there are none but the `known` ones; the list ends with NULL. */
bool options_check(const options *options, const char *const *known, error *err);

/* The same, where the others are known but belong to another format than the one named. */
bool options_apply_to(const options *options, const char *const *known, const char *format, error *err);
