/* The levels of an Open-RMF building, and where each lies. */
#pragma once

#include "api/options.h"

/* From a level's own coordinates to metres: flip y if need be, turn and scale, then shift. */
typedef struct {
    double y_sign;
    vec2 turn; /* its length is the scale */
    vec2 shift;
} rmf_placing;

typedef struct {
    const char *name;
    json_t *level;
    rmf_placing placing;
} rmf_level;

/* Finds the level that the option "level" names; it may be left out if there is only one. */
bool rmf_choose_level(reader *reader, json_t *building, const options *options, rmf_level *level);

static inline vec2 rmf_to_metres(const rmf_placing *placing, vec2 own) {
    return vec_add(vec_turn((vec2){own.x, placing->y_sign * own.y}, placing->turn), placing->shift);
}

/* The level's vertex whose number is `index`, in the level's own coordinates. */
bool rmf_vertex(reader *reader, const json_t *level, const json_t *index, vec2 *vertex);

/* Nests the error under the level. Always false. */
bool fail_in_level(error *err, const char *name);
