#include "geometry/solids/weld.h"

#include "base/clock.h"
#include "base/hash.h"

#include <string.h>

typedef struct {
    vec3 *points;
    uint32_t count;
    uint32_t *slots; /* open addressing; NO_INDEX where empty */
    size_t mask;
    uint64_t seed; /* varies, so that no file is slow for its points' hashes; the result does not */
} point_table;

static uint32_t intern(point_table *table, vec3 point) {
    point = vec3_add(point, (vec3){0, 0, 0}); /* -0 becomes 0 */
    size_t slot = hash_bytes(table->seed, &point, sizeof point) & table->mask;
    for (; table->slots[slot] != NO_INDEX; slot = (slot + 1) & table->mask) {
        vec3 known = table->points[table->slots[slot]];
        if (known.x == point.x && known.y == point.y && known.z == point.z)
            return table->slots[slot];
    }
    table->points[table->count] = point;
    return table->slots[slot] = table->count++;
}

bool mesh_weld(const solid *mesh, solid *welded, arena *memory, arena *scratch) {
    arena_mark mark = arena_here(scratch);
    size_t size = 4;
    while (size < 2 * mesh->point_count)
        size *= 2;
    point_table table = {arena_new(scratch, vec3, mesh->point_count), 0, arena_new(scratch, uint32_t, size),
                         size - 1, (uint64_t)clock_now()};
    facet *facets = arena_new(memory, facet, mesh->facet_count);
    if (!table.points || !table.slots || !facets)
        return false;
    memset(table.slots, 0xff, size * sizeof *table.slots);
    for (size_t i = 0; i < mesh->facet_count; i++)
        for (size_t j = 0; j < 3; j++)
            facets[i].corner[j] = intern(&table, mesh->points[mesh->facets[i].corner[j]]);
    *welded = (solid){SOLID_MESH, arena_copy(memory, table.points, table.count, sizeof(vec3)), table.count,
                      facets, mesh->facet_count};
    arena_rewind(scratch, mark);
    return welded->points != NULL;
}
