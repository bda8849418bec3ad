/* Follows the cable as one query moves its end about. */
#pragma once

#include "planners/tether/classes.h"

typedef struct {
    const tether_map *map;
    mover end;      /* the cable's */
    lift_tree tree; /* the roadmap's, or else the query's own */
    sleeve sleeve;  /* working memory */
} reel;

/* How a cable lies: where its end is, and in which class. */
typedef struct {
    site site;
    uint32_t lift;
} cable;

/* The base must have a foothold. */
bool reel_open(reel *reel, const tether_map *map, const terrain *terrain, arena *arena);

/* Moves the cable's end in a straight line. False if that is blocked or far out of reach. */
bool reel_drag(reel *reel, cable *cable, site to);

/* Whether the cable is long enough, with this many units added. */
static inline bool reel_holds(const reel *reel, cable cable, double stub) {
    return lifts_length(&reel->tree, cable.lift, cable.site.at) + stub <= reel->map->range.limit;
}

/* Drags the cable along a free line, which ends at `end`. False unless it holds at every instant. */
bool reel_carry(reel *reel, cable *cable, const path *line, const foothold *end);

/* The taut cable, in metres, from the base to `end`. */
bool reel_taut_line(const reel *reel, cable cable, const foothold *end, path *line);
