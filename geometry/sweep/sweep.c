#include "geometry/sweep/sweep.h"

#include "geometry/sweep/sweep_point.h"
#include "geometry/sweep/sweep_polygon.h"

static bool is_point(const terrain *terrain, const body *body) {
    return body_is_round(body) && body->pad <= terrain->slack / 2;
}

static uint32_t sweep_disc(const terrain *terrain, double radius, vec2 from, vec2 to) {
    double core = greater(radius - terrain->slack, terrain->slack / 2);
    terrain_search search;
    terrain_search_start(&search, terrain, from, to, (vec2){core, core});
    for (const region_edge *edge; (edge = terrain_search_next(&search));)
        if (segments_within(from, to, edge->a, edge->b, core + edge->radius))
            return edge->owner;
    return OWNER_NONE;
}

uint32_t sweep_step(const terrain *terrain, const body *body, pose from, pose to, arena *scratch) {
    if (is_point(terrain, body))
        return sweep_path(terrain, body, (pose[]){from, to}, 2, scratch).owner;
    if (body_is_round(body))
        return sweep_disc(terrain, body->pad, from.at, to.at);
    return sweep_polygon(terrain, body, from, to, scratch->budget);
}

/* Each part is asked, since a neck thinner than the slack ties nothing to the core. */
static uint32_t enclosing_owner(const terrain *terrain, const body *body, pose at, arena *scratch) {
    if (body_is_round(body))
        return terrain_enclosing_owner(terrain, at.at, scratch);
    uint32_t owner = OWNER_NONE;
    vec2 facing = vec_heading(at.heading);
    for (const body_part *part = body->parts; owner == OWNER_NONE && part < body->parts + body->part_count;
         part++)
        if (part->depth >= lesser(2 * terrain->slack, body->core_depth))
            owner = terrain_enclosing_owner(terrain, vec_add(at.at, vec_turn(part->center, facing)), scratch);
    return owner;
}

/* A body with area cannot get into an obstacle without overlapping an edge, unless it starts there. */
static collision sweep_solid(const terrain *terrain, const body *body, const pose *path, size_t count,
                             arena *scratch) {
    uint32_t owner = enclosing_owner(terrain, body, path[0], scratch);
    if (owner != OWNER_NONE || count == 1)
        return (collision){owner != OWNER_NONE ? owner : sweep_step(terrain, body, path[0], path[0], scratch),
                           0};
    for (size_t step = 0; step + 1 < count; step++) {
        owner = budget_ok_every(scratch->budget, 64, step)
                    ? sweep_step(terrain, body, path[step], path[step + 1], scratch)
                    : OWNER_UNDECIDED;
        if (owner != OWNER_NONE)
            return (collision){owner, step};
    }
    return (collision){OWNER_NONE, 0};
}

collision sweep_path(const terrain *terrain, const body *body, const pose *path, size_t count,
                     arena *scratch) {
    arena_mark mark = arena_here(scratch);
    collision found = is_point(terrain, body) ? sweep_point(terrain, path, count, scratch)
                                              : sweep_solid(terrain, body, path, count, scratch);
    arena_rewind(scratch, mark);
    return found;
}
