/* JSON to values, with errors that point at the field at fault. Every read_ function is false once it
 * has set the reader's error. A field that is null counts as absent. */
#pragma once

#include "api/encoding.h"
#include "planners/scene.h"

#include <jansson.h>

enum { MOST_SCENE_BYTES = 128 << 20, MOST_BODY_BYTES = 16 << 20, MOST_NAME_LENGTH = 64 };

typedef struct reader {
    arena *arena; /* all that is read is copied here */
    error *err;
} reader;

#define fail_memory(reader) fail_spent((reader)->arena->budget, (reader)->err)

/* Parses text in any encoding, with or without comments. It is refused before parsing if it nests too
 * deep, or would take far more memory than a sound body of `most_bytes`. The arena answers for the tree's
 * memory. The caller calls json_decref. */
json_t *json_parse(reader *reader, span raw, size_t most_bytes);

/* NULL if absent. */
json_t *json_field(const json_t *object, const char *key);

/* Nests the error under an object's key, escaped as a JSON pointer needs. Always false. */
bool fail_at_key(error *err, const char *key);

/* Sets `invalid` for a word that is none of `known`, which ends with NULL, and names the nearest. */
void error_unknown(error *err, const char *kind, const char *word, const char *const *known);

/* That the value is an object with none but the `known` fields; the list ends with NULL. */
bool read_object(reader *reader, json_t *value, const char *const *known);

/* That the object has the field. */
bool read_required(reader *reader, const json_t *object, const char *key);

typedef struct {
    double least, most;
    bool above; /* whether `least` itself is shut out */
    bool whole;
} range;

#define COORDINATE ((range){-FARTHEST_COORDINATE, FARTHEST_COORDINATE})
#define DISTANCE ((range){0, FARTHEST_COORDINATE})
#define POSITIVE ((range){0, FARTHEST_COORDINATE, .above = true})

bool check_range(error *err, double number, range range);
bool read_number(reader *reader, const json_t *value, range range, double *number);

/* These leave the result alone if the field is absent. */
bool read_number_field(reader *reader, const json_t *object, const char *key, range range, double *number);
bool read_flag_field(reader *reader, const json_t *object, const char *key, bool *flag);
bool read_string_field(reader *reader, const json_t *object, const char *key, const char **string);

/* The index of the field's word among `words`, which ends with NULL. */
bool read_choice_field(reader *reader, const json_t *object, const char *key, const char *const *words,
                       size_t *index);

/* That the value is a list of at most `most` items. */
bool read_list(reader *reader, const json_t *value, size_t most);

/* The first two items of a list. */
bool read_coordinates(reader *reader, const json_t *list, vec2 *point);

/* [x, y] */
bool read_point(reader *reader, const json_t *value, vec2 *point);

/* [[x, y]...], of at least `least` points. */
bool read_chain(reader *reader, const json_t *value, size_t least, chain *line);

/* [x, y] or [x, y, theta] */
bool read_spot(reader *reader, const json_t *value, spot *spot);

/* That a scene, robot or closure may have this name. */
bool check_name(error *err, const char *name);
