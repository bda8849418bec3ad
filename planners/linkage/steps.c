/* A chain's steps, and their swept check. A chain that is free can stop being so only when a joint meets a
 * link or an edge, or a link meets an edge's end. */
#include "geometry/sweep/sweep_link.h"
#include "planners/linkage/outline.h"
#include "planners/linkage/stance.h"
#include "planners/linkage/swing_check.h"

static void measure(const robot *robot, const double *from, const double *to, path_measure *sum) {
    for (size_t i = 0; i < robot->width / 2; i++)
        sum->length += vec_distance(joint_at(from, i), joint_at(to, i));
}

/* A link's length is convex in time: greatest at an end of the step, and least where its vector passes the
 * origin. */
static const char *fault(const robot *robot, const double *from, const double *to, double slack) {
    (void)slack;
    const linkage *linkage = &robot->linkage;
    for (size_t i = 0; i < linkage->link_count; i++) {
        vec2 before = link_vector(linkage, from, i), after = link_vector(linkage, to, i);
        double least = linkage->links[i] * (1 - MOST_STRETCH), most = linkage->links[i] * (1 + MOST_STRETCH);
        double first = vec_dot(before, before), last = vec_dot(after, after);
        vec2 change = vec_sub(after, before);
        if (!(greater(first, last) <= most * most &&
              (lesser(first, last) - vec_dot(change, change) / 4 >= least * least ||
               segment_gap2(before, after, (vec2){0, 0}) >= least * least)))
            return "a link's length changes by more than 0.1 % in this step: turn no link by more than 0.089 "
                   "radians at once";
    }
    return linkage_holds_anchor(linkage, from) && linkage_holds_anchor(linkage, to)
               ? NULL
               : "the anchored joint leaves its place";
}

static void blend(const robot *robot, const double *from, const double *to, double share, double *result) {
    for (size_t i = 0; i < robot->width; i++)
        result[i] = from[i] + share * (to[i] - from[i]);
}

/* A chain at rest covers what a point or a disc sweeps along it. */
static uint32_t standing_blocker(const terrain *terrain, const robot *robot, const double *joints,
                                 arena *scratch) {
    pose line[MOST_JOINTS + 1];
    size_t count = robot->linkage.link_count + 1;
    for (size_t i = 0; i < count; i++)
        line[i] = (pose){joint_at(joints, i % (robot->width / 2)), 0};
    body thickness = body_round(robot->clearance);
    return sweep_path(terrain, &thickness, line, count, scratch).owner;
}

typedef struct {
    const terrain *terrain;
    const robot *robot;
    const double *from, *to;
    arena *scratch;
} step;

static stroke joint_stroke(const step *step, size_t joint) {
    return (stroke){joint_at(step->from, joint), joint_at(step->to, joint)};
}

/* Links that touch edges and cut none. They could still enter between two obstacles, or cross one that is
 * just as wide as they are long: so their ends and middles are swept as points. */
static uint32_t touching_blocker(const step *step, uint64_t links) {
    body speck = body_round(0);
    while (links) {
        size_t link = take_bit(&links);
        stroke a = joint_stroke(step, link), b = joint_stroke(step, link_end(&step->robot->linkage, link));
        for (int half = 0; half <= 2; half++) {
            pose way[] = {{vec_lerp(a.from, b.from, half / 2.0), 0}, {vec_lerp(a.to, b.to, half / 2.0), 0}};
            uint32_t owner = sweep_path(step->terrain, &speck, way, 2, step->scratch).owner;
            if (owner != OWNER_NONE)
                return owner;
        }
    }
    return standing_blocker(step->terrain, step->robot, step->to, step->scratch);
}

LANES_INLINE uint32_t terrain_blocker(const step *step, const outline *outline) {
    double slack = step->terrain->slack, reach = step->robot->clearance + 2 * slack;
    uint64_t touching = 0;
    terrain_search search;
    outline_search(outline, step->terrain, reach, &search);
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        double keep = step->robot->clearance + edge->radius - slack;
        bool thick = keep > 0 || edge->radius > 0;
        for (uint64_t near = outline_near_edge(outline, edge, reach); near;) {
            size_t link = take_bit(&near);
            stroke a = joint_stroke(step, link),
                   b = joint_stroke(step, link_end(&step->robot->linkage, link));
            if (!link_nears_edge(a, b, edge, thick ? greater(keep, slack / 2) : 2 * slack, slack / 2))
                continue;
            if (thick || link_cuts_edge(a, b, edge, slack))
                return edge->owner;
            touching |= UINT64_C(1) << link;
        }
    }
    return touching ? touching_blocker(step, touching) : OWNER_NONE;
}

LANES_INLINE uint32_t step_blocker_lanes(const step *step) {
    const linkage *linkage = &step->robot->linkage;
    outline outline;
    outline_step(&outline, linkage, step->from, step->to);
    uint32_t owner = terrain_blocker(step, &outline);
    double gap = linkage_self_gap(linkage);
    for (size_t joint = 0; owner == OWNER_NONE && joint < linkage_joint_count(linkage); joint++)
        for (uint64_t near = outline_near_joint(&outline, linkage, joint, gap); near;) {
            size_t link = take_bit(&near);
            if (link_nears_point(joint_stroke(step, link), joint_stroke(step, link_end(linkage, link)),
                                 joint_stroke(step, joint), gap, gap / 2))
                return OWNER_SELF;
        }
    return owner;
}

LANES_KERNEL(uint32_t, step_blocker, (const step *step), (step))

/* The quick check passes what has room to spare, and the exact one decides the rest. */
static collision sweep(const terrain *terrain, const robot *robot, const double *waypoints, size_t count,
                       arena *scratch) {
    uint32_t owner = standing_blocker(terrain, robot, waypoints, scratch);
    if (owner == OWNER_NONE &&
        linkage_is_tangled(&robot->linkage, waypoints, linkage_self_gap(&robot->linkage)))
        owner = OWNER_SELF;
    swing_demands demands = {terrain, robot->clearance, linkage_self_gap(&robot->linkage)};
    for (size_t first = 0; owner == OWNER_NONE && first + 1 < count; first += FRAME_STEPS) {
        size_t steps = count - 1 - first < FRAME_STEPS ? count - 1 - first : FRAME_STEPS;
        const double *from = waypoints + first * robot->width;
        if (!budget_ok_every(scratch->budget, 4, first / FRAME_STEPS))
            return (collision){OWNER_UNDECIDED, first};
        bool clear = steps_are_clear(&robot->linkage, from, steps, &demands);
        for (size_t i = 0; !clear && i < steps; i++, from += robot->width)
            if ((owner = step_blocker(&(step){terrain, robot, from, from + robot->width, scratch})) !=
                OWNER_NONE)
                return (collision){owner, first + i};
    }
    return (collision){owner, 0};
}

const step_rules linkage_steps = {measure, fault, blend, sweep};
