/* The subcommands, and what they share. */
#pragma once

#include "api/options.h"

enum { EXIT_NO_PATH = 1, EXIT_BAD_INPUT = 2 };

typedef struct {
    const char *name;
    const char *value; /* what stands for it in the help; NULL for a switch */
    const char *meaning;
    bool repeats; /* whether its values add up, with commas between them, or the last one stands */
    bool bare;    /* whether a word that is no flag is its value */
} flag;

typedef struct {
    const char *name, *summary;
    const flag *flags;      /* ends with one that has no name */
    bool reads_environment; /* whether --some-flag may come from CAIRN_SOME_FLAG */
    /* Gives the exit status. With any but 0, an error that has been set is printed. */
    int (*run)(const options *flags, reader *reader);
} command;

extern const command serve_command, plan_command, push_command, backup_command, health_command;

#define DEFAULT_ADDRESS "127.0.0.1:7411"

/* The flags that say how to read a map. */
// clang-format off
#define SCENE_FLAGS \
    {"scene", "FILE", "The map; for a ROS map, its .yaml."}, \
    {"scene-format", "NAME", "The map's format, if its content does not tell."}, \
    {"unknown", "free", "Open a grid's unknown cells."}, \
    {"simplify", "METRES", "Smooth a grid's outlines, growing them by up to this."}, \
    {"units", "m", "The coordinates are metres, though they look like degrees."}, \
    {"level", "NAME", "The level of an Open-RMF building."}, \
    {"scale", "FACTOR", "Metres for each unit of an STL or OBJ file."}
// clang-format on

bool flags_parse(const command *command, int count, char **words, options *flags, reader *reader);

/* From --data, or the environment. NULL with the error set. */
const char *data_folder(const options *flags, reader *reader);

/* NULL, with the error set, if it was not given. */
const char *flag_required(const options *flags, const char *name, error *err);

static inline bool flag_is_on(const options *flags, const char *name) {
    return option_text(flags, name, NULL) != NULL;
}
