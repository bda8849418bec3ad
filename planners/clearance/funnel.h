/* The shortest line through a row of gates (Lee and Preparata, 1984). */
#pragma once

#include "planners/clearance/crossing.h"

typedef struct {
    vec2 left, right;
} gate;

typedef ARRAY(gate) gate_array;

/* Positive if p is beyond the gate. */
static inline double gate_passed(gate gate, vec2 p) {
    return vec_side(gate.left, gate.right, p);
}

/* Appends the bends of the shortest line from `start` to `goal`, without those two. */
bool gates_pull_taut(vec2 start, const gate *gates, size_t count, vec2 goal, vec2_array *bends, arena *arena);
