#include "planners/single/methods.h"
#include "planners/single/trees/lbt.h"

static bool add_newest(lazy_lbt *self, const vicinity *near) {
    return web_add(&self->web, near, self->bounds.arena) &&
           lifelong_add_newest(&self->bounds, &self->growth) &&
           lifelong_add_newest(&self->certified, &self->growth) && lifelong_settle(&self->certified);
}

bool lazy_lbt_open(lazy_lbt *self, search *search) {
    *self = (lazy_lbt){.web.directed = search->space.directed,
                       .factor = 1 + search_parameter(search, TREE_EPSILON),
                       .bounds = {&self->web, &search->arena},
                       .certified = {&self->web, &search->arena, .certified_only = true}};
    return growth_open_anytime(&self->growth, search) && add_newest(self, NULL);
}

static bool costs_too_much(const lazy_lbt *self, double bound) {
    return lifelong_best_cost(&self->certified) > self->factor * bound;
}

/* Tests the vertex's best arc, and while that is blocked the next best, as long as a way through it would
 * still be too cheap. They mostly cross the same wall, and a test is far cheaper than settling the bounds
 * again. */
static bool test_arcs_into(lazy_lbt *self, uint32_t to, double onward) {
    const waymark *mark = &self->bounds.marks.items[to];
    do {
        uint32_t from = mark->parent;
        if (web_find(&self->web, from, to)->certified)
            return true;
        if (web_certify(&self->web, &self->growth.tree, from, to))
            return lifelong_admit(&self->certified, from, to) && lifelong_settle(&self->certified);
        if (!lifelong_withdraw(&self->bounds, from, to))
            return false;
    } while (costs_too_much(self, mark->offered + onward));
    return true;
}

/* Along the way that gives the bound, from the goal back, until the certified way is cheap enough. */
static bool test_best_way(lazy_lbt *self) {
    const waymark *marks = self->bounds.marks.items;
    double bound = lifelong_best_cost(&self->bounds);
    for (uint32_t to = self->bounds.best, from; to != 0 && costs_too_much(self, bound); to = from) {
        from = marks[to].parent;
        if (!test_arcs_into(self, to, bound - marks[to].cost))
            return false;
    }
    return lifelong_settle(&self->bounds);
}

bool lazy_lbt_advance(lazy_lbt *self) {
    if (!growth_advance(&self->growth) || !vicinity_find(&self->near, &self->growth.tree) ||
        !add_newest(self, &self->near))
        return false;
    if (self->growth.goals.count > 0 && !lifelong_settle(&self->bounds))
        return false;
    while (costs_too_much(self, lifelong_best_cost(&self->bounds)))
        if (!search_may_go_on(self->growth.tree.search) || !test_best_way(self))
            return false;
    return true;
}

bool lazy_lbt_rrt_search(search *search, state_route *route) {
    lazy_lbt self;
    if (!lazy_lbt_open(&self, search))
        return false;
    while (lazy_lbt_advance(&self))
        continue;
    return lifelong_route(&self.certified, &self.growth.tree, route);
}
