/* The swept check for a path of runs and arcs. */
#pragma once

#include "geometry/sweep/sweep.h"

/* Whether the body is too small to shrink by the slack, so that sweep_arc lets it touch nothing. */
static inline bool is_speck(const terrain *terrain, const body *body) {
    return body_is_round(body) && body->pad <= terrain->slack;
}

/* As sweep_path, where each step that turns is an arc. */
collision sweep_car_path(const terrain *terrain, const body *body, const pose *path, size_t count,
                         arena *scratch);
