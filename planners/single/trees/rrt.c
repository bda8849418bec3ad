/* RRT (LaValle, 1998) and RRT-Connect (Kuffner and LaValle, 2000): the first path that is found. */
#include "planners/single/methods.h"
#include "planners/single/trees/growth.h"

bool rrt_search(search *search, state_route *route) {
    growth growth;
    if (!growth_open(&growth, search))
        return false;
    while (!search->has_path && growth_advance(&growth))
        continue;
    return !search->has_path || tree_route(&growth.tree, growth.goals.items[0], route);
}

/* Gives the backward tree another root, if this try finds one: in turn near a vertex of the forward tree, and
 * anywhere in the goal. */
static bool plant(tree *backward, const tree *forward) {
    search *search = backward->search;
    double root[MOST_STRIDE];
    if (target_is_exact(search->goal)) {
        const double *state = space_state_of(&search->space, search->goal->at, &search->arena);
        return state && tree_add_root(backward, state);
    }
    const double *near = rng_below(&search->rng, 2) ? tree_state(forward, tree_newest(forward)) : NULL;
    return space_sample_goal(&search->space, search->goal, near, &search->rng, root) &&
           space_admit(&search->space, root) && tree_add_root(backward, root);
}

/* Steps toward the aim until it is there, is trapped, or comes no nearer, as on a curved manifold. */
static bool connect(tree *self, const double *aim) {
    uint32_t from = tree_nearest(self, aim);
    for (double left = INFINITY; search_may_go_on(self->search); from = tree_newest(self)) {
        extension grown = tree_extend(self, from, aim);
        double before = left;
        if (grown != TREE_ADVANCED || (left = tree_gap(self, tree_newest(self), aim)) >= before)
            return grown == TREE_REACHED;
    }
    return false;
}

/* The tree that has a new vertex, or NULL. The smaller one grows, since it is the one that is hemmed in. */
static tree *grow_either(tree *forward, tree *backward) {
    search *search = forward->search;
    bool exact = target_is_exact(search->goal), rooted = backward->parents.count > 0;
    bool biased = rng_between(&search->rng, 0, 1) < search_parameter(search, TREE_GOAL_BIAS);
    if ((!rooted || (biased && !exact && forward->parents.count >= backward->parents.count / 2)) &&
        plant(backward, forward))
        return backward;
    tree *smaller = rooted && backward->parents.count < forward->parents.count ? backward : forward;
    const tree *other = smaller == forward ? backward : forward;
    if (biased && exact && rooted &&
        tree_extend(smaller, tree_newest(smaller), tree_state(other, 0)) != TREE_TRAPPED)
        return smaller;
    double aim[MOST_STRIDE];
    search_sample(search, aim);
    return tree_explore(smaller, aim) == TREE_TRAPPED ? NULL : smaller;
}

bool rrt_connect_search(search *search, state_route *route) {
    tree forward = tree_make(search, false), backward = tree_make(search, true);
    if (!tree_add_root(&forward, search->start))
        return false;
    while (search_may_go_on(search)) {
        tree *grown = grow_either(&forward, &backward), *other = grown == &forward ? &backward : &forward;
        if (!grown)
            continue;
        const double *newest = tree_state(grown, tree_newest(grown));
        if (grown == &forward && target_met(search->goal, search->space.robot, newest))
            return tree_route(&forward, tree_newest(&forward), route);
        if (other->parents.count > 0 && connect(other, newest))
            return tree_route(&forward, tree_newest(&forward), route) &&
                   tree_route(&backward, tree_newest(&backward), route);
    }
    return true;
}
