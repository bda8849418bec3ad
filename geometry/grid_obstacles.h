/* The obstacles that matter within a window, in grid units, ready to be grown by any number of shapes. */
#pragma once

#include "geometry/grid.h"
#include "geometry/terrain.h"

typedef struct {
    terrain source;
    frame frame;
    box2 window;   /* where the shapes' origins may stand, in units; within GRID_WINDOW */
    region edges;  /* rings, and runs of rings whose last edge has no `next`; no capsules */
    region rounds; /* the polygons that stand for capsules, once more, for the inside test */
} grid_obstacles;

/* `reach` is how far, in metres, any shape extends from its origin. Round obstacles grow by at most
 * `arc_tolerance` times their radius. The terrain's regions must outlive the result. */
bool grid_obstacles_make(grid_obstacles *result, const terrain *terrain, frame frame, box2 window,
                         double reach, double arc_tolerance, arena *arena);

/* Whether a point, in units and within `reach` of the window, is inside an obstacle. */
bool grid_obstacles_enclose(const grid_obstacles *obstacles, vec2 p);
