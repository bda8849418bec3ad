/* Over a stretch of the step, each point of a turning body stays within r t^2 / 8 of the line between its
 * two ends, at right angles to the axis; t is the turn and r the distance from the origin. So the
 * difference of the pieces stays within the hull of its two ends, grown by two flat discs. libccd looks for
 * a direction in which that hull lies wholly behind the origin.
 *
 * Its verdict is never used. The support function sees each direction that it tries, and notes one that
 * works: a proof that rests on none of its tolerances. A search that ends without one is a hit. */
#include "geometry/solids/sweep_pieces.h"

#include <ccd/ccd.h>

/* libccd's tolerances are absolute, so the pair is scaled to this size, where they are below rounding. */
#define WORKING_SIZE 1024.0

enum { MOST_ITERATIONS = 64, MOST_KEPT_CORNERS = 64 };

typedef struct {
    double share;
    vec3 offset; /* from the second's origin to the first's */
    basis facing[2];
} instant;

typedef struct {
    const piece_pair *pair;
    double reach[2];
    vec3 corners[2][MOST_KEPT_CORNERS]; /* the first of each piece, shrunk */
    vec3 center[2];                     /* of each piece, in its own frame */
    double scale;
    /* The search under way. */
    const instant *ends[2];
    double bow[2];
    vec3 direction; /* the last that worked, or a guess */
    bool proved;
} search;

static instant instant_at(const piece_pair *pair, double share) {
    pose3 a = flight_at(&pair->movers[0]->flight, share), b = flight_at(&pair->movers[1]->flight, share);
    return (instant){share, vec3_sub(a.at, b.at), {quaternion_basis(a.facing), quaternion_basis(b.facing)}};
}

/* Two robots share the slack. */
static vec3 shrunk_corner(const piece_pair *pair, size_t side, size_t index) {
    const piece_set *set = &pair->movers[side]->tree->set;
    uint32_t point = set->corners.items[pair->pieces[side]->first + index];
    if (set->inward.count == 0)
        return set->points.items[point];
    return vec3_step(set->points.items[point], set->inward.items[point],
                     pair->movers[1]->tree->set.inward.count > 0 ? pair->slack / 2 : pair->slack);
}

/* The piece's farthest corner along a direction, both in the world's axes. Which corner that is cannot be
 * foreseen, so the first loop has no branch. */
static vec3 farthest_corner(const search *search, size_t side, const basis *facing, vec3 direction) {
    size_t count = search->pair->pieces[side]->count,
           kept = count < MOST_KEPT_CORNERS ? count : MOST_KEPT_CORNERS, best = 0;
    vec3 local = basis_into(facing, direction);
    double most = -INFINITY;
    for (size_t i = 0; i < kept; i++) {
        double along = vec3_dot(search->corners[side][i], local);
        best += (i - best) & -(size_t)(along > most);
        most = greater(most, along);
    }
    vec3 farthest = search->corners[side][best];
    for (size_t i = kept; i < count; i++) {
        vec3 corner = shrunk_corner(search->pair, side, i);
        if (vec3_dot(corner, local) > most) {
            most = vec3_dot(corner, local);
            farthest = corner;
        }
    }
    return basis_out_of(facing, farthest);
}

static vec3 support_at(const search *search, const instant *when, vec3 direction) {
    vec3 other = farthest_corner(search, 1, &when->facing[1], vec3_scale(direction, -1));
    return vec3_add(vec3_sub(when->offset, other), farthest_corner(search, 0, &when->facing[0], direction));
}

/* The rim of a disc round the axis. Seen along the axis the disc is level, and its centre will do. */
static vec3 farthest_of_disc(vec3 axis, double radius, vec3 direction) {
    vec3 across = vec3_cross(axis, vec3_cross(direction, axis));
    double length = vec3_length(across);
    return vec3_scale(across, length > 0 ? radius / length : 0);
}

static vec3 support(search *search, vec3 direction) {
    vec3 point = support_at(search, search->ends[0], direction);
    if (search->ends[1] != search->ends[0]) {
        vec3 late = support_at(search, search->ends[1], direction);
        point = vec3_dot(late, direction) > vec3_dot(point, direction) ? late : point;
    }
    for (size_t side = 0; side < 2; side++) {
        vec3 axis = search->pair->movers[side]->flight.axis;
        if (search->bow[side] > 0)
            point = vec3_add(point, farthest_of_disc(axis, search->bow[side], direction));
        if (search->pair->pieces[side]->radius > 0)
            point = vec3_step(point, vec3_unit(direction), search->pair->pieces[side]->radius);
    }
    if (vec3_dot(point, direction) < 0) {
        search->proved = true;
        search->direction = direction;
    }
    return point;
}

/* libccd hands back as const what it was given. */
static void support_difference(const void *context, const ccd_vec3_t *direction, ccd_vec3_t *result) {
    search *self = *(search *const *)context;
    vec3 point = support(self, (vec3){direction->v[0], direction->v[1], direction->v[2]});
    ccdVec3Set(result, point.x * self->scale, point.y * self->scale, point.z * self->scale);
}

static void support_origin(const void *context, const ccd_vec3_t *direction, ccd_vec3_t *result) {
    (void)context;
    (void)direction;
    ccdVec3Set(result, 0, 0, 0);
}

static void first_direction(const void *context, const void *unused, ccd_vec3_t *result) {
    (void)unused;
    vec3 direction = vec3_unit((*(search *const *)context)->direction);
    ccdVec3Set(result, direction.x, direction.y, direction.z);
}

static bool hull_is_clear(search *search, const instant *first, const instant *last) {
    search->ends[0] = first;
    search->ends[1] = last;
    search->proved = false;
    for (size_t side = 0; side < 2; side++) {
        double turn = search->pair->movers[side]->flight.turn * (last->share - first->share);
        search->bow[side] = search->reach[side] * turn * turn / 8;
    }
    support(search, search->direction);
    const ccd_t method = {.first_dir = first_direction,
                          .support1 = support_difference,
                          .support2 = support_origin,
                          .max_iterations = MOST_ITERATIONS};
    if (!search->proved)
        ccdGJKIntersect(&search, NULL, &method);
    search->ends[0] = search->ends[1] = NULL;
    return search->proved;
}

/* The most by which a point of one piece moves against a point of the other over the whole step. */
static double movement(const search *search) {
    const flight *a = &search->pair->movers[0]->flight, *b = &search->pair->movers[1]->flight;
    return vec3_distance(a->travel, b->travel) + search->reach[0] * a->turn + search->reach[1] * b->turn;
}

/* A stretch that does not turn is its hull, so halving it would find nothing new. */
static bool stretch_is_clear(search *search, const instant *first, const instant *last) {
    if (!effort_spend(search->pair->effort, search->pair->pieces[0]->count + search->pair->pieces[1]->count))
        return false;
    if (hull_is_clear(search, first, last))
        return true;
    if (search->bow[0] + search->bow[1] == 0)
        return false;
    instant middle = instant_at(search->pair, (first->share + last->share) / 2);
    return movement(search) * (last->share - first->share) > search->pair->slack / 256 &&
           hull_is_clear(search, &middle, &middle) && stretch_is_clear(search, first, &middle) &&
           stretch_is_clear(search, &middle, last);
}

static double measure_piece(search *search, size_t side) {
    const piece *piece = search->pair->pieces[side];
    box3 box = BOX3_EMPTY;
    double square = 0;
    for (size_t i = 0; i < piece->count; i++) {
        vec3 corner = shrunk_corner(search->pair, side, i);
        if (i < MOST_KEPT_CORNERS)
            search->corners[side][i] = corner;
        box = box3_with(box, corner);
        square = greater(square, vec3_dot(corner, corner));
    }
    search->reach[side] = sqrt(square);
    search->center[side] = box3_center(box);
    return vec3_length(box3_size(box)) + piece->radius;
}

bool pieces_stay_apart(const piece_pair *pair, double first, double last) {
    search search;
    search.pair = pair;
    search.scale = WORKING_SIZE / (measure_piece(&search, 0) + measure_piece(&search, 1) + pair->slack);
    instant early = instant_at(pair, first), late = last > first ? instant_at(pair, last) : early;
    search.direction = vec3_sub(basis_out_of(&early.facing[1], search.center[1]),
                                vec3_add(early.offset, basis_out_of(&early.facing[0], search.center[0])));
    return stretch_is_clear(&search, &early, last > first ? &late : &early);
}
