#include "planners/visibility/hubs.h"

#include "base/random.h"
#include "planners/visibility/hub_ranking.h"

#include <string.h>

/* Each round samples this many tree nodes for each corner. */
enum { SAMPLE_NODES = 12 };

typedef struct {
    hub_labels *result;
    hub_network network;
    hub_search search;
    forest forest;
    index_array unranked;
    uint32_t ranked;
    size_t label_count, most_labels;
    rng rng;
    budget *budget;
    float from, to;
} labelling;

static bool add_label(labelling *labelling, uint32_t corner, draft_label label) {
    draft *draft = &labelling->network.drafts[corner];
    if (draft->count == draft->capacity) {
        uint32_t capacity = draft->capacity + draft->capacity / 2 + 8;
        draft_label *grown = budget_resize(labelling->budget, draft->items, draft->capacity * sizeof label,
                                           capacity * sizeof label);
        if (!grown)
            return false;
        draft->items = grown;
        draft->capacity = capacity;
    }
    draft->items[draft->count++] = label;
    return true;
}

static bool make_hub(labelling *labelling, uint32_t corner) {
    if (!hub_search_run(&labelling->search, corner))
        return false;
    uint32_t rank = labelling->result->rank_of[corner] = labelling->ranked++;
    const branch *tree = labelling->search.tree.items;
    for (size_t i = 0; i < labelling->search.tree.count; i++) {
        uint32_t toward = i > 0 ? tree[tree[i].parent].corner : NO_INDEX;
        if (!add_label(labelling, tree[i].corner, (draft_label){tree[i].distance, rank, toward}))
            return false;
    }
    labelling->label_count += labelling->search.tree.count - 1;
    /* The first hubs take most of the time, so progress follows the rank's fourth root. */
    double share = sqrt(sqrt((double)rank / labelling->network.graph->corner_count));
    budget_report(labelling->budget, labelling->from, labelling->to, (size_t)(share * 1000), 1000);
    return true;
}

static bool sample_trees(labelling *labelling) {
    index_array *roots = &labelling->unranked;
    size_t wanted = (size_t)SAMPLE_NODES * roots->count;
    forest_clear(&labelling->forest);
    for (uint32_t i = 0; i < roots->count && labelling->forest.live < wanted; i++) {
        uint32_t pick = i + rng_below(&labelling->rng, (uint32_t)roots->count - i), root = roots->items[pick];
        roots->items[pick] = roots->items[i];
        roots->items[i] = root;
        if (!hub_search_run(&labelling->search, root) ||
            !forest_add(&labelling->forest, labelling->search.tree.items, labelling->search.tree.count))
            return false;
    }
    return forest_rank(&labelling->forest);
}

static void drop_ranked(labelling *labelling) {
    index_array *corners = &labelling->unranked;
    size_t kept = 0;
    for (size_t i = 0; i < corners->count; i++)
        if (labelling->result->rank_of[corners->items[i]] == NO_INDEX)
            corners->items[kept++] = corners->items[i];
    corners->count = kept;
}

static bool has_room(const labelling *labelling) {
    return labelling->label_count <= labelling->most_labels;
}

/* Takes hubs until the sample is too thin to trust. Once no path is left, order no longer matters. */
static bool run_round(labelling *labelling) {
    if (!sample_trees(labelling))
        return false;
    bool all_covered = labelling->forest.best.count == 0;
    for (size_t i = 0; all_covered && i < labelling->unranked.count; i++)
        if (!make_hub(labelling, labelling->unranked.items[i]))
            return false;
    size_t enough = labelling->forest.live / 2;
    for (uint32_t corner = 0; corner != NO_INDEX && labelling->forest.live > enough && has_room(labelling);)
        if (!forest_take(&labelling->forest, &corner) || (corner != NO_INDEX && !make_hub(labelling, corner)))
            return false;
    drop_ranked(labelling);
    return true;
}

/* Files a corner's labels under its arcs by counting. first_label[arc + 1] is the arc's cursor meanwhile. */
static void file_labels(hub_labels *result, const corner_graph *graph, size_t corner, const draft *draft,
                        uint32_t *arc_toward) {
    uint32_t first = graph->first_arc[2 * corner], end = graph->first_arc[2 * corner + 2];
    uint32_t *cursor = result->first_label + 1;
    for (uint32_t i = first; i < end; i++)
        arc_toward[graph->arcs[i].to / 2] = i;
    for (size_t i = 0; i < draft->count; i++)
        if (draft->items[i].toward != NO_INDEX)
            cursor[arc_toward[draft->items[i].toward]]++;
    for (uint32_t i = first; i < end; i++) {
        uint32_t count = cursor[i];
        cursor[i] = result->label_count;
        result->label_count += count;
    }
    for (size_t i = 0; i < draft->count; i++) {
        draft_label made = draft->items[i];
        if (made.toward != NO_INDEX)
            result->labels[cursor[arc_toward[made.toward]]++] = (label){made.hub, (float)made.distance};
    }
}

static bool file_all(const labelling *labelling, arena *memory, arena *scratch) {
    const corner_graph *graph = labelling->network.graph;
    hub_labels *result = labelling->result;
    uint32_t *arc_toward = arena_new(scratch, uint32_t, graph->corner_count);
    result->first_label = arena_zeroed(memory, uint32_t, (size_t)graph->arc_count + 1);
    result->labels = arena_new(memory, label, labelling->label_count);
    if (!arc_toward || !result->first_label || !result->labels)
        return false;
    for (size_t corner = 0; corner < graph->corner_count; corner++)
        file_labels(result, graph, corner, &labelling->network.drafts[corner], arc_toward);
    result->complete = 1;
    return true;
}

static bool label_all(labelling *labelling, const corner_graph *graph, arena *memory, arena *scratch) {
    uint32_t count = graph->corner_count;
    labelling->result->rank_of = arena_new(memory, uint32_t, count);
    if (!labelling->result->rank_of || !hub_network_make(&labelling->network, graph, scratch) ||
        !hub_search_make(&labelling->search, &labelling->network, scratch) ||
        !forest_make(&labelling->forest, count, scratch) ||
        !array_reserve(scratch, &labelling->unranked, count))
        return false;
    for (uint32_t corner = 0; corner < count; corner++) {
        labelling->result->rank_of[corner] = NO_INDEX;
        labelling->unranked.items[labelling->unranked.count++] = corner;
    }
    while (labelling->unranked.count > 0 && has_room(labelling))
        if (!run_round(labelling))
            return false;
    return !has_room(labelling) || file_all(labelling, memory, scratch);
}

bool hub_labels_build(hub_labels *labels, const corner_graph *graph, size_t most_labels, float from, float to,
                      arena *memory) {
    *labels = (hub_labels){0};
    arena scratch = arena_make(memory->budget);
    labelling labelling = {
        .result = labels, .most_labels = most_labels, .budget = memory->budget, .from = from, .to = to};
    bool built = label_all(&labelling, graph, memory, &scratch);
    const draft *drafts = labelling.network.drafts;
    for (size_t i = 0; drafts && i < graph->corner_count; i++)
        allowance_free(memory->charged, drafts[i].items, drafts[i].capacity * sizeof(draft_label));
    arena_free(&scratch);
    return built;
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
