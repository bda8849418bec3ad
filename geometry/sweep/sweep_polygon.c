/* Everything happens in the body's frame, where its parts stand still and the edge moves. */
#include "geometry/sweep/sweep_polygon.h"

/* How far two convex shapes are apart along a unit axis that points from the part to the other one.
 * Below 0 they overlap along it. */
typedef struct {
    double gap;
    vec2 axis;
} separation;

static double nearest_along(const vec2 *points, size_t count, vec2 axis) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = lesser(least, vec_dot(points[i], axis));
    return least;
}

static double gap_along(const body_part *part, const vec2 *points, size_t count, vec2 axis) {
    return nearest_along(points, count, axis) +
           nearest_along(part->corners.points, part->corners.count, vec_scale(axis, -1));
}

static void try_axis(separation *best, double gap, vec2 axis) {
    if (gap > best->gap)
        *best = (separation){gap, axis};
}

static void try_normals_of(separation *best, const body_part *part, const vec2 *points, size_t count,
                           vec2 side) {
    vec2 normal = vec_right(vec_unit(side)), opposite = vec_scale(normal, -1);
    try_axis(best, gap_along(part, points, count, normal), normal);
    try_axis(best, gap_along(part, points, count, opposite), opposite);
}

static vec2 nearest_corner(const body_part *part, vec2 p) {
    vec2 nearest = vec_sub(p, part->corners.points[0]);
    for (size_t i = 1; i < part->corners.count; i++) {
        vec2 gap = vec_sub(p, part->corners.points[i]);
        nearest = vec_dot(gap, gap) < vec_dot(nearest, nearest) ? gap : nearest;
    }
    return nearest;
}

/* The signed distance from the part to a segment (2 points), or to the parallelogram between two copies
 * of one (4 points). It may stop at any gap that is `enough`. The best axis is the normal of a side of
 * either shape or, when they are apart, the line between two corners. */
static separation separate(const body_part *part, const vec2 *points, size_t count, double enough) {
    separation best = {-INFINITY, {1, 0}};
    for (size_t i = 0; i < part->corners.count && best.gap < enough; i++) {
        vec2 normal = part->normals[i];
        try_axis(&best, nearest_along(points, count, normal) - vec_dot(part->corners.points[i], normal),
                 normal);
    }
    for (size_t other = count / 2; other > 0 && best.gap < enough; other--)
        try_normals_of(&best, part, points, count, vec_sub(points[other], points[0]));
    for (size_t i = 0; i < count && best.gap > 0 && best.gap < enough; i++) {
        vec2 axis = vec_unit(nearest_corner(part, points[i]));
        try_axis(&best, gap_along(part, points, count, axis), axis);
    }
    return best;
}

/* The body at one instant of its step. */
typedef struct {
    double share;
    vec2 at;
    vec2 unturn; /* turns the world's directions into the body's */
} instant;

typedef struct {
    pose from;
    vec2 travel;
    double turn, reach, slack;
    budget *budget;
    size_t steps;
    /* The pair under test, and the gap that it must keep. */
    const body_part *part;
    const region_edge *edge;
    double limit;
} motion;

static instant instant_at(const motion *motion, double share) {
    return (instant){share, vec_step(motion->from.at, motion->travel, share),
                     vec_heading(-(motion->from.heading + share * motion->turn))};
}

static void view_edge(const region_edge *edge, vec2 at, vec2 unturn, vec2 ends[2]) {
    ends[0] = vec_turn(vec_sub(edge->a, at), unturn);
    ends[1] = vec_turn(vec_sub(edge->b, at), unturn);
}

/* Whether the part keeps `gap` from the edge as it slides from one place to another without turning. */
static bool slides_clear(const motion *motion, vec2 from, vec2 to, vec2 unturn, double gap) {
    vec2 swept[4];
    view_edge(motion->edge, from, unturn, swept);
    view_edge(motion->edge, to, unturn, swept + 2);
    return separate(motion->part, swept, 4, gap).gap >= gap;
}

/* Whether an axis that separates them at `middle` does so from `first` to `last`. A curve strays from its
 * chord by at most an eighth of its second derivative. With the axis fixed in the world, the body's
 * corners have r t^2 for that, t being the turn; with it fixed in the body, the edge's ends have
 * R t^2 + 2 L t, at a distance R and over a travel L. */
static bool axis_holds(const motion *motion, vec2 axis, const instant *first, const instant *middle,
                       const instant *last) {
    vec2 ends[4], world_axis = vec_turn(axis, (vec2){middle->unturn.x, -middle->unturn.y});
    view_edge(motion->edge, first->at, first->unturn, ends);
    view_edge(motion->edge, last->at, last->unturn, ends + 2);
    double turn = fabs(motion->turn) * (last->share - first->share);
    double at_ends = lesser(gap_along(motion->part, ends, 2, vec_turn(world_axis, first->unturn)),
                            gap_along(motion->part, ends + 2, 2, vec_turn(world_axis, last->unturn)));
    if (at_ends - motion->reach * turn * turn / 8 >= motion->limit)
        return true;
    double farthest = 0;
    for (size_t i = 0; i < 4; i++)
        farthest = greater(farthest, vec_dot(ends[i], ends[i]));
    double bow = (sqrt(farthest) * turn + 2 * vec_distance(first->at, last->at)) * turn / 8;
    return gap_along(motion->part, ends, 4, axis) - bow >= motion->limit;
}

/* Halves the interval until each piece is proved clear. What stays undecided at the scale of the slack
 * counts as a hit. */
static bool turns_clear(motion *motion, const instant *first, const instant *middle, const instant *last) {
    double swing = motion->reach * fabs(motion->turn) * (last->share - first->share) / 2;
    if (slides_clear(motion, first->at, last->at, middle->unturn, motion->limit + swing))
        return true;
    vec2 ends[2];
    view_edge(motion->edge, middle->at, middle->unturn, ends);
    separation now = separate(motion->part, ends, 2, INFINITY);
    if (now.gap < motion->limit)
        return false;
    if (axis_holds(motion, now.axis, first, middle, last))
        return true;
    if (swing <= motion->slack / 16 || !budget_ok_every(motion->budget, 1024, motion->steps++))
        return false;
    instant early = instant_at(motion, (first->share + middle->share) / 2);
    instant late = instant_at(motion, (middle->share + last->share) / 2);
    return turns_clear(motion, first, &early, middle) && turns_clear(motion, middle, &late, last);
}

/* A box round the origin that holds the body at the middle of the step, and so nearly at every instant. */
static box2 extent_of(const body *body, const motion *motion, const instant *middle) {
    box2 box = BOX_EMPTY, disc = {{-body->reach, -body->reach}, {body->reach, body->reach}};
    for (size_t i = 0; i < body->outline.count; i++)
        box = box_with(box, vec_turn(body->outline.points[i], (vec2){middle->unturn.x, -middle->unturn.y}));
    return box_grown(fabs(motion->turn) < 0.5 ? box_grown(box, body->reach * fabs(motion->turn) / 2) : disc,
                     body->pad);
}

uint32_t sweep_polygon(const terrain *terrain, const body *body, pose from, pose to, budget *budget) {
    motion motion = {.from = from,
                     .travel = vec_sub(to.at, from.at),
                     .turn = angle_wrap(to.heading - from.heading),
                     .reach = body->reach,
                     .slack = lesser(terrain->slack, body->core_depth / 2),
                     .budget = budget};
    instant middle = instant_at(&motion, 0.5);
    instant first = motion.turn == 0 ? middle : instant_at(&motion, 0);
    instant last = motion.turn == 0 ? middle : instant_at(&motion, 1);
    box2 extent = extent_of(body, &motion, &middle);
    terrain_search search;
    terrain_search_start(&search, terrain, vec_add(from.at, box_center(extent)),
                         vec_add(to.at, box_center(extent)), vec_scale(box_size(extent), 0.5));
    while ((motion.edge = terrain_search_next(&search))) {
        motion.limit = body->pad + motion.edge->radius - motion.slack;
        const body_part *end = body->parts + body_piece_count(body, motion.limit);
        for (motion.part = body->parts; motion.part < end; motion.part++) {
            bool clear = motion.turn == 0 ? slides_clear(&motion, from.at, to.at, middle.unturn, motion.limit)
                                          : turns_clear(&motion, &first, &middle, &last);
            if (!clear || !budget_ok_every(budget, 1024, motion.steps++))
                return budget_stopped(budget) ? OWNER_UNDECIDED : motion.edge->owner;
        }
    }
    return OWNER_NONE;
}
