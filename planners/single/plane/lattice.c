#include "planners/single/plane/lattice.h"

lattice lattice_make(search *search, double cell, int32_t layers) {
    return (lattice){search, vec_add(search->query->scene->extent.min, (vec2){cell / 2, cell / 2}), cell,
                     layers};
}

site lattice_site_below(const lattice *self, vec2 at) {
    return (site){(int32_t)floor((at.x - self->origin.x) / self->cell),
                  (int32_t)floor((at.y - self->origin.y) / self->cell)};
}

void lattice_state(const lattice *self, uint32_t number, double state[PLANAR_STRIDE]) {
    site at = lattice_site(self, number);
    state[0] = self->origin.x + at.x * self->cell;
    state[1] = self->origin.y + at.y * self->cell;
    state[2] = 2 * M_PI * (2 * at.layer > self->layers ? at.layer - self->layers : at.layer) / self->layers;
    state[3] = lattice_node(self, number)->note;
}

static bool same_site(site a, site b) {
    return a.x == b.x && a.y == b.y && a.layer == b.layer;
}

static uint32_t *slot_of(const lattice *self, site corner) {
    rng mixer = {((uint64_t)(uint32_t)corner.x << 32 | (uint32_t)corner.y) * 67 + (uint32_t)corner.layer};
    for (size_t at = rng_next(&mixer);; at++) {
        uint32_t *slot = &self->slots[at & (self->slot_count - 1)];
        if (*slot == 0 || same_site(self->tiles.items[*slot - 1].corner, corner))
            return slot;
    }
}

static bool widen_table(lattice *self) {
    self->slot_count = self->slot_count ? 4 * self->slot_count : 256;
    self->slots = arena_zeroed(&self->search->arena, uint32_t, self->slot_count);
    for (uint32_t i = 0; self->slots && i < self->tiles.count; i++)
        *slot_of(self, self->tiles.items[i].corner) = i + 1;
    return self->slots != NULL;
}

static uint32_t tile_at(lattice *self, site corner) {
    arena *arena = &self->search->arena;
    if (2 * self->tiles.count >= self->slot_count && !widen_table(self))
        return NO_INDEX;
    uint32_t *slot = slot_of(self, corner);
    if (*slot == 0) {
        node *nodes = arena_zeroed(arena, node, TILE_NODES);
        if (!nodes || !array_push(arena, &self->tiles, (tile){corner, nodes}))
            return NO_INDEX;
        *slot = (uint32_t)self->tiles.count;
    }
    return *slot - 1;
}

/* A point may not stop where it touches: two steps, each free, could take it between obstacles that meet
 * there. */
static bool admit(space *space, double *state) {
    const body *body = &space->robot->body;
    return space_admit(space, state) &&
           (state[3] >= 0 || !body_is_round(body) || body->pad > space->terrain.slack);
}

uint32_t lattice_visit(lattice *self, site at, uint32_t beside) {
    site corner = {at.x & -TILE_SIDE, at.y & -TILE_SIDE, at.layer};
    bool shared = beside != NO_INDEX && same_site(self->tiles.items[beside / TILE_NODES].corner, corner);
    uint32_t home = shared ? beside / TILE_NODES : tile_at(self, corner);
    if (home == NO_INDEX)
        return NO_INDEX;
    uint32_t number = home * TILE_NODES + (uint32_t)((at.y - corner.y) * TILE_SIDE + at.x - corner.x);
    node *found = lattice_node(self, number);
    if (found->status == NODE_UNSEEN) {
        double state[PLANAR_STRIDE];
        lattice_state(self, number, state);
        bool free = admit(&self->search->space, state);
        *found = (node){INFINITY, state[3], NO_INDEX, free ? NODE_FREE : NODE_BLOCKED};
        self->search->samples += free;
    }
    return number;
}
