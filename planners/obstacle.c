#include "planners/obstacle.h"

#include "base/hash.h"

bool obstacle_check_dimension(const obstacle *obstacle, unsigned dimension, error *err) {
    return obstacle_dimension(obstacle) == dimension ||
           fail(err, ERROR_INVALID, "%s",
                dimension == 3 ? "the scene is in 3D: give a mesh, box, sphere or convex"
                               : "the scene is planar: give a polygon, circle or wall");
}

size_t obstacle_vertices(const obstacle *obstacle) {
    size_t count = obstacle->solid ? obstacle->solid->point_count : 0;
    for (size_t i = 0; i < obstacle->line_count; i++)
        count += obstacle->lines[i].count;
    return count;
}

uint64_t obstacle_hash(uint64_t seed, const obstacle *obstacle) {
    if (obstacle->solid)
        return solid_hash(seed, obstacle->solid);
    seed = hash_number(hash_number(seed, obstacle->kind), obstacle->radius);
    for (size_t i = 0; i < obstacle->line_count; i++)
        seed = hash_doubles(seed, obstacle->lines[i].points, obstacle->lines[i].count * sizeof(vec2));
    return seed;
}

/* A repair keeps areas only. The ring as drawn, once each way, adds no area and keeps its spikes too. */
static bool add_both_ways(region *region, chain ring, uint32_t owner, arena *memory, arena *scratch) {
    chain tidy = ring_tidy(ring, true, scratch);
    if (!tidy.points || !region_add_ring(region, tidy, owner, memory))
        return false;
    ring_reverse(tidy);
    return region_add_ring(region, tidy, owner, memory);
}

static bool add_polygon(region *region, const chain *rings, size_t count, uint32_t owner,
                        polygon_state *state, arena *memory) {
    arena scratch = arena_make(memory->budget);
    sound_polygon sound;
    bool added = polygon_mend(rings, count, &sound, &scratch);
    for (size_t i = 0; added && i < sound.rings.count; i++) {
        if (owner == OWNER_BOUNDARY)
            ring_reverse(sound.rings.items[i]);
        added = region_add_ring(region, sound.rings.items[i], owner, memory);
    }
    if (added && sound.state == POLYGON_REPAIRED)
        added = add_both_ways(region, rings[0], owner, memory, &scratch);
    *state = sound.state;
    arena_free(&scratch);
    return added;
}

bool obstacle_add_to(region *region, const obstacle *obstacle, uint32_t owner, polygon_state *state,
                     arena *arena) {
    if (obstacle->kind == OBSTACLE_POLYGON)
        return add_polygon(region, obstacle->lines, obstacle->line_count, owner, state, arena);
    *state = POLYGON_SOUND;
    chain line = obstacle->lines[0];
    for (size_t i = line.count > 1; i < line.count; i++)
        if (!region_add_capsule(region, line.points[i - (i > 0)], line.points[i], obstacle->radius, owner,
                                arena))
            return false;
    return true;
}

bool boundary_add_to(region *region, chain boundary, polygon_state *state, arena *arena) {
    return add_polygon(region, &boundary, 1, OWNER_BOUNDARY, state, arena);
}

bool polygon_check_state(polygon_state state, error *err) {
    return state != POLYGON_FLAT ||
           fail(err, ERROR_INVALID, "the polygon encloses no area; a line can be a wall with a thickness");
}
