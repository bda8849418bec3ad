#include "planners/single/trees/growth.h"

static bool enrol_newest(growth *self) {
    search *search = self->tree.search;
    uint32_t vertex = tree_newest(&self->tree);
    const double *state = tree_state(&self->tree, vertex);
    if (target_met(search->goal, search->space.robot, state))
        return (search->has_path = array_push(&search->arena, &self->goals, vertex));
    return (search->has_path && target_is_exact(search->goal)) ||
           heap_push(&search->arena, &self->untried, space_bound_to_goal(&search->space, state, search->goal),
                     vertex);
}

bool growth_open(growth *self, search *search) {
    *self = (growth){tree_make(search, false)};
    return tree_add_root(&self->tree, search->start) && enrol_newest(self);
}

bool growth_open_anytime(growth *self, search *search) {
    search_limit(search, search_parameter(search, TREE_SAMPLES), search_parameter(search, TREE_BUDGET_MS));
    return growth_open(self, search);
}

/* A goal that is a set gets ever more vertices, but an ever smaller share of them. */
static bool wants_goal(const growth *self) {
    size_t goals = self->goals.count;
    return self->untried.count > 0 && (goals == 0 || (!target_is_exact(self->tree.search->goal) &&
                                                      16 * goals * goals < self->tree.parents.count));
}

/* No sample would ever fall on a goal that has no volume, so this try does not depend on the bias. */
static bool is_a_step_from_goal(const growth *self) {
    return self->goals.count == 0 && self->tree.search->goal->at &&
           self->untried.items[0].key <= self->tree.step * self->tree.stride;
}

/* The textbook steps from the vertex nearest to the goal, and so repeats a step that has failed. */
static extension head_for_goal(growth *self) {
    search *search = self->tree.search;
    uint32_t from = heap_pop(&self->untried).item;
    double aim[MOST_STRIDE];
    if (!space_sample_goal(&search->space, search->goal, tree_state(&self->tree, from), &search->rng, aim))
        return TREE_TRAPPED;
    return tree_extend(&self->tree, from, aim);
}

static extension explore(growth *self) {
    double aim[MOST_STRIDE];
    focus_sample(&self->focus, &self->tree, aim);
    return tree_explore(&self->tree, aim);
}

bool growth_advance(growth *self) {
    search *search = self->tree.search;
    double bias = search_parameter(search, TREE_GOAL_BIAS);
    while (search_wants_samples(search)) {
        bool to_goal =
            wants_goal(self) && (is_a_step_from_goal(self) || rng_between(&search->rng, 0, 1) < bias);
        if ((to_goal ? head_for_goal(self) : explore(self)) != TREE_TRAPPED)
            return enrol_newest(self);
    }
    return false;
}
