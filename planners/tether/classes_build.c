/* Unfolds the corner graph into every class that the cable can reach. */
#include "planners/tether/classes.h"

#include <string.h>

typedef struct {
    const tether_range *range;
    const corner_graph *graph; /* the robot's */
    class_graph *classes;
    site *sites;          /* of each corner in the cable's mesh; NO_INDEX as its triangle if it has none */
    uint32_t *first_lift; /* for each triangle, and one more: where its lifts begin in `lifts` */
    uint32_t *lifts;
    uint32_t *rank;       /* for each lift, its place among those of its triangle */
    uint32_t *first_slot; /* for each corner */
    index_array slots;    /* for each corner and each lift of its triangle, the vertex or NO_INDEX */
    size_t bytes_left;
    arena *arena;
} unfolding;

static bool spend(unfolding *unfolding, size_t bytes) {
    bool has_enough = bytes <= unfolding->bytes_left;
    unfolding->bytes_left -= has_enough ? bytes : 0;
    return has_enough;
}

static bool unroll(unfolding *unfolding) {
    const tether_range *range = unfolding->range;
    lift_tree *tree = &unfolding->classes->tree;
    const mesh *mesh = &range->cable.mesh;
    return lifts_plant(tree, mesh, range->base.site, range->base.stub, range->farthest, unfolding->arena) &&
           lifts_complete(tree, mesh, unfolding->bytes_left / sizeof(lift), unfolding->arena) &&
           spend(unfolding, tree->all.count * sizeof(lift));
}

static bool group_lifts(unfolding *unfolding) {
    const lift *all = unfolding->classes->tree.all.items;
    size_t count = unfolding->classes->tree.all.count;
    size_t triangles = unfolding->range->cable.mesh.triangles.triangle_count;
    uint32_t *first = unfolding->first_lift = arena_zeroed(unfolding->arena, uint32_t, triangles + 1);
    unfolding->lifts = arena_new(unfolding->arena, uint32_t, count);
    unfolding->rank = arena_new(unfolding->arena, uint32_t, count);
    if (!first || !unfolding->lifts || !unfolding->rank)
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (is_lift(i))
            unfolding->rank[i] = first[side_triangle(all[i].entry) + 1]++;
    for (size_t i = 0; i < triangles; i++)
        first[i + 1] += first[i];
    for (uint32_t i = 0; i < count; i++)
        if (is_lift(i))
            unfolding->lifts[first[side_triangle(all[i].entry)] + unfolding->rank[i]] = i;
    return true;
}

static bool add_vertices(unfolding *unfolding, uint32_t corner, index_array *vertex_lifts) {
    site *site = &unfolding->sites[corner];
    unfolding->first_slot[corner] = (uint32_t)unfolding->slots.count;
    if (!range_site(unfolding->range, unfolding->graph->corners[corner].at, site)) {
        site->triangle = NO_INDEX;
        return true;
    }
    uint32_t first = unfolding->first_lift[site->triangle], end = unfolding->first_lift[site->triangle + 1];
    size_t before = vertex_lifts->count;
    for (const uint32_t *lift = &unfolding->lifts[first]; lift < &unfolding->lifts[end]; lift++) {
        bool holds = lifts_length(&unfolding->classes->tree, *lift, site->at) <= unfolding->range->limit;
        if (!array_push(unfolding->arena, &unfolding->slots,
                        holds ? (uint32_t)vertex_lifts->count : NO_INDEX) ||
            (holds && !array_push(unfolding->arena, vertex_lifts, *lift)))
            return false;
    }
    size_t links = (vertex_lifts->count - before) * corner_degree(unfolding->graph, corner);
    unfolding->classes->link_count += (uint32_t)links;
    return spend(unfolding, (end - first + links) * sizeof(uint32_t));
}

static bool find_vertices(unfolding *unfolding) {
    size_t corners = unfolding->graph->corner_count;
    class_graph *classes = unfolding->classes;
    unfolding->sites = arena_new(unfolding->arena, site, corners);
    unfolding->first_slot = arena_new(unfolding->arena, uint32_t, corners);
    classes->first_vertex = arena_zeroed(unfolding->arena, uint32_t, corners + 1);
    classes->first_link = arena_zeroed(unfolding->arena, uint32_t, corners + 1);
    size_t guess = classes->tree.all.count;
    index_array vertex_lifts = {arena_new(unfolding->arena, uint32_t, guess), 0, guess};
    unfolding->slots = (index_array){arena_new(unfolding->arena, uint32_t, guess), 0, guess};
    if (!unfolding->sites || !unfolding->first_slot || !classes->first_vertex || !classes->first_link ||
        !vertex_lifts.items || !unfolding->slots.items)
        return false;
    for (uint32_t corner = 0; corner < corners; corner++) {
        if (!budget_ok_every(unfolding->arena->budget, 16, corner) ||
            !add_vertices(unfolding, corner, &vertex_lifts))
            return false;
        classes->first_vertex[corner + 1] = classes->vertex_count = (uint32_t)vertex_lifts.count;
        classes->first_link[corner + 1] = classes->link_count;
    }
    classes->vertex_lifts = vertex_lifts.items;
    return true;
}

/* A vertex's cable on its way along an arc. */
typedef struct {
    uint32_t vertex, lift;
} runner;

/* Takes all of a corner's cables through the sleeve abreast, so that their look-ups overlap. Gives the number
 * that stay within the tree. */
static size_t run_through(const class_graph *classes, uint32_t corner, const sleeve *sleeve,
                          runner *runners) {
    size_t count = 0;
    for (uint32_t vertex = classes->first_vertex[corner]; vertex < classes->first_vertex[corner + 1];
         vertex++)
        runners[count++] = (runner){vertex, classes->vertex_lifts[vertex]};
    for (size_t step = 0; step < sleeve->count && count > 0; step++) {
        size_t left = 0;
        for (size_t i = 0; i < count; i++) {
            uint32_t next = classes->tree.all.items[runners[i].lift].beyond[sleeve->items[step] % 4];
            runners[left] = (runner){runners[i].vertex, next};
            left += next != NO_INDEX;
        }
        count = left;
    }
    return count;
}

/* NO_INDEX if the graph lacks it, as it can where a point is shared by two walls. */
static uint32_t arc_back(const corner_graph *graph, uint32_t from, uint32_t arc) {
    uint32_t node = graph->arcs[arc].to ^ 1;
    for (uint32_t i = graph->first_arc[node]; i < graph->first_arc[node + 1]; i++)
        if (graph->arcs[i].to / 2 == from)
            return i;
    return NO_INDEX;
}

/* An arc's sleeve is its signature: it is found once, for every class and both ways. Counts the edges. */
static size_t link_arc(const unfolding *unfolding, uint32_t from, uint32_t arc, sleeve *sleeve,
                       runner *runners) {
    const corner_graph *graph = unfolding->graph;
    const class_graph *classes = unfolding->classes;
    uint32_t to = graph->arcs[arc].to / 2, back = arc_back(graph, from, arc);
    sleeve->count = 0;
    if (back == NO_INDEX || classes->first_vertex[to] == classes->first_vertex[to + 1] ||
        !sleeve_extend(sleeve, &unfolding->range->cable.mesh, unfolding->sites[from], unfolding->sites[to],
                       unfolding->range->graze, unfolding->arena))
        return 0;
    size_t count = run_through(classes, from, sleeve, runners), edges = 0;
    const uint32_t *slots = &unfolding->slots.items[unfolding->first_slot[to]];
    for (size_t i = 0; i < count; i++) {
        uint32_t vertex = slots[unfolding->rank[runners[i].lift]];
        if (vertex == NO_INDEX)
            continue;
        *classes_link(classes, graph, from, runners[i].vertex, arc) = vertex;
        *classes_link(classes, graph, to, vertex, back) = runners[i].vertex;
        edges++;
    }
    return edges;
}

static bool find_links(const unfolding *unfolding, roadmap_counts *counts) {
    const corner_graph *graph = unfolding->graph;
    class_graph *classes = unfolding->classes;
    budget *budget = unfolding->arena->budget;
    runner *runners = arena_new(unfolding->arena, runner, classes->tree.all.count);
    classes->links = arena_new(unfolding->arena, uint32_t, classes->link_count);
    if (!runners || !classes->links)
        return false;
    memset(classes->links, 0xff, classes->link_count * sizeof(uint32_t));
    *counts = (roadmap_counts){.vertices = classes->vertex_count};
    sleeve sleeve = {0};
    for (uint32_t from = 0; from < graph->corner_count && budget_ok(budget); from++) {
        uint32_t first = graph->first_arc[2 * (size_t)from];
        bool is_reached = classes->first_vertex[from] < classes->first_vertex[from + 1];
        for (uint32_t arc = first; is_reached && arc < first + corner_degree(graph, from); arc++)
            if (from < graph->arcs[arc].to / 2)
                counts->edges += link_arc(unfolding, from, arc, &sleeve, runners);
        budget_report(budget, 0.6F, 0.95F, from, graph->corner_count);
    }
    return !budget_stopped(budget);
}

bool classes_build(tether_map *map, size_t most_bytes, roadmap_counts *counts, arena *arena) {
    const corner_graph *graph = &map->range.robot.graph;
    unfolding unfolding = {&map->range, graph, &map->classes, .bytes_left = most_bytes, .arena = arena};
    arena_mark mark = arena_here(arena);
    if (map->range.base.found && unroll(&unfolding) && group_lifts(&unfolding) && find_vertices(&unfolding))
        return find_links(&unfolding, counts);
    arena_rewind(arena, mark);
    map->classes = (class_graph){0};
    *counts = (roadmap_counts){.vertices = graph->corner_count, .edges = graph->arc_count / 2};
    return !budget_stopped(arena->budget);
}
