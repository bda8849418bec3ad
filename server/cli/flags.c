#include "server/cli/command.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static bool add_flag(options *flags, const char *name, const char *value, error *err) {
    for (size_t i = 0; i < flags->count; i++) {
        if (strcmp(flags->items[i].key, name) == 0) {
            flags->items[i].value = value;
            return true;
        }
    }
    return options_add(flags, name, value) || fail(err, ERROR_INVALID, "there are too many flags");
}

static bool read_switch(const char *variable, const char *value, bool *on, error *err) {
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        *on = i % 2;
        if (strcasecmp(value, words[i]) == 0)
            return true;
    }
    return fail(err, ERROR_INVALID, "%s must be 1 or 0", variable);
}

static bool read_environment(const flag *flag, options *flags, error *err) {
    char variable[64];
    snprintf(variable, sizeof variable, "CAIRN_%s", flag->name);
    for (char *c = variable; *c; c++)
        *c = (char)(*c == '-' ? '_' : toupper((unsigned char)*c));
    const char *value = getenv(variable);
    bool given = value && value[0];
    if (given && !flag->value && !read_switch(variable, value, &given, err))
        return false;
    return !given || add_flag(flags, flag->name, value, err);
}

static const flag *find_flag(const command *command, const char *word, error *err) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word + strspn(word, "-"), "="),
             word + strspn(word, "-"));
    const char *known[32] = {0};
    for (size_t i = 0; command->flags[i].name && i + 1 < COUNT_OF(known); i++)
        if (strcmp(known[i] = command->flags[i].name, name) == 0 && strspn(word, "-") == 2)
            return &command->flags[i];
    if (strspn(word, "-") == 2)
        error_unknown(err, "flag", name, known);
    else
        error_set(err, ERROR_INVALID, "\"%.80s\" is not a flag; see cairn %s --help", word, command->name);
    return NULL;
}

bool flags_parse(const command *command, int count, char **words, options *flags, error *err) {
    for (const flag *flag = command->flags; command->reads_environment && flag->name; flag++)
        if (!read_environment(flag, flags, err))
            return false;
    for (int i = 0; i < count; i++) {
        const flag *flag = find_flag(command, words[i], err);
        if (!flag)
            return false;
        const char *equals = strchr(words[i], '=');
        if (flag->value ? !equals && i + 1 == count : equals != NULL)
            return fail(err, ERROR_INVALID, "--%s takes %s", flag->name,
                        flag->value ? flag->value : "no value");
        if (!add_flag(flags, flag->name, equals ? equals + 1 : flag->value ? words[++i] : "", err))
            return false;
    }
    return true;
}

const char *flag_required(const options *flags, const char *name, error *err) {
    const char *value = option_text(flags, name, NULL);
    if (!value)
        error_set(err, ERROR_INVALID, "--%s is required", name);
    return value;
}
