#include "geometry/voronoi/disc_search.h"

typedef int32_t int4 __attribute__((vector_size(16)));

/* Several roundings to single precision, as a share of the numbers rounded. */
#define PADDING 6e-7

typedef struct {
    const box_tree *tree;
    float focus_x, focus_y;
    disc *range;
    disc_visitor *visit;
    void *context;
} search;

static inline float4 excess(float4 offset, float4 half) {
    float4 over = (float4)((int4)offset & INT32_MAX) - half;
    return (float4)((int4)over & (over > 0));
}

/* The squares of the distances from a point to four of a node's boxes. */
static inline float4 gaps_to(const box_node *node, unsigned group, float x, float y) {
    float4 dx = excess(node->x[group] - x, node->half_x[group]);
    float4 dy = excess(node->y[group] - y, node->half_y[group]);
    return dx * dx + dy * dy;
}

static inline uint32_t children_met(const search *search, const box_node *node) {
    vec2 center = vec_sub(search->range->center, search->tree->origin);
    double radius = search->range->radius;
    float reach = (float)lesser(radius + PADDING * (radius + fabs(center.x) + fabs(center.y)), 1e18);
    int4 bits =
        ((gaps_to(node, 0, (float)center.x, (float)center.y) <= reach * reach) & (int4){1, 2, 4, 8}) |
        ((gaps_to(node, 1, (float)center.x, (float)center.y) <= reach * reach) & (int4){16, 32, 64, 128});
    return (uint32_t)(bits[0] | bits[1] | bits[2] | bits[3]);
}

static inline uint32_t nearest_child(const float4 gaps[2], uint32_t pending) {
    uint32_t nearest = (uint32_t)__builtin_ctz(pending);
    for (uint32_t rest = pending & (pending - 1); rest; rest &= rest - 1) {
        uint32_t child = (uint32_t)__builtin_ctz(rest);
        nearest = gaps[child / 4][child % 4] < gaps[nearest / 4][nearest % 4] ? child : nearest;
    }
    return nearest;
}

static void descend(const search *search, uint32_t level, uint32_t index) {
    const box_node *node = &search->tree->nodes[search->tree->first_node[level] + index];
    uint32_t pending = children_met(search, node);
    if (!pending)
        return;
    const float4 gaps[] = {gaps_to(node, 0, search->focus_x, search->focus_y),
                           gaps_to(node, 1, search->focus_x, search->focus_y)};
    while (pending) {
        uint32_t child = nearest_child(gaps, pending);
        double radius = search->range->radius;
        if (level == 0)
            search->visit(search->context, search->tree->items[8 * index + child], search->range);
        else
            descend(search, level - 1, 8 * index + child);
        pending &= ~(1U << child);
        if (pending && search->range->radius != radius)
            pending &= children_met(search, node);
    }
}

void disc_search(const box_tree *tree, vec2 focus, disc *range, disc_visitor *visit, void *context) {
    focus = vec_sub(focus, tree->origin);
    if (tree->count > 0)
        descend(&(search){tree, (float)focus.x, (float)focus.y, range, visit, context}, tree->levels - 1, 0);
}
