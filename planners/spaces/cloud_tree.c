#include "planners/spaces/cloud_tree.h"

size_t key_width(const metric *metric) {
    size_t width = 0;
    for (size_t i = 0; i < metric->term_count; i++)
        width += term_width(metric->terms[i].type);
    return width;
}

/* A quaternion and its opposite are one orientation, so keys keep to half of the sphere. */
void key_make(const metric *metric, vec3 origin, const double *state, float *key) {
    const double from[] = {origin.x, origin.y, origin.z, 0};
    for (const metric_term *term = metric->terms; term < metric->terms + metric->term_count; term++) {
        const double *own = state + term->first;
        double sign = term->type == TERM_QUATERNION && own[3] < 0 ? -1 : 1;
        for (size_t i = 0; i < term_width(term->type); i++)
            *key++ = (float)(term->type <= TERM_SPACE ? own[i] - from[i] : sign * own[i]);
    }
}

typedef struct {
    float value;
    uint32_t index;
} ranked;

typedef struct {
    size_t width;
    const float *keys;
    budget *budget;
    float weights[MOST_KEY_WIDTH];
} sorter;

/* Leaves the `rank` least in front. */
static void select_least(ranked *items, ptrdiff_t count, ptrdiff_t rank) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        float a = items[low].value, b = items[(low + high) / 2].value, c = items[high].value;
        float pivot = (a < b) != (a < c) ? a : (b < a) != (b < c) ? b : c;
        ptrdiff_t below = low, equal;
        for (ptrdiff_t i = low; i <= high; i++) {
            ranked item = items[i];
            items[i] = items[below];
            items[below] = item;
            below += item.value < pivot;
        }
        equal = below;
        for (ptrdiff_t i = low; below == low && i <= high; i++) {
            ranked item = items[i];
            items[i] = items[equal];
            items[equal] = item;
            equal += item.value <= pivot;
        }
        if (rank >= below && rank <= equal)
            return;
        *(rank < below ? &high : &low) = rank < below ? below - 1 : equal;
    }
}

/* Judged by a few of the items, evenly spaced. */
static size_t widest_number(const sorter *sorter, const ranked *items, size_t count) {
    size_t widest = 0;
    float most = -1;
    for (size_t number = 0; number < sorter->width; number++) {
        float low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i += 1 + count / 24) {
            float value = sorter->keys[items[i].index * sorter->width + number];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        widest = (high - low) * sorter->weights[number] > most ? number : widest;
        most = fmaxf(most, (high - low) * sorter->weights[number]);
    }
    return widest;
}

/* Splits at powers of two, so that every aligned run of 8, 64, ... items is one cell. If the budget stops, so
 * does this: the tree is then slow to search, and still right. */
static void sort_into_cells(const sorter *sorter, ranked *items, size_t count) {
    while (count > LANES && (count < 4096 ? !budget_stopped(sorter->budget) : budget_ok(sorter->budget))) {
        size_t half = (size_t)1 << (63 - __builtin_clzll(count - 1)),
               number = widest_number(sorter, items, count);
        for (size_t i = 0; i < count; i++)
            items[i].value = sorter->keys[items[i].index * sorter->width + number];
        select_least(items, (ptrdiff_t)count, (ptrdiff_t)half);
        sort_into_cells(sorter, items + half, count - half);
        count = half;
    }
}

/* Lanes with no state repeat the first one's key, and have no index. */
static void set_leaf(lanes *leaves, size_t width, size_t slot, const float *key, uint32_t index) {
    lanes *leaf = leaves + slot / LANES * (width + 1);
    lane_mask indices = slot % LANES ? (lane_mask)leaf[width] : (lane_mask){-1, -1, -1, -1, -1, -1, -1, -1};
    for (size_t number = 0; number < width; number++) {
        if (slot % LANES == 0)
            leaf[number] = lanes_of(key[number]);
        leaf[number][slot % LANES] = key[number];
    }
    indices[slot % LANES] = (int32_t)index;
    leaf[width] = (lanes)indices;
}

/* Lanes with no child repeat the first one's box. */
static void set_child(lanes *nodes, size_t width, size_t slot, const lanes *child, bool child_is_leaf) {
    lanes *node = nodes + slot / LANES * 2 * width;
    for (size_t number = 0; number < width; number++) {
        float low = INFINITY, high = -INFINITY;
        for (size_t lane = 0; lane < LANES; lane++) {
            float center = child[number][lane], half = child_is_leaf ? 0 : child[width + number][lane];
            low = center - half < low ? center - half : low;
            high = center + half > high ? center + half : high;
        }
        for (size_t lane = slot % LANES; lane < (slot % LANES ? slot % LANES + 1 : LANES); lane++) {
            node[number][lane] = (low + high) / 2;
            node[width + number][lane] = (high - low) / 2 + 2e-7F * (fabsf(low) + fabsf(high));
        }
    }
}

static bool lay_out(cloud_tree *tree, cloud_keys *keys, size_t width, arena *arena) {
    tree->levels = 0;
    for (size_t below = tree->count; tree->levels == 0 || below > 1; tree->levels++) {
        below = (below + LANES - 1) / LANES;
        tree->level_start[tree->levels + 1] =
            tree->level_start[tree->levels] + below * (tree->levels == 0 ? width + 1 : 2 * width);
    }
    size_t size = tree->level_start[tree->levels] - tree->level_start[0];
    keys->blocks.count = tree->level_start[0];
    if (!array_reserve(arena, &keys->blocks, size))
        return false;
    keys->blocks.count += size;
    return true;
}

static void fill(const cloud_tree *tree, lanes *blocks, const sorter *sorter, const ranked *order) {
    size_t width = sorter->width, below = tree->count;
    for (size_t i = 0; i < tree->count; i++)
        set_leaf(blocks + tree->level_start[0], width, i, sorter->keys + order[i].index * width,
                 tree->first + order[i].index);
    for (size_t level = 1; level < tree->levels; level++) {
        below = (below + LANES - 1) / LANES;
        for (size_t i = 0; i < below; i++)
            set_child(blocks + tree->level_start[level], width, i,
                      blocks + tree->level_start[level - 1] + i * (level == 1 ? width + 1 : 2 * width),
                      level == 1);
    }
}

bool cloud_tree_pack(cloud_tree *tree, cloud_keys *keys, const space *space, const double *states,
                     arena *arena) {
    const metric *metric = &space->metric;
    sorter sorter = {.budget = arena->budget};
    for (const metric_term *term = metric->terms; term < metric->terms + metric->term_count; term++)
        for (size_t i = 0; i < term_width(term->type); i++)
            sorter.weights[sorter.width++] =
                (float)(term->type == TERM_QUATERNION ? 2 * term->weight : term->weight);
    if (!lay_out(tree, keys, sorter.width, arena))
        return false;
    arena_mark mark = arena_here(arena);
    float *numbers = arena_new(arena, float, tree->count *sorter.width);
    ranked *order = arena_new(arena, ranked, tree->count);
    if (!numbers || !order)
        return false;
    for (uint32_t i = 0; i < tree->count; i++) {
        key_make(metric, keys->origin, states + (tree->first + i) * space->stride,
                 numbers + i * sorter.width);
        order[i].index = i;
    }
    sorter.keys = numbers;
    sort_into_cells(&sorter, order, tree->count);
    fill(tree, keys->blocks.items, &sorter, order);
    arena_rewind(arena, mark);
    return true;
}

bool cloud_tree_append(cloud_tree *tree, cloud_keys *keys, const space *space, const double *states,
                       arena *arena) {
    size_t width = key_width(&space->metric), size = tree->count % LANES == 0 ? width + 1 : 0;
    uint32_t index = tree->first + tree->count;
    float key[MOST_KEY_WIDTH] = {0};
    if (!array_reserve(arena, &keys->blocks, size))
        return false;
    tree->level_start[1] = keys->blocks.count += size;
    key_make(&space->metric, keys->origin, states + index * space->stride, key);
    set_leaf(keys->blocks.items + tree->level_start[0], width, tree->count++, key, index);
    return true;
}
