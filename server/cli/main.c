#include "server/cli/command.h"

#include <stdio.h>
#include <stdlib.h>

static const command *const commands[] = {&serve_command, &plan_command, &push_command, &backup_command,
                                          &health_command};

static void print_command_help(FILE *out, const command *command) {
    fprintf(out, "\ncairn %s: %s\n", command->name, command->summary);
    for (const flag *flag = command->flags; flag->name; flag++) {
        char usage[64];
        snprintf(usage, sizeof usage, "--%s %s", flag->name, flag->value ? flag->value : "");
        fprintf(out, "  %-26s %s\n", usage, flag->meaning);
    }
    if (command->reads_environment)
        fprintf(out, "  Each flag is also an environment variable: --memory-mb is CAIRN_MEMORY_MB.\n");
}

static void print_help(FILE *out, const command *only) {
    fprintf(out, "Usage: cairn COMMAND [FLAG]...\n       cairn --help | --version\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (!only || only == commands[i])
            print_command_help(out, commands[i]);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static int run(const command *command, int count, char **words) {
    budget unlimited = {0};
    arena arena = arena_make(&unlimited);
    error err = {ERROR_NONE};
    options flags = {.count = 0};
    int status = flags_parse(command, count, words, &flags, &(reader){&arena, &err})
                     ? command->run(&flags, &(reader){&arena, &err})
                     : EXIT_BAD_INPUT;
    if (status != EXIT_SUCCESS && err.code != ERROR_NONE)
        fprintf(stderr, "cairn: %s%s%s\n", err.pointer, err.pointer[0] ? ": " : "", err.detail);
    arena_free(&arena);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    perror("cairn: cannot write the output");
    return EXIT_BAD_INPUT;
}

int main(int count, char **words) {
    const char *first = count > 1 ? words[1] : "";
    const command *chosen = NULL;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        chosen = strcmp(first, commands[i]->name) == 0 ? commands[i] : chosen;
    if (strcmp(first, "--version") == 0) {
        printf("cairn %s\n", CAIRN_VERSION);
        return EXIT_SUCCESS;
    }
    if (asks_for_help(first) || (chosen && count > 2 && asks_for_help(words[2]))) {
        print_help(stdout, chosen);
        return EXIT_SUCCESS;
    }
    if (chosen)
        return run(chosen, count - 2, words + 2);
    if (count > 1)
        fprintf(stderr, "cairn: there is no command \"%s\"\n", first);
    print_help(stderr, NULL);
    return EXIT_BAD_INPUT;
}
