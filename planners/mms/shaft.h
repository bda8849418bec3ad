/* The cell of a slab or a vertical line that holds a station, and the bridges that it gives. */
#pragma once

#include "geometry/slab/cell.h"
#include "planners/mms/survey.h"

/* The rail runs from `behind` to `ahead`, which are offsets from the station in opposite directions, and
 * both 0 for a vertical line. Headings go from `low` to `high` radians beside the station's, which are on
 * either side of 0 and within a quarter turn. */
typedef struct {
    vec2 behind, ahead;
    double low, high;
} shaft_bounds;

/* Where the cell meets a layer's. */
typedef struct {
    station station;
    slab_spot spot;
    uint32_t trapezoid;
} landing;

/* Lives in the survey's scratch arena, from shaft_open to shaft_close. */
typedef struct {
    survey *survey;
    station from;
    vec2 rail[2];
    slab slab;
    slab_cell cell; /* empty if the station touches an obstacle */
    ARRAY(landing) landings;
    arena_mark mark;
} shaft;

bool shaft_open(shaft *shaft, survey *survey, station from, shaft_bounds bounds);

static inline void shaft_close(shaft *shaft) {
    arena_rewind(&shaft->survey->effort->scratch, shaft->mark);
}

pose shaft_pose(const shaft *shaft, slab_spot spot);

/* Bridges the shaft's station to a landing, unless rounding has left no way that passes the swept check. */
bool shaft_bridge(shaft *shaft, const landing *to);

/* The same for each landing that is in another component. */
bool shaft_join(shaft *shaft);

/* Opens a shaft, joins and closes. */
bool survey_sink_shaft(survey *survey, station from, shaft_bounds bounds);
