/* Makes hub labels: picks hubs in turn, and labels the tree of each. */
#include "base/parallel.h"
#include "base/random.h"
#include "planners/visibility/hub_ranking.h"

#include <string.h>

/* Each round samples this many tree nodes for each corner. */
enum { SAMPLE_NODES = 12 };

/* Trees are grown in batches, on any threads, from the same labels; so the result does not depend on the
 * threads. Hubs of one batch prune each other less, which is why the first batches are small. */
enum { LARGEST_BATCH = 256, HUBS_FOR_EACH_IN_A_BATCH = 48, SAMPLES_IN_A_BATCH = 8 };

typedef struct {
    hub_labels *result;
    hub_network network;
    forest forest;
    index_array unranked;
    uint32_t ranked;
    size_t label_count, most_labels;
    double first_tree,
        latest_tree; /* the mean size of a sampled tree: in the first round, and in the latest */
    rng rng;
    budget *budget;
    float from, to;
    crew crew;
    hub_search searches[PARALLEL_MOST_THREADS]; /* one for each of the crew's arenas */
    branch_array grown[PARALLEL_MOST_THREADS];  /* the batch's trees, by the same */
    const uint32_t *roots;                      /* of the batch */
    struct {
        size_t grower, first, count;
    } trees[LARGEST_BATCH];
} labelling;

static bool grow_tree(void *context, size_t index, arena *kept, arena *scratch) {
    (void)scratch;
    labelling *labelling = context;
    size_t grower = (size_t)(kept - labelling->crew.kept);
    hub_search *search = &labelling->searches[grower];
    branch_array *grown = &labelling->grown[grower];
    if ((!search->network && !hub_search_make(search, &labelling->network, kept)) ||
        !hub_search_run(search, labelling->roots[index]) || !array_reserve(kept, grown, search->tree.count))
        return false;
    labelling->trees[index].grower = grower;
    labelling->trees[index].first = grown->count;
    labelling->trees[index].count = search->tree.count;
    memcpy(grown->items + grown->count, search->tree.items, search->tree.count * sizeof(branch));
    grown->count += search->tree.count;
    return true;
}

static bool grow_trees(labelling *labelling, const uint32_t *roots, size_t count) {
    for (size_t i = 0; i < PARALLEL_MOST_THREADS; i++)
        labelling->grown[i].count = 0;
    labelling->roots = roots;
    return parallel_for(&labelling->crew, labelling->budget, count, grow_tree, labelling);
}

static branch_array tree_of(const labelling *labelling, size_t index) {
    return (branch_array){labelling->grown[labelling->trees[index].grower].items +
                              labelling->trees[index].first,
                          labelling->trees[index].count};
}

static bool add_label(labelling *labelling, uint32_t corner, uint32_t hub, label_detail detail) {
    draft *draft = &labelling->network.drafts[corner];
    if (draft->count == draft->capacity) {
        uint32_t capacity = draft->capacity + draft->capacity / 3 + 8;
        label *grown =
            budget_resize(labelling->budget, draft->labels, (size_t)draft->capacity * DRAFT_LABEL_SIZE,
                          (size_t)capacity * DRAFT_LABEL_SIZE);
        if (!grown)
            return false;
        memmove(grown + capacity, grown + draft->capacity, draft->count * sizeof detail);
        draft->labels = grown;
        draft->capacity = capacity;
    }
    draft->labels[draft->count] = (label){hub, (float)detail.distance};
    draft_details(draft)[draft->count++] = detail;
    return true;
}

/* What lies beyond an earlier hub of the same batch is covered by that hub. */
static bool label_tree(labelling *labelling, branch_array tree) {
    uint32_t *rank_of = labelling->result->rank_of,
             rank = rank_of[tree.items[0].corner] = labelling->ranked++;
    for (branch *branch = tree.items; branch < tree.items + tree.count; branch++) {
        uint32_t toward = branch->parent == NO_INDEX ? NO_INDEX : tree.items[branch->parent].corner;
        if (branch->parent != NO_INDEX && (toward == NO_INDEX || rank_of[branch->corner] != NO_INDEX)) {
            branch->corner = NO_INDEX;
            continue;
        }
        if (!add_label(labelling, branch->corner, rank, (label_detail){branch->distance, toward}))
            return false;
        labelling->label_count += toward != NO_INDEX;
    }
    return true;
}

static bool make_hubs(labelling *labelling, const uint32_t *corners, size_t count) {
    if (!grow_trees(labelling, corners, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!label_tree(labelling, tree_of(labelling, i)))
            return false;
    /* The first hubs take most of the time, so progress follows the rank's square root. */
    double share = greater(sqrt((double)labelling->ranked / labelling->network.graph->corner_count),
                           (double)labelling->label_count / (double)(labelling->most_labels + 1));
    budget_report(labelling->budget, labelling->from, labelling->to, (size_t)(share * 1000), 1000);
    return true;
}

static size_t batch_of(size_t wanted, size_t left) {
    wanted = wanted < LARGEST_BATCH ? wanted : LARGEST_BATCH;
    return wanted < left ? wanted : left;
}

static bool sample_trees(labelling *labelling) {
    index_array *roots = &labelling->unranked;
    for (uint32_t i = 0; i < roots->count; i++) {
        uint32_t pick = rng_below(&labelling->rng, i + 1), root = roots->items[pick];
        roots->items[pick] = roots->items[i];
        roots->items[i] = root;
    }
    forest_clear(&labelling->forest);
    size_t done = 0;
    for (size_t count; done < roots->count && labelling->forest.live < SAMPLE_NODES * roots->count;
         done += count) {
        count = batch_of(SAMPLES_IN_A_BATCH + done / 8, roots->count - done);
        if (!grow_trees(labelling, roots->items + done, count))
            return false;
        for (size_t i = 0; i < count; i++)
            if (!forest_add(&labelling->forest, tree_of(labelling, i).items, tree_of(labelling, i).count))
                return false;
    }
    labelling->latest_tree = (double)labelling->forest.live / (double)done;
    labelling->first_tree = labelling->ranked == 0 ? labelling->latest_tree : labelling->first_tree;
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

/* Later hubs cover fewer paths for each label than earlier ones, and half as many is a hopeful guess.
 * So what the first hubs have covered tells early that the labels will not fit. */
static bool has_room(const labelling *labelling) {
    double uncovered = lesser(1, labelling->latest_tree / labelling->first_tree);
    return (double)labelling->label_count * (1 + 2 * uncovered / (1.05 - uncovered)) <=
           (double)labelling->most_labels;
}

/* Takes hubs until the sample is too thin to trust. Once no path is left, order no longer matters. */
static bool take_hubs(labelling *labelling) {
    const index_array *unranked = &labelling->unranked;
    bool all_covered = labelling->forest.best.count == 0;
    for (size_t done = 0; all_covered && done < unranked->count; done += LARGEST_BATCH)
        if (!make_hubs(labelling, unranked->items + done, batch_of(LARGEST_BATCH, unranked->count - done)))
            return false;
    for (size_t enough = labelling->forest.live / 2, count = 1;
         count > 0 && labelling->forest.live > enough && labelling->label_count <= labelling->most_labels;) {
        uint32_t corners[LARGEST_BATCH];
        size_t wanted = batch_of(2 + labelling->ranked / HUBS_FOR_EACH_IN_A_BATCH, unranked->count);
        for (count = 0; count < wanted && forest_take(&labelling->forest, &corners[count]) &&
                        corners[count] != NO_INDEX;)
            count++;
        if (!budget_ok(labelling->budget) || !make_hubs(labelling, corners, count))
            return false;
    }
    drop_ranked(labelling);
    return true;
}

static bool label_all(labelling *labelling, const corner_graph *graph, arena *memory, arena *scratch) {
    uint32_t count = graph->corner_count;
    labelling->result->rank_of = arena_new(memory, uint32_t, count);
    if (!labelling->result->rank_of ||
        !hub_network_make(&labelling->network, graph, labelling->result->rank_of, scratch) ||
        !forest_make(&labelling->forest, count, scratch) ||
        !array_reserve(scratch, &labelling->unranked, count))
        return false;
    for (uint32_t corner = 0; corner < count; corner++) {
        labelling->result->rank_of[corner] = NO_INDEX;
        labelling->unranked.items[labelling->unranked.count++] = corner;
    }
    while (labelling->unranked.count > 0 && labelling->most_labels > 0) {
        if (!sample_trees(labelling))
            return false;
        if (!has_room(labelling))
            return true;
        if (!take_hubs(labelling))
            return false;
    }
    return labelling->unranked.count > 0 ||
           hub_labels_file(labelling->result, &labelling->network, labelling->label_count, memory, scratch);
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
        allowance_free(memory->charged, drafts[i].labels, (size_t)drafts[i].capacity * DRAFT_LABEL_SIZE);
    crew_free(&labelling.crew);
    arena_free(&scratch);
    return built;
}
