#include "base/sort.h"
#include "planners/spaces/cloud.h"

/* A short list is kept in order. A longer one is sorted when it is twice too long, and at the end. */
enum { MOST_KEPT_IN_ORDER = 128 };

typedef struct {
    const cloud *cloud;
    const space *space;
    const double *state;
    neighbourhood wanted;
    size_t width;
    float key[MOST_KEY_WIDTH];
    float limit; /* only what is nearer than this is of use */
    neighbour_array *found;
    arena *arena;
} finder;

/* The angle between two orientations whose quaternions are a chord apart: 4 asin(chord / 2), to 2e-6. */
LANES_INLINE lanes angle_of_chord(lanes square) {
    static const float series[] = {0.078919346F, -0.023354849F, 0.044035952F,
                                   0.04289487F,  0.075079742F,  0.16666608F};
    lanes s = square / 4, sum = lanes_of(series[0]);
#pragma GCC unroll 8
    for (size_t i = 1; i < COUNT_OF(series); i++)
        sum = sum * s + series[i];
    return 2 * lanes_sqrt(square) * (1 + s * sum);
}

/* `halves` is NULL for points. */
LANES_INLINE lanes square_gap(const lanes *centers, const lanes *halves, const float *key, size_t count,
                              float sign) {
    lanes square = lanes_of(0);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        lanes gap = centers[i] - sign * key[i];
        gap = halves ? lanes_max(lanes_abs(gap) - halves[i], lanes_of(0)) : gap;
        square += gap * gap;
    }
    return square;
}

/* To eight states, or to the nearest points of eight boxes. */
LANES_INLINE lanes distances(const finder *finder, const lanes *block, bool boxes) {
    const metric *metric = &finder->space->metric;
    const float *key = finder->key;
    lanes sum = lanes_of(0);
    for (const metric_term *term = metric->terms; term < metric->terms + metric->term_count; term++) {
        const lanes *halves = boxes ? block + finder->width : NULL;
        lanes own;
        if (term->type == TERM_PLANE) {
            own = lanes_sqrt(square_gap(block, halves, key, 2, 1));
        } else if (term->type == TERM_SPACE) {
            own = lanes_sqrt(square_gap(block, halves, key, 3, 1));
        } else if (term->type == TERM_ANGLE) {
            own = lanes_abs(*block - *key);
            own = lanes_max(lanes_min(own, (float)(2 * M_PI) - own) - (boxes ? *halves : lanes_of(0)),
                            lanes_of(0));
        } else {
            own = angle_of_chord(
                lanes_min(square_gap(block, halves, key, 4, 1), square_gap(block, halves, key, 4, -1)));
        }
        sum += own * (float)term->weight;
        block += term_width(term->type);
        key += term_width(term->type);
    }
    return sum;
}

static bool sort_found(finder *finder) {
    neighbour_array *found = finder->found;
    arena_mark mark = arena_here(finder->arena);
    keyed *order = arena_new(finder->arena, keyed, found->count);
    for (size_t i = 0; order && i < found->count; i++) {
        uint32_t bits;
        memcpy(&bits, &found->items[i].distance, sizeof bits);
        order[i] = (keyed){bits, found->items[i].index};
    }
    if (!order || !sort_keyed(order, found->count, finder->arena))
        return false;
    found->count = found->count < finder->wanted.most ? found->count : finder->wanted.most;
    for (size_t i = 0; i < found->count; i++) {
        found->items[i].index = order[i].item;
        memcpy(&found->items[i].distance, &(uint32_t){(uint32_t)order[i].key}, sizeof(float));
    }
    arena_rewind(finder->arena, mark);
    if (found->count == finder->wanted.most)
        finder->limit = found->items[found->count - 1].distance;
    return true;
}

static float true_distance(const finder *finder, uint32_t index) {
    const double *other = cloud_state(finder->cloud, index);
    return (float)(finder->wanted.arriving ? space_distance(finder->space, other, finder->state)
                                           : space_distance(finder->space, finder->state, other));
}

LANES_INLINE bool offer(finder *finder, neighbour next) {
    neighbour_array *found = finder->found;
    if (next.index >= finder->wanted.below || next.distance >= finder->limit ||
        (!finder->wanted.by_bound && (next.distance = true_distance(finder, next.index)) >= finder->limit))
        return true;
    if (finder->wanted.most > MOST_KEPT_IN_ORDER)
        return array_push(finder->arena, found, next) &&
               (found->count / 2 < finder->wanted.most || sort_found(finder));
    size_t at = found->count < finder->wanted.most ? found->count++ : found->count - 1;
    for (; at > 0 && found->items[at - 1].distance > next.distance; at--)
        found->items[at] = found->items[at - 1];
    found->items[at] = next;
    if (found->count == finder->wanted.most)
        finder->limit = found->items[found->count - 1].distance;
    return true;
}

LANES_INLINE bool scan_leaf(finder *finder, const lanes *leaf) {
    lanes away = distances(finder, leaf, false);
    for (unsigned near = lanes_below(away, lanes_of(finder->limit)); near; near &= near - 1) {
        int lane = __builtin_ctz(near);
        if (!offer(finder, (neighbour){(uint32_t)((lane_mask)leaf[finder->width])[lane], away[lane]}))
            return false;
    }
    return true;
}

typedef struct {
    float away;
    uint32_t level, index;
} cell;

/* Pushes the children that may hold something of use, so that the nearest is on top. */
LANES_INLINE cell *open_node(const finder *finder, const cloud_tree *tree, cell node, cell *top) {
    const lanes *block =
        finder->cloud->keys.blocks.items + tree->level_start[node.level] + 2 * finder->width * node.index;
    lanes away = distances(finder, block, true);
    size_t children = (((size_t)tree->count - 1) >> 3 * node.level) + 1 - (size_t)LANES * node.index;
    unsigned near =
        lanes_below(away, lanes_of(finder->limit)) & (children < LANES ? (1U << children) - 1 : ALL_LANES);
    cell *nearest = top;
    for (; near; near &= near - 1) {
        uint32_t lane = (uint32_t)__builtin_ctz(near);
        *top = (cell){away[lane], node.level - 1, LANES * node.index + lane};
        nearest = top->away < nearest->away ? top : nearest;
        top++;
    }
    if (nearest < top) {
        cell swapped = *nearest;
        *nearest = top[-1];
        top[-1] = swapped;
    }
    return top;
}

LANES_INLINE bool search_tree_lanes(finder *finder, const cloud_tree *tree) {
    const lanes *leaves = finder->cloud->keys.blocks.items + tree->level_start[0];
    cell stack[LANES * CLOUD_TREE_DEPTH], *top = stack;
    for (size_t i = 0; tree->levels == 1 && i * LANES < tree->count; i++)
        if (!scan_leaf(finder, leaves + i * (finder->width + 1)))
            return false;
    if (tree->levels > 1)
        *top++ = (cell){0, tree->levels - 1, 0};
    while (top > stack) {
        cell next = *--top;
        if (next.away >= finder->limit)
            continue;
        if (next.level > 0)
            top = open_node(finder, tree, next, top);
        else if (!scan_leaf(finder, leaves + next.index * (finder->width + 1)))
            return false;
    }
    return true;
}

LANES_KERNEL(bool, search_tree, (finder * finder, const cloud_tree *tree), (finder, tree))

bool cloud_find(const cloud *cloud, const space *space, const double *state, neighbourhood wanted,
                neighbour_array *found, arena *arena) {
    wanted.below = wanted.below ? wanted.below : cloud->count;
    wanted.most = wanted.most ? wanted.most : SIZE_MAX;
    wanted.by_bound |= space->metric.exact;
    finder finder;
    finder.cloud = cloud;
    finder.space = space;
    finder.state = state;
    finder.wanted = wanted;
    finder.width = key_width(&space->metric);
    finder.limit = wanted.radius > 0 ? (float)wanted.radius : INFINITY;
    finder.found = found;
    finder.arena = arena;
    key_make(&space->metric, cloud->keys.origin, state, finder.key);
    found->count = 0;
    bool searched = wanted.most > MOST_KEPT_IN_ORDER || array_reserve(arena, found, wanted.most);
    for (size_t i = 0; searched && i < cloud->tree_count; i++)
        searched = search_tree(&finder, &cloud->trees[i]);
    return searched && (wanted.most <= MOST_KEPT_IN_ORDER ||
                        (wanted.unordered && found->count <= wanted.most) || sort_found(&finder));
}

neighbour cloud_nearest(const cloud *cloud, const space *space, const double *state, neighbourhood wanted) {
    neighbour nearest = {NO_INDEX, INFINITY};
    wanted.most = 1;
    cloud_find(cloud, space, state, wanted, &(neighbour_array){&nearest, 0, 1}, NULL);
    return nearest;
}
