#include "planners/sampled/graph.h"

/* Counts each vertex's arcs into first_arc[vertex + 2] or, once those are summed, places them. */
static bool visit_edges(graph *graph, edge_runs runs, const uint32_t *number_of, bool places,
                        budget *budget) {
    uint32_t *next = graph->first_arc + (places ? 1 : 2);
    for (size_t run = 0; run < runs.count && budget_ok_every(budget, 16, run); run++) {
        for (size_t i = 0; i < runs.items[run].count; i++) {
            edge own = runs.items[run].items[i];
            uint32_t from = number_of ? number_of[own.from] : own.from,
                     to = number_of ? number_of[own.to] : own.to;
            uint32_t forwards = next[from]++, backwards = graph->directed ? 0 : next[to]++;
            if (places)
                graph->arcs[forwards] = (arc){to, own.cost};
            if (places && !graph->directed)
                graph->arcs[backwards] = (arc){from, own.cost};
        }
    }
    return !budget_stopped(budget);
}

bool graph_make(graph *result, size_t vertex_count, bool directed, edge_runs runs, const uint32_t *number_of,
                arena *arena) {
    *result = (graph){(uint32_t)vertex_count, directed};
    for (size_t run = 0; run < runs.count; run++)
        result->arc_count += runs.items[run].count * (directed ? 1 : 2);
    if (result->arc_count >= NO_INDEX)
        budget_stop(arena->budget, BUDGET_MEMORY);
    result->first_arc = arena_zeroed(arena, uint32_t, vertex_count + 2);
    result->arcs = budget_stopped(arena->budget) ? NULL : arena_new(arena, arc, result->arc_count);
    if (!result->first_arc || !result->arcs || !visit_edges(result, runs, number_of, false, arena->budget))
        return false;
    for (size_t i = 2; i < vertex_count + 2; i++)
        result->first_arc[i] += result->first_arc[i - 1];
    return visit_edges(result, runs, number_of, true, arena->budget);
}

void graph_archive(archive *archive, graph *graph) {
    archive_value(archive, graph->vertex_count);
    archive_value(archive, graph->directed);
    archive_value(archive, graph->arc_count);
    archive_array(archive, graph->first_arc, (size_t)graph->vertex_count + 1);
    archive_array(archive, graph->arcs, graph->arc_count);
}
