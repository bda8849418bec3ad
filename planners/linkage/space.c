/* The space of a chain, whose motions are swings. The one note in a state is 1 if the chain stands clear of
 * everything, and 0 if it may touch. */
#include "planners/spaces/space.h"

#include "planners/linkage/posing.h"
#include "planners/linkage/stance.h"
#include "planners/linkage/swing_check.h"

#include <string.h>

/* With more links than this, hardly any uniform configuration is free of itself. */
enum { MOST_UNIFORM_LINKS = 16 };

/* The measures take it for a sum of lengths: the joints' common travel, and for each bend the travel of the
 * joints on its shorter side, which lie crumpled about it. */
static bool open_space(space *space, arena *arena) {
    const linkage *linkage = &space->robot->linkage;
    size_t count = linkage_joint_count(linkage), bends = linkage->link_count - (linkage->closed ? 2 : 0);
    metric_term *terms = arena_new(arena, metric_term, count);
    double weight = space->weights.length, joints = (double)count;
    vec3 size = vec3_scale(box3_size(space->extent), weight * joints);
    space->stride = space->robot->width + 1;
    space->metric = (metric){terms, 0, false};
    for (size_t i = 0; terms && i < count; i++)
        if (!linkage->anchored || i != linkage->anchor)
            terms[space->metric.term_count++] = (metric_term){TERM_PLANE, (uint32_t)(2 * i), weight};
    space->freedom = linkage->anchored ? 0 : 2;
    space->volume = linkage->anchored ? 1 : size.x * size.y;
    space->unit_ball = linkage->anchored ? 1 : M_PI;
    double lever = weight * linkage->length / (double)linkage->link_count * sqrt(joints);
    for (size_t i = 0; i < bends; i++) {
        space->volume = lesser(space->volume * 2 * M_PI * lever, 1e200);
        space->unit_ball *= 2.0 / ++space->freedom;
    }
    /* Trees take their step from this, and a chain's must be short enough to change its shape only a little.
     */
    space->diameter =
        greater(0.8 * weight * joints * linkage->length, linkage->anchored ? 0 : 0.2 * vec3_length(size));
    return terms != NULL;
}

static void sample(const space *space, rng *rng, double *state) {
    const linkage *linkage = &space->robot->linkage;
    vec2 links[MOST_JOINTS], at = linkage->anchor_at;
    bool uniform = !linkage->closed && linkage->link_count <= MOST_UNIFORM_LINKS;
    links_draw(linkage, uniform ? M_PI : rng_between(rng, 0, 2), rng, links);
    if (!linkage->anchored) {
        at.x = rng_between(rng, space->extent.min.x, space->extent.max.x);
        at.y = rng_between(rng, space->extent.min.y, space->extent.max.y);
    }
    linkage_lay(linkage, links, linkage->anchored ? linkage->anchor : linkage->link_count / 2, at, state);
}

static bool sample_goal(const space *space, const target *goal, const double *near, rng *rng, double *state) {
    if (near)
        memcpy(state, near, space->robot->width * sizeof(double));
    else
        sample(space, rng, state);
    return (near && target_met(goal, space->robot, state)) ||
           (linkage_reach(&space->robot->linkage, goal, !near, rng, state) &&
            target_met(goal, space->robot, state));
}

/* Rounding must not bring it below the bound. */
static double distance(const space *space, const double *from, const double *to) {
    swing motion;
    swing_make(&motion, &space->robot->linkage, from, to);
    double bound = space_bound(space, from, to);
    return motion.steps == 1 ? bound : greater(bound, space->weights.length * swing_length(&motion));
}

static void steer(const space *space, const double *from, const double *to, double share, double *state) {
    swing_between(&space->robot->linkage, from, to, share, state);
}

static bool admit(space *space, double *state) {
    const linkage *linkage = &space->robot->linkage;
    stance found = linkage->closed && linkage_misfit(linkage, state) < linkage->link_count
                       ? STANCE_BLOCKED
                       : stance_of(&space->terrain, space->robot, state, space->scratch);
    state[space->robot->width] = found == STANCE_CLEAR;
    return found != STANCE_BLOCKED;
}

static bool trace(const space *space, const double *from, const double *to, path *path, arena *arena) {
    swing motion;
    swing_make(&motion, &space->robot->linkage, from, to);
    return swing_trace(&motion, space->robot, path, arena);
}

static bool passes_exact_check(space *space, const double *from, const double *to) {
    const robot *robot = space->robot;
    arena_mark mark = arena_here(space->scratch);
    path steps = {.count = 0};
    bool free =
        path_push(&steps, robot, from, space->scratch) && trace(space, from, to, &steps, space->scratch);
    for (size_t i = 1; free && i < steps.count; i++)
        free = !linkage_steps.fault(robot, path_at(&steps, robot, i - 1), path_at(&steps, robot, i), 0);
    free = free &&
           linkage_steps.sweep(&space->terrain, robot, steps.numbers, steps.count, space->scratch).owner ==
               OWNER_NONE;
    arena_rewind(space->scratch, mark);
    return free;
}

static bool certify(space *space, const double *from, const double *to) {
    const robot *robot = space->robot;
    if (from[robot->width] == 0 || to[robot->width] == 0)
        return passes_exact_check(space, from, to);
    swing motion;
    swing_make(&motion, &robot->linkage, from, to);
    return swing_is_clear(&motion,
                          &(swing_demands){&space->terrain, robot->clearance,
                                           linkage_self_gap(&robot->linkage), space->scratch->budget});
}

const space_rules linkage_space = {open_space, sample, sample_goal, distance, steer, admit, certify, trace};
