#include "planners/single/trees/rewiring.h"

static void attach(rewiring *self, uint32_t parent, uint32_t vertex, float arc_cost) {
    kin *kin = self->kin.items;
    kin[vertex].next = kin[parent].child;
    kin[vertex].previous = NO_INDEX;
    kin[vertex].arc_cost = arc_cost;
    if (kin[parent].child != NO_INDEX)
        kin[kin[parent].child].previous = vertex;
    kin[parent].child = vertex;
    self->tree->parents.items[vertex] = parent;
    self->costs.items[vertex] = self->costs.items[parent] + arc_cost;
}

static void detach(rewiring *self, uint32_t vertex) {
    kin *kin = self->kin.items, own = kin[vertex];
    if (own.next != NO_INDEX)
        kin[own.next].previous = own.previous;
    if (own.previous != NO_INDEX)
        kin[own.previous].next = own.next;
    else
        kin[self->tree->parents.items[vertex]].child = own.next;
}

bool rewiring_add(rewiring *self, float arc_cost) {
    arena *arena = &self->tree->search->arena;
    uint32_t vertex = (uint32_t)self->kin.count, parent = self->tree->parents.items[vertex];
    if (!array_push(arena, &self->costs, 0) ||
        !array_push(arena, &self->kin, (kin){NO_INDEX, NO_INDEX, NO_INDEX}))
        return false;
    if (parent != NO_INDEX)
        attach(self, parent, vertex, arc_cost);
    return true;
}

/* A walk in preorder, which the links allow without a stack. */
static void update_below(rewiring *self, uint32_t top) {
    const kin *kin = self->kin.items;
    const uint32_t *parents = self->tree->parents.items;
    for (uint32_t at = top;;) {
        if (kin[at].child != NO_INDEX) {
            at = kin[at].child;
        } else {
            while (at != top && kin[at].next == NO_INDEX)
                at = parents[at];
            if (at == top)
                return;
            at = kin[at].next;
        }
        self->costs.items[at] = self->costs.items[parents[at]] + kin[at].arc_cost;
    }
}

/* No vertex below `to` costs less than it does, so this makes no cycle. */
void rewiring_offer(rewiring *self, uint32_t from, uint32_t to, float arc_cost) {
    if (self->costs.items[from] + arc_cost >= self->costs.items[to])
        return;
    detach(self, to);
    attach(self, from, to, arc_cost);
    update_below(self, to);
}

/* If the budget stopped, the newest vertex may have no cost yet. */
uint32_t rewiring_best(const rewiring *self, const index_array *goals) {
    uint32_t best = NO_INDEX;
    for (size_t i = 0; i < goals->count && goals->items[i] < self->kin.count; i++)
        if (best == NO_INDEX || self->costs.items[goals->items[i]] < self->costs.items[best])
            best = goals->items[i];
    return best;
}

bool rewiring_route(const rewiring *self, const index_array *goals, state_route *route) {
    return tree_route(self->tree, rewiring_best(self, goals), route);
}
