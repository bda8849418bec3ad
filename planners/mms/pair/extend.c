/* Where to park next. A place is drawn from what can be reached already, so its bay is sure to meet the
 * others. Of several, the one is taken that puts the team farthest from every junction that it has reached:
 * in the mover's place, and in how the two stand to each other. */
#include "planners/mms/pair/lot.h"

enum { CANDIDATES = 48, MOST_DRAWS = 64, MOST_COMPARED = 2048, REFINING_STEPS = 6 };

typedef struct {
    yard yard;
    station station;
} candidate;

static bay *bay_of(const lot *lot, yard yard) {
    return lot->bays[yard.parked].items[yard.place];
}

/* A tip, which is out of the way, or any place in a triangle. False if this try found none. */
static bool draw_station(const atlas *atlas, rng *rng, station *drawn) {
    uint32_t index = rng_below(rng, (uint32_t)atlas->layers.count);
    const layer *in = &atlas->layers.items[index];
    if (in->tip_count == 0)
        return false;
    if (rng_below(rng, 2) == 0) {
        const tip *tip = &in->tips[rng_below(rng, in->tip_count)];
        *drawn = atlas_station(atlas, index, tip->at, tip->triangle);
        return true;
    }
    const triangulation *triangles = &in->mesh.triangles;
    uint32_t side = in->mesh.walls[rng_below(rng, in->mesh.wall_count)];
    vec2 on_wall = vec_lerp(point_vec(side_start(triangles, side)), point_vec(side_end(triangles, side)),
                            rng_between(rng, 0.1, 0.9));
    vec2 inside = vec_lerp(on_wall, point_vec(side_apex(triangles, side)), rng_between(rng, 0.1, 0.7));
    return atlas_locate(atlas, index, atlas_metres(atlas, point_near(inside)), drawn);
}

/* A place beside one of the mover's own. On open floor there is no need to go farther. */
static bool draw_aside(const lot *lot, yard yard, double range, station *drawn) {
    const bay *in = bay_of(lot, yard);
    rng *rng = &lot->effort->rng;
    const station *from = &in->stations.items[rng_below(rng, (uint32_t)in->stations.count)];
    vec2 way = vec_heading(rng_between(rng, -M_PI, M_PI));
    vec2 at = vec_step(from->pose.at, way, rng_between(rng, 0, range));
    const atlas *atlas = &in->survey.atlas;
    return from->cell != NO_INDEX && atlas_locate(atlas, rng_below(rng, atlas->explored),
                                                  atlas_metres(atlas, atlas_point(atlas, at)), drawn);
}

/* The distance at which the members cannot touch. */
static double span_of_pair(const lot *lot) {
    return lot->solos[0].survey.reach + lot->solos[1].survey.reach;
}

static bool draw_candidate(const lot *lot, const domain *domain, candidate *drawn) {
    rng *rng = &lot->effort->rng;
    drawn->yard = domain->yards.items[rng_below(rng, (uint32_t)domain->yards.count)];
    const atlas *atlas = &bay_of(lot, drawn->yard)->survey.atlas;
    bool aside = rng_below(rng, 4) == 0;
    for (int tries = 0; tries < MOST_DRAWS; tries++)
        if ((aside ? draw_aside(lot, drawn->yard, 2 * span_of_pair(lot), &drawn->station)
                   : draw_station(atlas, rng, &drawn->station)) &&
            atlas_joins(atlas, drawn->station.cell, drawn->yard.cell))
            return true;
    return false;
}

/* How the two stand to each other matters less the farther apart they are. Stops early once it is no more
 * than `least`. */
static double novelty_of(const lot *lot, const domain *domain, const candidate *drawn, double least) {
    uint32_t mover = !drawn->yard.parked;
    const bay *in = bay_of(lot, drawn->yard);
    pose own = drawn->station.pose;
    vec2 offset = vec_sub(own.at, in->parked.at);
    double novelty = INFINITY, near = span_of_pair(lot);
    size_t stride = 1 + domain->junctions.count / MOST_COMPARED;
    for (size_t i = 0; i < domain->junctions.count && novelty > least; i += stride) {
        junction old = domain->junctions.items[i].junction;
        pose was = lot_place(lot, old, mover);
        vec2 was_offset = vec_sub(was.at, lot_place(lot, old, !mover).at);
        double apart = vec_distance(offset, was_offset) / (1 + vec_dot(offset, offset) / (near * near));
        novelty = lesser(novelty, vec_distance(own.at, was.at) + 2 * apart +
                                      in->survey.reach * turn_between(own.heading, was.heading));
    }
    return novelty;
}

/* A place far from all others makes a long detour, so beyond a limit novelty counts against it. The limit
 * rises with each place, until it binds no more. */
static bool park_somewhere(lot *lot, const domain *domain) {
    candidate best = {0}, drawn;
    size_t places = lot->bays[0].count + lot->bays[1].count;
    double most = 0, limit = span_of_pair(lot) * (double)(places * places) / 8;
    for (int i = 0; i < CANDIDATES; i++) {
        double novelty = draw_candidate(lot, domain, &drawn) ? novelty_of(lot, domain, &drawn, most) : 0;
        novelty = novelty > limit ? limit * limit / novelty : novelty;
        if (novelty > most) {
            most = novelty;
            best = drawn;
        }
    }
    return most == 0 ||
           lot_park(lot, !best.yard.parked, best.station.pose, bay_of(lot, best.yard), &best.station);
}

static bool refine_somewhere(lot *lot, const domain *domain) {
    yard chosen = domain->yards.items[rng_below(&lot->effort->rng, (uint32_t)domain->yards.count)];
    refinery *refinery = &bay_of(lot, chosen)->refinery;
    refinery_aim(refinery, chosen.cell, NO_INDEX);
    for (int i = 0; i < REFINING_STEPS; i++)
        if (!refinery_step(refinery))
            return false;
    return true;
}

bool lot_extend(lot *lot, const domain *domain) {
    return domain->yards.count == 0 || (park_somewhere(lot, domain) && refine_somewhere(lot, domain));
}
