#include "geometry/box_tree.h"

#include "base/sort.h"
#include "geometry/grid.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef int32_t int4 __attribute__((vector_size(16)));

/* Several roundings to single precision, as a share of the numbers rounded. */
#define PADDING 6e-7

static void set_child(box_node *node, size_t child, box2 box, vec2 origin) {
    vec2 center = vec_sub(box_center(box), origin), half = vec_scale(box_size(box), 0.5);
    double padding = PADDING * (fabs(center.x) + fabs(center.y) + half.x + half.y) +
                     1e-15 * (fabs(origin.x) + fabs(origin.y));
    size_t lane = child % 4, group = child / 4;
    node->x[group][lane] = (float)center.x;
    node->y[group][lane] = (float)center.y;
    node->half_x[group][lane] = (float)(half.x + padding);
    node->half_y[group][lane] = (float)(half.y + padding);
}

/* Fills a level's nodes from `boxes`, and leaves the nodes' own boxes at the front of that array. */
static void pack_level(box_node *nodes, box2 *boxes, size_t count, vec2 origin) {
    const float4 absent = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    for (size_t first = 0; first < count; first += 8) {
        box_node *node = &nodes[first / 8];
        *node = (box_node){.half_x = {absent, absent}};
        box2 all = BOX_EMPTY;
        for (size_t i = first; i < first + 8 && i < count; i++) {
            set_child(node, i - first, boxes[i], origin);
            all = box_union(all, boxes[i]);
        }
        boxes[first / 8] = all;
    }
}

static bool order_items(box_tree *tree, const box2 *boxes, box2 focus, box2 *ordered, arena *scratch) {
    keyed *order = arena_new(scratch, keyed, tree->count);
    if (!order)
        return false;
    vec2 size = box_size(focus);
    double scale = GRID_HALF / greater(greater(size.x, size.y), 1e-30);
    for (uint32_t i = 0; i < tree->count; i++) {
        point center = point_near(vec_scale(vec_sub(box_center(boxes[i]), focus.min), scale));
        order[i] = (keyed){point_hilbert(center) >> 18, i};
    }
    if (!sort_keyed(order, tree->count, scratch))
        return false;
    for (uint32_t i = 0; i < tree->count; i++) {
        tree->items[i] = order[i].item;
        ordered[i] = boxes[order[i].item];
    }
    return true;
}

bool box_tree_build(box_tree *tree, const box2 *boxes, size_t count, box2 focus, arena *arena) {
    *tree = (box_tree){.origin = box_center(focus), .count = (uint32_t)count};
    for (size_t below = count; below > 1 || (below == 1 && tree->levels == 0); tree->levels++) {
        below = (below + 7) / 8;
        tree->first_node[tree->levels + 1] = tree->first_node[tree->levels] + (uint32_t)below;
    }
    tree->nodes = arena_new(arena, box_node, tree->first_node[tree->levels]);
    tree->items = arena_new(arena, uint32_t, count);
    arena_mark mark = arena_here(arena);
    box2 *ordered = arena_new(arena, box2, count);
    if (!tree->nodes || !tree->items || !ordered || !order_items(tree, boxes, focus, ordered, arena))
        return false;
    for (uint32_t level = 0; level < tree->levels; level++, count = (count + 7) / 8)
        pack_level(tree->nodes + tree->first_node[level], ordered, count, tree->origin);
    arena_rewind(arena, mark);
    return true;
}

void box_tree_archive(archive *archive, box_tree *tree) {
    archive_value(archive, tree->origin);
    archive_value(archive, tree->count);
    archive_value(archive, tree->levels);
    archive_value(archive, tree->first_node);
    archive_array(archive, tree->nodes, tree->first_node[tree->levels % BOX_TREE_DEPTH]);
    archive_array(archive, tree->items, tree->count);
}

static inline float4 magnitude(float4 v) {
    return (float4)((int4)v & INT32_MAX);
}

static inline uint32_t lane_bits(int4 lanes) {
#ifdef __SSE__
    return (uint32_t)_mm_movemask_ps((__m128)lanes);
#else
    return (uint32_t)((lanes[0] & 1) | (lanes[1] & 2) | (lanes[2] & 4) | (lanes[3] & 8));
#endif
}

/* A box misses the sweep if x, y or the normal of the motion separates them. */
static inline uint32_t children_met(const box_search *search, const box_node *node) {
    uint32_t met = 0;
    for (unsigned group = 0; group < 2; group++) {
        float4 x = node->x[group] - search->x, y = node->y[group] - search->y;
        float4 half_x = node->half_x[group], half_y = node->half_y[group];
        float4 width = half_x * fabsf(search->dy) + half_y * fabsf(search->dx) + search->across;
        met |=
            lane_bits((magnitude(x) <= half_x + search->span_x) & (magnitude(y) <= half_y + search->span_y) &
                      (magnitude(x * search->dy - y * search->dx) <= width))
            << 4 * group;
    }
    return met;
}

void box_search_start(box_search *search, const box_tree *tree, vec2 a, vec2 b, vec2 reach) {
    vec2 half = vec_scale(vec_sub(b, a), 0.5), middle = vec_add(vec_sub(a, tree->origin), half);
    double padding =
        PADDING * (fabs(middle.x) + fabs(middle.y) + fabs(half.x) + fabs(half.y) + reach.x + reach.y);
    reach = vec_add(reach, (vec2){padding, padding});
    search->tree = tree;
    search->x = (float)middle.x;
    search->y = (float)middle.y;
    search->dx = (float)half.x;
    search->dy = (float)half.y;
    search->span_x = (float)(fabs(half.x) + reach.x);
    search->span_y = (float)(fabs(half.y) + reach.y);
    search->across = (float)(reach.x * fabs(half.y) + reach.y * fabs(half.x));
    /* The search starts above the root, at a node whose only child is the root. */
    search->level = tree->levels;
    search->node[tree->levels] = 0;
    search->pending[tree->levels] = tree->count > 0;
}

uint32_t box_search_next(box_search *search) {
    const box_tree *tree = search->tree;
    uint32_t level = search->level, pending = search->pending[level];
    for (;;) {
        while (pending == 0) {
            if (level == tree->levels) {
                search->pending[search->level = level] = 0;
                return NO_INDEX;
            }
            pending = search->pending[++level];
        }
        uint32_t child = 8 * search->node[level] + (uint32_t)__builtin_ctz(pending);
        search->pending[level] = pending & (pending - 1);
        if (level == 0) {
            search->level = 0;
            return tree->items[child];
        }
        search->node[--level] = child;
        pending = children_met(search, &tree->nodes[tree->first_node[level] + child]);
    }
}
