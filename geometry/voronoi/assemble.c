#include "geometry/voronoi/assemble.h"

#include "base/sets.h"
#include "base/sort.h"
#include "geometry/voronoi/ridge.h"

/* A ridge shorter than this share of its radius is a point. */
#define SHORTEST 1e-8

/* The arrays have an item for each stretch. */
typedef struct {
    voronoi *diagram;
    const stretch *stretches;
    uint32_t count;
    uint32_t *next;   /* along the ring */
    uint32_t *twin;   /* NO_INDEX for one that is dropped */
    uint32_t *vertex; /* at its start */
    uint32_t *apex;   /* the vertex that cuts it in two, or NO_INDEX */
    uint32_t *cell;   /* its first */
    ARRAY(disc) vertices;
    arena *scratch;
} assembly;

static uint32_t ring_of(const voronoi *diagram, uint32_t site) {
    return diagram->walls[site / 2].ring;
}

static void follow_rings(const assembly *assembly) {
    for (uint32_t i = 0, first = 0; i < assembly->count; i++) {
        bool last = i + 1 == assembly->count || ring_of(assembly->diagram, assembly->stretches[i + 1].site) !=
                                                    ring_of(assembly->diagram, assembly->stretches[i].site);
        assembly->next[i] = last ? first : i + 1;
        assembly->twin[i] = assembly->apex[i] = NO_INDEX;
        first = last ? i + 1 : first;
    }
}

static double starts_apart(const assembly *assembly, uint32_t a, uint32_t b) {
    return vec_distance(assembly->stretches[a].start.center, assembly->stretches[b].start.center);
}

static double mismatch(const assembly *assembly, uint32_t a, uint32_t b) {
    return starts_apart(assembly, a, assembly->next[b]) + starts_apart(assembly, b, assembly->next[a]);
}

/* The stretches between two sites: those of one in order, and then those of the other, which run against
 * them. So they pair off from the outside in. */
static void pair_group(const assembly *assembly, const keyed *group, size_t count) {
    const stretch *stretches = assembly->stretches;
    uint32_t own = stretches[group[0].item].site;
    for (const keyed *a = group, *b = group + count - 1;
         a < b && stretches[a->item].site == own && stretches[b->item].site != own;) {
        double apart = mismatch(assembly, a->item, b->item);
        if (stretches[a[1].item].site == own && mismatch(assembly, a[1].item, b->item) < apart) {
            a++;
        } else if (stretches[b[-1].item].site != own && mismatch(assembly, a->item, b[-1].item) < apart) {
            b--;
        } else {
            assembly->twin[a->item] = b->item;
            assembly->twin[b->item] = a->item;
            a++;
            b--;
        }
    }
}

static bool pair_stretches(const assembly *assembly) {
    keyed *order = arena_new(assembly->scratch, keyed, assembly->count);
    for (uint32_t i = 0; order && i < assembly->count; i++) {
        uint64_t a = assembly->stretches[i].site, b = assembly->stretches[i].other;
        order[i] = (keyed){a < b ? a << 32 | b : b << 32 | a, i};
    }
    if (!order || !sort_keyed(order, assembly->count, assembly->scratch))
        return false;
    for (size_t first = 0, end = 0; first < assembly->count; first = end) {
        while (end < assembly->count && order[end].key == order[first].key)
            end++;
        pair_group(assembly, order + first, end - first);
    }
    return budget_ok(assembly->scratch->budget);
}

/* Each vertex was found from every site round it, and takes the disc that is least in doubt. */
static bool merge_vertices(assembly *assembly) {
    uint32_t *sets = sets_make(assembly->count, assembly->scratch);
    double *doubts = arena_new(assembly->scratch, double, assembly->count);
    if (!sets || !doubts || !array_reserve(assembly->scratch, &assembly->vertices, assembly->count))
        return false;
    for (uint32_t i = 0; i < assembly->count; i++) {
        uint32_t twin = assembly->twin[i], next = assembly->next[i];
        if (twin != NO_INDEX)
            sets_join(sets, twin, next);
        if (twin == NO_INDEX ||
            starts_apart(assembly, i, next) <= SHORTEST * assembly->stretches[i].start.radius)
            sets_join(sets, i, next);
    }
    for (uint32_t i = 0; i < assembly->count; i++) {
        uint32_t first = sets_find(sets, i);
        uint32_t vertex = first == i ? (uint32_t)assembly->vertices.count++ : assembly->vertex[first];
        assembly->vertex[i] = vertex;
        if (first == i || assembly->stretches[i].doubt < doubts[vertex]) {
            doubts[vertex] = assembly->stretches[i].doubt;
            assembly->vertices.items[vertex] = assembly->stretches[i].start;
        }
    }
    return budget_ok(assembly->scratch->budget);
}

/* Drops the stretches that have become points, and cuts in two those that pass an apex. */
static bool number_cells(assembly *assembly) {
    for (uint32_t i = 0; i < assembly->count; i++) {
        uint32_t from = assembly->vertex[i], to = assembly->vertex[assembly->next[i]];
        uint32_t twin = assembly->twin[i] = from == to ? NO_INDEX : assembly->twin[i];
        if (twin != NO_INDEX && i < twin) {
            ridge ridge =
                ridge_between(assembly->diagram, assembly->stretches[i].site, assembly->stretches[i].other,
                              assembly->vertices.items[from], assembly->vertices.items[to]);
            if (ridge_apex(&ridge) > 0) {
                assembly->apex[i] = assembly->apex[twin] = (uint32_t)assembly->vertices.count;
                if (!array_push(assembly->scratch, &assembly->vertices, ridge_at(&ridge, ridge_apex(&ridge))))
                    return false;
            }
        }
        assembly->cell[i] = assembly->diagram->cell_count;
        assembly->diagram->cell_count += twin == NO_INDEX ? 0U : assembly->apex[i] == NO_INDEX ? 1U : 2U;
    }
    return true;
}

static void fill_cells(const assembly *assembly) {
    voronoi *diagram = assembly->diagram;
    voronoi_cell *cells = diagram->cells;
    for (uint32_t i = 0; i < assembly->count; i++) {
        if (assembly->twin[i] == NO_INDEX)
            continue;
        uint32_t site = assembly->stretches[i].site, twin = assembly->cell[assembly->twin[i]];
        bool cut = assembly->apex[i] != NO_INDEX;
        cells[assembly->cell[i]] = (voronoi_cell){site, twin + cut, .vertex = assembly->vertex[i]};
        if (cut)
            cells[assembly->cell[i] + 1] = (voronoi_cell){site, twin, .vertex = assembly->apex[i]};
    }
    for (uint32_t i = 0, first = 0; i < diagram->cell_count; i++) {
        bool last = i + 1 == diagram->cell_count ||
                    ring_of(diagram, cells[i + 1].site) != ring_of(diagram, cells[i].site);
        cells[i].next = last ? first : i + 1;
        cells[cells[i].next].previous = i;
        first = last ? i + 1 : first;
    }
}

static void index_cells(const voronoi *diagram) {
    for (uint32_t i = 0; i < diagram->cell_count; i++) {
        diagram->first_cell[diagram->cells[i].site + 1]++;
        diagram->first_leaving[diagram->cells[i].vertex]++;
    }
    for (uint32_t site = 0; site < 2 * diagram->wall_count; site++)
        diagram->first_cell[site + 1] += diagram->first_cell[site];
    for (uint32_t vertex = 0; vertex < diagram->vertex_count; vertex++)
        diagram->first_leaving[vertex + 1] += diagram->first_leaving[vertex];
    for (uint32_t i = diagram->cell_count; i-- > 0;)
        diagram->leaving[--diagram->first_leaving[diagram->cells[i].vertex]] = i;
}

bool voronoi_assemble(voronoi *diagram, const stretch_array *stretches, arena *memory, arena *scratch) {
    assembly assembly = {diagram, stretches->items, (uint32_t)stretches->count, .scratch = scratch};
    uint32_t **columns[] = {&assembly.next, &assembly.twin, &assembly.vertex, &assembly.apex, &assembly.cell};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (!(*columns[i] = arena_new(scratch, uint32_t, assembly.count)))
            return false;
    follow_rings(&assembly);
    if (!pair_stretches(&assembly) || !merge_vertices(&assembly) || !number_cells(&assembly))
        return false;
    diagram->vertex_count = (uint32_t)assembly.vertices.count;
    diagram->vertices = arena_copy(memory, assembly.vertices.items, diagram->vertex_count, sizeof(disc));
    diagram->cells = arena_new(memory, voronoi_cell, diagram->cell_count);
    diagram->first_cell = arena_zeroed(memory, uint32_t, 2 * (size_t)diagram->wall_count + 1);
    diagram->leaving = arena_new(memory, uint32_t, diagram->cell_count);
    diagram->first_leaving = arena_zeroed(memory, uint32_t, (size_t)diagram->vertex_count + 1);
    if (!diagram->vertices || !diagram->cells || !diagram->first_cell || !diagram->leaving ||
        !diagram->first_leaving)
        return false;
    fill_cells(&assembly);
    index_cells(diagram);
    return true;
}
