/* Asks what the robot can do at a place: of the layers where they suffice, else of the swept check. */
#pragma once

#include "planners/rvg/map.h"

typedef struct {
    const rvg_map *map; /* needs only its layers' meshes */
    const body *body;
    terrain terrain; /* the layers know nothing of its overlay */
    arena *arena;
    size_t checks; /* motions swept so far */
} probe;

/* Whether the step is free, given that its start is. */
bool probe_step(probe *probe, pose from, pose to);

/* Whether the overlay comes within the circumscribed disc on its way from a to b. */
bool probe_nears_overlay(const probe *probe, vec2 a, vec2 b);

/* The owner of something in the overlay that the step hits, or OWNER_NONE. There must be an overlay. */
uint32_t probe_overlay_step(probe *probe, pose from, pose to);

/* How far the robot can turn on the spot, either way, from a free pose. The ends are found to a slice,
 * halved `halvings` times. */
swing probe_swing(probe *probe, pose at, int halvings);

/* A node for the corner of a layer, whose walls leave it along `before` and `after`. */
rvg_node probe_corner(probe *probe, uint32_t layer, point at, vec2 before, vec2 after);

/* Whether the robot has little room on either side of a unit direction. */
bool probe_in_aisle(probe *probe, pose at, vec2 along);

/* Where a slide may usefully stop, in metres from its start and in that order. */
typedef struct {
    double distances[3];
    size_t count;
    bool opens; /* whether the last is just out of an aisle, and yet has no room to turn round */
} slide;

/* Slides from a free pose along a unit direction, for about `most` metres or until there is room to turn,
 * the aisle that it started in ends, or the way is blocked. */
slide probe_slide(probe *probe, pose from, vec2 along, double most);

/* How far, up to `most` metres, the robot can slide from a free pose; to a 2^halvings-th of that. */
double probe_room(probe *probe, pose from, vec2 along, double most, int halvings);
