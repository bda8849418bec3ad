#include "geometry/lifts.h"

/* In `beyond`, until someone looks. NO_INDEX is a wall, or out of reach. */
#define UNMADE (NO_INDEX - 1)

/* Lifts. Room that is not used costs no pages, and spares a small tree all its copying. */
enum { FIRST_ROOM = 1 << 14 };

bool lifts_plant(lift_tree *tree, const mesh *mesh, site root, double head_start, double reach,
                 arena *arena) {
    *tree = (lift_tree){.reach = reach};
    if (!array_reserve(arena, &tree->all, 128))
        return false;
    uint32_t side = 4 * root.triangle;
    tree->all.items[tree->all.count++] =
        (lift){root.at, head_start, .entry = side, .beyond = {UNMADE, UNMADE, UNMADE}};
    for (; side % 4 < 3; side++) {
        point corner = side_start(&mesh->triangles, side);
        tree->all.items[tree->all.count++] =
            (lift){corner, head_start + point_distance(root.at, corner), .entry = side_next(side),
                   .beyond = {NO_INDEX, NO_INDEX, NO_INDEX}};
    }
    return true;
}

/* The last point of one side of a funnel that hides p, or else the fork. `hand` is 1 on the left, where the
 * side turns left, and -1 on the right. */
static uint32_t last_to_hide(const lift *all, uint32_t tip, uint32_t fork, int hand, point p) {
    while (tip != fork && hand * orient(all[all[tip].bend].at, all[tip].at, p) <= 0)
        tip = all[tip].bend;
    return tip;
}

static uint32_t last_bend(const lift *all, const lift *funnel, point p) {
    uint32_t bend = last_to_hide(all, funnel->left, funnel->fork, 1, p);
    return bend != funnel->fork ? bend : last_to_hide(all, funnel->right, funnel->fork, -1, p);
}

uint32_t lifts_last_bend(const lift_tree *tree, uint32_t within, point p) {
    return last_bend(tree->all.items, &tree->all.items[within], p);
}

/* A lift with only its funnel filled in. The line to the parent's point splits the parent's funnel in two.
 * It leaves one side of that at its last bend, which is the fork of the part on that side. */
static lift funnel_through(const lift *all, uint32_t from, uint32_t side) {
    if (from == ROOT_LIFT)
        return (lift){.left = 1 + side_next(side) % 4, .right = 1 + side % 4, .fork = ROOT_LIFT};
    const lift *parent = &all[from], *bend = &all[parent->bend];
    bool rightwards = side == side_next(parent->entry);
    bool bends_right = orient(all[bend->bend].at, bend->at, parent->at) < 0;
    return (lift){.left = rightwards ? from : parent->left,
                  .right = rightwards ? parent->right : from,
                  .fork = rightwards == bends_right ? parent->bend : parent->fork};
}

/* No taut line to the side between two points is shorter, for it passes their fork. */
static double least_length(const lift *left, const lift *right, const lift *fork) {
    return fork->length + sqrt(segment_gap2(point_vec(left->at), point_vec(right->at), point_vec(fork->at)));
}

static uint32_t make_lift(lift_tree *tree, const triangulation *triangles, uint32_t from, uint32_t side,
                          arena *arena) {
    if (side_is_wall(triangles, side))
        return NO_INDEX;
    const lift *all = tree->all.items;
    lift made = funnel_through(all, from, side);
    if (least_length(&all[made.left], &all[made.right], &all[made.fork]) > tree->reach)
        return NO_INDEX;
    made.entry = side_twin(triangles, side);
    made.at = side_apex(triangles, made.entry);
    made.bend = last_bend(all, &made, made.at);
    made.length = all[made.bend].length + point_distance(all[made.bend].at, made.at);
    for (uint32_t i = 0; i < 3; i++)
        made.beyond[i] = i == made.entry % 4 ? from : UNMADE;
    return array_push(arena, &tree->all, made) ? (uint32_t)tree->all.count - 1 : NO_INDEX;
}

static inline uint32_t cross_side(lift_tree *tree, const mesh *mesh, uint32_t from, uint32_t side,
                                  arena *arena) {
    uint32_t next = tree->all.items[from].beyond[side % 4];
    if (next == UNMADE) {
        next = make_lift(tree, &mesh->triangles, from, side, arena);
        tree->all.items[from].beyond[side % 4] = next;
    }
    return next;
}

uint32_t lifts_follow(lift_tree *tree, const mesh *mesh, uint32_t from, const sleeve *sleeve, arena *arena) {
    for (size_t i = 0; i < sleeve->count && from != NO_INDEX; i++)
        from = budget_ok_every(arena->budget, 4096, i) ? cross_side(tree, mesh, from, sleeve->items[i], arena)
                                                       : NO_INDEX;
    return from;
}

/* Depth first, which keeps a sleeve's lifts near each other in memory. */
bool lifts_complete(lift_tree *tree, const mesh *mesh, size_t most, arena *arena) {
    if (!array_reserve(arena, &tree->all, most < FIRST_ROOM ? most : FIRST_ROOM))
        return false;
    uint32_t at = ROOT_LIFT;
    for (size_t steps = 0; tree->all.count <= most && budget_ok_every(arena->budget, 1024, steps); steps++) {
        const lift *here = &tree->all.items[at];
        unsigned unmade = 0;
        for (unsigned i = 0; i < 3; i++)
            unmade |= (unsigned)(here->beyond[i] == UNMADE) << i;
        if (unmade == 0 && at == ROOT_LIFT)
            return !budget_stopped(arena->budget);
        uint32_t next =
            unmade == 0 ? lift_parent(here)
                        : cross_side(tree, mesh, at,
                                     4 * side_triangle(here->entry) + (uint32_t)__builtin_ctz(unmade), arena);
        at = next == NO_INDEX ? at : next;
    }
    return false;
}

void lifts_archive(archive *archive, lift_tree *tree) {
    archive_value(archive, tree->reach);
    archive_value(archive, tree->all.count);
    archive_array(archive, tree->all.items, tree->all.count);
}
