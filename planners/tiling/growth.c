#include "planners/tiling/growth.h"

#include "planners/linkage/swing_check.h"
#include "planners/tiling/surroundings.h"

/* In chain lengths: the least slide that is worth a vertex, and how far a vertex falls back among the
 * promising ones each time that it has grown, or has failed to. */
#define LEAST_SLIDE 0.03
#define DELAY_GROWN 0.08
#define DELAY_HINDERED 0.12

/* Each joint's pull to the goal is turned aside at random, by up to this tangent, so that tries differ. */
#define WAVER 0.8

enum { MOST_TRIED_EDGES = 32, LIKENESSES = 24, WANTED_ATTACHMENTS = 2 };

/* Only the obstacles are looked at: the roadmap has seen to the rest. */
static bool misses_obstacles(space *space, const double *from, const double *to) {
    swing motion;
    swing_make(&motion, &space->robot->linkage, from, to);
    return swing_is_clear(
        &motion, &(swing_demands){&space->terrain, space->robot->clearance, 0, space->scratch->budget});
}

/* Moves a shape as it is, by no more than `most`. Each slide in a row is twice as long, which crosses open
 * floor in a few. A vertex tries it once. */
static bool slide(tiling_tree *tree, uint32_t index, const vec2 *wanted, double most) {
    tiling_vertex from = tree->vertices.items[index];
    space *space = tree->space;
    vec2 way = {0, 0};
    tree->vertices.items[index].slide = 0;
    for (size_t i = 0; i < tree->map->joint_count; i++)
        way = vec_add(way, wanted[i]);
    double state[MOST_STRIDE], length = 3 * lesser(from.slide, most);
    state[space->robot->width] = 1;
    while ((length /= 3) > LEAST_SLIDE * space->robot->linkage.length) {
        vec2 travel = vec_scale(vec_unit(way), length);
        for (size_t i = 0; i < tree->map->joint_count; i++)
            joint_store(state, i, vec_add(joint_at(from.state, i), travel));
        space->motion_checks++;
        if (tiling_tree_has(tree, from.facing, state) || !misses_obstacles(space, from.state, state))
            continue;
        if (!tiling_tree_add(tree, index, from.facing, state))
            return false;
        tree->vertices.items[tiling_tree_newest(tree)].slide = (float)(2 * length);
        return true;
    }
    return false;
}

typedef enum { GROWN, HINDERED, SPENT } outcome;

/* Takes the best edge that is free and new, of the next few. None is tried twice. */
static outcome follow_edge(tiling_tree *tree, uint32_t index, const vec2 *wanted) {
    tiling_vertex from = tree->vertices.items[index];
    space *space = tree->space;
    const linkage *linkage = &space->robot->linkage;
    move_ranking ranking;
    surroundings near;
    move move;
    double state[MOST_STRIDE];
    state[space->robot->width] = 1;
    moves_rank(&ranking, tree->map, linkage, from.facing, wanted, from.spent);
    for (size_t tried = 0; tried < MOST_TRIED_EDGES; tried++) {
        if (!moves_take(&ranking, &move))
            return SPENT;
        if (tried == 0)
            surroundings_gather(&near, &space->terrain, space->robot, tree->map, from.facing, from.state);
        from.spent[move.pivot] |= 1U << move.edge;
        space->motion_checks++;
        guess guess = surroundings_judge(&near, move);
        if (guess == GUESS_HIT)
            continue;
        facing to = facing_after(tree->map, from.facing, move.edge);
        facing_lay(tree->map, linkage, to, move.pivot, joint_at(from.state, move.pivot), state);
        if (!tiling_tree_has(tree, to, state) &&
            (guess == GUESS_CLEAR || misses_obstacles(space, from.state, state)))
            return tiling_tree_add(tree, index, to, state) ? GROWN : SPENT;
    }
    return HINDERED;
}

bool tiling_grow_at_random(tiling_tree *tree, rng *rng) {
    double aim[MOST_STRIDE];
    vec2 wanted[MOST_JOINTS];
    space_sample(tree->space, rng, aim);
    uint32_t nearest = tiling_tree_nearest(tree, aim);
    const tiling_vertex *from = &tree->vertices.items[nearest];
    for (size_t i = 0; i < tree->map->joint_count; i++)
        wanted[i] = vec_scale(vec_sub(joint_at(aim, i), joint_at(from->state, i)), 1 / tree->space->diameter);
    return from->facing.shape != NO_INDEX &&
           (slide(tree, nearest, wanted, INFINITY) || follow_edge(tree, nearest, wanted) == GROWN);
}

bool tiling_grow_to_goal(tiling_tree *tree, rng *rng) {
    heap_entry top = heap_pop(&tree->promising);
    vec2 wanted[MOST_JOINTS];
    double left = compass_estimate(&tree->compass, tree->vertices.items[top.item].state, wanted);
    for (size_t i = 0; i < tree->map->joint_count; i++)
        wanted[i] = vec_step(wanted[i], vec_right(wanted[i]), rng_between(rng, -WAVER, WAVER));
    outcome outcome = slide(tree, top.item, wanted, left) ? GROWN : follow_edge(tree, top.item, wanted);
    double delay = (outcome == GROWN ? DELAY_GROWN : DELAY_HINDERED) * tree->space->robot->linkage.length;
    return outcome != SPENT && heap_push(tree->arena, &tree->promising, top.key + delay, top.item) &&
           outcome == GROWN;
}

static bool try_motion(tiling_tree *tree, uint32_t from, facing to, double *state) {
    return space_admit(tree->space, state) &&
           space_certify(tree->space, tree->vertices.items[from].state, state) &&
           tiling_tree_add(tree, from, to, state);
}

/* Each shape is tried twice, with a random joint where the vertex has it. */
bool tiling_attach(tiling_tree *tree, uint32_t vertex, rng *rng) {
    const linkage *linkage = &tree->space->robot->linkage;
    const double *from = tree->vertices.items[vertex].state;
    facing like[LIKENESSES];
    size_t count = shapes_like(tree->map, linkage, from, LIKENESSES, like), joined = 0;
    for (size_t i = 0; i < (linkage->anchored ? count : 2 * count) && joined < WANTED_ATTACHMENTS; i++) {
        double state[MOST_STRIDE];
        size_t joint = linkage->anchored ? linkage->anchor : rng_below(rng, (uint32_t)tree->map->joint_count);
        facing_lay(tree->map, linkage, like[i % count], joint, joint_at(from, joint), state);
        joined += !tiling_tree_has(tree, like[i % count], state) &&
                  try_motion(tree, vertex, like[i % count], state);
    }
    return joined > 0;
}

/* A joint moves by about 1/128 to 1/8 of the chain's length. */
bool tiling_grow_loose(tiling_tree *tree, rng *rng) {
    space *space = tree->space;
    double aim[MOST_STRIDE], state[MOST_STRIDE];
    space_sample(space, rng, aim);
    uint32_t nearest = tiling_tree_nearest(tree, aim);
    const double *from = tree->vertices.items[nearest].state;
    double cost =
        space->robot->linkage.length * (double)tree->map->joint_count * exp2(rng_between(rng, -7, -3));
    space_steer(space, from, aim, lesser(1, cost / space_distance(space, from, aim)), state);
    return try_motion(tree, nearest, LOOSE, state);
}
