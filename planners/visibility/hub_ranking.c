#include "planners/visibility/hub_ranking.h"

#include <string.h>

struct forest_node {
    uint32_t corner, parent, child, sibling;
    uint32_t older; /* the same corner's node in an earlier tree */
    uint32_t size;  /* of the live subtree; 0 once covered */
};

bool forest_make(forest *result, size_t corner_count, arena *arena) {
    *result = (forest){.newest = arena_new(arena, uint32_t, corner_count),
                       .paths = arena_new(arena, uint64_t, corner_count),
                       .present = arena_new(arena, uint32_t, corner_count),
                       .corner_count = corner_count,
                       .arena = arena};
    return result->newest && result->paths && result->present &&
           array_reserve(arena, &result->stack, corner_count);
}

void forest_clear(forest *forest) {
    forest->nodes.count = forest->best.count = forest->live = 0;
    memset(forest->newest, 0xff, forest->corner_count * sizeof *forest->newest);
    memset(forest->paths, 0, forest->corner_count * sizeof *forest->paths);
    memset(forest->present, 0, forest->corner_count * sizeof *forest->present);
}

/* A root earns nothing from its own tree: that it was sampled says nothing of its worth. */
bool forest_add(forest *forest, const branch *tree, size_t count) {
    if (!array_reserve(forest->arena, &forest->nodes, count))
        return false;
    forest_node *nodes = forest->nodes.items;
    uint32_t base = (uint32_t)forest->nodes.count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t corner = tree[i].corner, parent = i > 0 ? base + tree[i].parent : NO_INDEX;
        nodes[base + i] = (forest_node){corner, parent, NO_INDEX, NO_INDEX, forest->newest[corner], 1};
        forest->newest[corner] = base + i;
    }
    for (uint32_t i = base + (uint32_t)count - 1; i > base; i--) {
        forest_node *parent = &nodes[nodes[i].parent];
        parent->size += nodes[i].size;
        nodes[i].sibling = parent->child;
        parent->child = i;
        forest->paths[nodes[i].corner] += nodes[i].size;
        forest->present[nodes[i].corner]++;
    }
    forest->nodes.count += count;
    forest->live += count;
    return true;
}

/* Paths covered for each label spent, damped where the sample is thin. */
static double worth(const forest *forest, uint32_t corner) {
    return (double)forest->paths[corner] / (forest->present[corner] + 8);
}

bool forest_rank(forest *forest) {
    for (uint32_t corner = 0; corner < forest->corner_count; corner++)
        if (forest->paths[corner] > 0 &&
            !heap_push(forest->arena, &forest->best, -worth(forest, corner), corner))
            return false;
    return true;
}

static void cover(forest *forest, uint32_t top) {
    forest_node *nodes = forest->nodes.items;
    uint32_t size = nodes[top].size;
    forest->live -= size;
    for (uint32_t above = nodes[top].parent; above != NO_INDEX; above = nodes[above].parent) {
        nodes[above].size -= size;
        forest->paths[nodes[above].corner] -= nodes[above].parent != NO_INDEX ? size : 0;
    }
    for (forest->stack.items[0] = top, forest->stack.count = 1; forest->stack.count > 0;) {
        forest_node *node = &nodes[forest->stack.items[--forest->stack.count]];
        if (node->parent != NO_INDEX) {
            forest->paths[node->corner] -= node->size;
            forest->present[node->corner]--;
        }
        node->size = 0;
        for (uint32_t child = node->child; child != NO_INDEX; child = nodes[child].sibling)
            if (nodes[child].size > 0)
                forest->stack.items[forest->stack.count++] = child;
    }
}

bool forest_take(forest *forest, uint32_t *corner) {
    for (*corner = NO_INDEX; *corner == NO_INDEX && forest->best.count > 0;) {
        heap_entry top = heap_pop(&forest->best);
        double now = worth(forest, top.item);
        if (now >= -top.key)
            *corner = top.item;
        else if (now > 0 && !heap_push(forest->arena, &forest->best, -now, top.item))
            return false;
    }
    for (uint32_t i = *corner == NO_INDEX ? NO_INDEX : forest->newest[*corner]; i != NO_INDEX;
         i = forest->nodes.items[i].older)
        if (forest->nodes.items[i].size > 0)
            cover(forest, i);
    return true;
}
