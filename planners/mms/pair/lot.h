/* The connectivity graph of two robots. Its manifolds have three dimensions: one member is parked, and the
 * other moves round it. Each is itself approximated by an atlas. The manifolds of the two members meet where
 * both are parked, so every pair of parking places that do not overlap is a junction. */
#pragma once

#include "planners/mms/map.h"
#include "planners/mms/refine.h"

/* The manifold of one member's parking place. */
typedef struct {
    pose parked;
    region obstacles; /* the overlay's, and the parked member */
    survey survey;    /* of the other member */
    refinery refinery;
    ARRAY(station) stations; /* of the other member's places; the cell is NO_INDEX where the two overlap */
} bay;

/* Each member's first two places. */
enum { AT_START, AT_GOAL };

typedef struct {
    const query *query;
    effort *effort;
    solo solos[2];
    ARRAY(bay *) bays[2]; /* by the member that is parked */
} lot;

/* A place for each member. */
typedef struct {
    uint32_t places[2];
} junction;

/* A component of a bay. */
typedef struct {
    uint32_t parked, place, cell;
} yard;

typedef struct {
    junction junction;
    uint32_t previous; /* in the list; only one member's place differs */
} reached;

/* All that can be reached from one junction, by the fewest moves. */
typedef struct {
    ARRAY(reached) junctions;
    ARRAY(yard) yards;
} domain;

/* Adds a place, its bay, and its stations in the other member's bays. If it was drawn from one of those,
 * `found_in` is that and `found` its station there. */
bool lot_park(lot *lot, uint32_t member, pose place, const bay *found_in, const station *found);

bool lot_reach(const lot *lot, junction from, domain *result, arena *arena);

/* Samples one more manifold that meets the domain: a new bay, and slabs and layers in an old one. */
bool lot_extend(lot *lot, const domain *domain);

static inline pose lot_place(const lot *lot, junction junction, uint32_t member) {
    return lot->bays[member].items[junction.places[member]]->parked;
}

static inline bool lot_poses_are_apart(const lot *lot, const pose *from, const pose *to) {
    return team_stays_apart(lot->query->recipe.robot, (const double *)from, (const double *)to,
                            lot->query->terrain.slack, lot->effort->memory->budget);
}
