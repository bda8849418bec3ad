#include "server/cli/command.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static const char *joined(reader *reader, const char *first, const char *between, const char *second) {
    size_t size = strlen(first) + strlen(between) + strlen(second) + 1;
    char *both = arena_new(reader->arena, char, size);
    if (both)
        snprintf(both, size, "%s%s%s", first, between, second);
    return both || fail_memory(reader) ? both : NULL;
}

static bool add_flag(options *flags, const flag *flag, const char *value, reader *reader) {
    for (size_t i = 0; i < flags->count; i++) {
        if (strcmp(flags->items[i].key, flag->name) != 0)
            continue;
        if (flag->bare)
            return fail(reader->err, ERROR_INVALID, "give one %s, not two", flag->value);
        flags->items[i].value = flag->repeats ? joined(reader, flags->items[i].value, ",", value) : value;
        return flags->items[i].value != NULL;
    }
    return options_add(flags, flag->name, value) ||
           fail(reader->err, ERROR_INVALID, "there are too many flags");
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

static bool read_environment(const flag *flag, options *flags, reader *reader) {
    char variable[64];
    snprintf(variable, sizeof variable, "CAIRN_%s", flag->name);
    for (char *c = variable; *c; c++)
        *c = (char)(*c == '-' ? '_' : toupper((unsigned char)*c));
    const char *value = getenv(variable);
    bool given = value && value[0];
    if (given && !flag->value && !read_switch(variable, value, &given, reader->err))
        return false;
    return !given || add_flag(flags, flag, value, reader);
}

static const flag *find_flag(const command *command, const char *word, error *err) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word + strspn(word, "-"), "="),
             word + strspn(word, "-"));
    const char *known[32] = {0};
    for (size_t i = 0; command->flags[i].name && i + 1 < COUNT_OF(known); i++)
        if ((strcmp(known[i] = command->flags[i].name, name) == 0 && strspn(word, "-") == 2) ||
            (command->flags[i].bare && word[0] != '-'))
            return &command->flags[i];
    if (strspn(word, "-") == 2)
        error_unknown(err, "flag", name, known);
    else
        error_set(err, ERROR_INVALID, "\"%.80s\" is not a flag; see cairn %s --help", word, command->name);
    return NULL;
}

bool flags_parse(const command *command, int count, char **words, options *flags, reader *reader) {
    for (int i = 0; i < count; i++) {
        const flag *flag = find_flag(command, words[i], reader->err);
        if (!flag)
            return false;
        const char *equals = strchr(words[i], '='), *value = words[i][0] != '-' ? words[i]
                                                             : equals           ? equals + 1
                                                                                : NULL;
        if (flag->value ? !value && i + 1 == count : value != NULL)
            return fail(reader->err, ERROR_INVALID, "--%s takes %s", flag->name,
                        flag->value ? flag->value : "no value");
        if (!add_flag(flags, flag, value ? value : flag->value ? words[++i] : "", reader))
            return false;
    }
    for (const flag *flag = command->flags; command->reads_environment && flag->name; flag++)
        if (!flag_is_on(flags, flag->name) && !read_environment(flag, flags, reader))
            return false;
    return true;
}

const char *data_folder(const options *flags, reader *reader) {
    const char *given = option_text(flags, "data", NULL), *own = getenv("CAIRN_DATA");
    const char *data_home = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    if (given)
        return given[0] || fail(reader->err, ERROR_INVALID, "--data must name a folder") ? given : NULL;
    if (own && own[0])
        return own;
    if (data_home && data_home[0] == '/')
        return joined(reader, data_home, "/", "cairn");
    if (home && home[0])
        return joined(reader, home, "/", ".local/share/cairn");
    error_set(reader->err, ERROR_INVALID, "neither XDG_DATA_HOME nor HOME is set: give --data");
    return NULL;
}

const char *flag_required(const options *flags, const char *name, error *err) {
    const char *value = option_text(flags, name, NULL);
    if (!value)
        error_set(err, ERROR_INVALID, "--%s is required", name);
    return value;
}
