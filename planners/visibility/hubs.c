#include "planners/visibility/hubs.h"

#include "planners/visibility/hub_search.h"

/* Files a corner's labels under its arcs by counting. first_label[arc + 1] is the arc's cursor meanwhile. */
static void file_labels(hub_labels *result, const corner_graph *graph, size_t corner, const draft *draft,
                        uint32_t *arc_toward) {
    uint32_t first = graph->first_arc[2 * corner], end = graph->first_arc[2 * corner + 2];
    uint32_t *cursor = result->first_label + 1;
    for (uint32_t i = first; i < end; i++)
        arc_toward[graph->arcs[i].to / 2] = i;
    size_t others = draft->count - 1; /* the last is the corner's own */
    for (size_t i = 0; i < others; i++)
        cursor[arc_toward[draft_details(draft)[i].toward]]++;
    for (uint32_t i = first; i < end; i++) {
        uint32_t count = cursor[i];
        cursor[i] = result->label_count;
        result->label_count += count;
    }
    for (size_t i = 0; i < others; i++)
        result->labels[cursor[arc_toward[draft_details(draft)[i].toward]]++] = draft->labels[i];
}

bool hub_labels_file(hub_labels *result, const hub_network *network, size_t count, arena *memory,
                     arena *scratch) {
    const corner_graph *graph = network->graph;

    uint32_t *arc_toward = arena_new(scratch, uint32_t, graph->corner_count);
    result->first_label = arena_zeroed(memory, uint32_t, (size_t)graph->arc_count + 1);
    result->labels = arena_new(memory, label, count);
    if (!arc_toward || !result->first_label || !result->labels)
        return false;
    for (size_t corner = 0; corner < graph->corner_count; corner++)
        file_labels(result, graph, corner, &network->drafts[corner], arc_toward);
    result->complete = 1;
    return true;
}

void hub_labels_archive(archive *archive, hub_labels *labels, const corner_graph *graph) {
    archive_value(archive, labels->complete);
    archive_value(archive, labels->label_count);
    archive_array(archive, labels->rank_of, labels->complete ? graph->corner_count : 0);
    archive_array(archive, labels->first_label, labels->complete ? (size_t)graph->arc_count + 1 : 0);
    archive_array(archive, labels->labels, labels->label_count);
}

uint32_t hub_labels_next(const hub_labels *labels, const corner_graph *graph, uint32_t node, uint32_t hub) {
    uint32_t arc = graph->first_arc[node], found = labels->first_label[arc];
    while (labels->labels[found].hub != hub)
        found++;
    while (labels->first_label[arc + 1] <= found)
        arc++;
    return graph->arcs[arc].to;
}
