#include "geometry/pockets.h"

/* A lid spans no more walls than this, which bounds the time that measuring its pocket takes. */
enum { WIDEST_POCKET = 1024 };

/* Points are named by the wall that leaves them. */
typedef struct {
    const segment *walls; /* as they were */
    box_tree tree;
    double depth;
} filling;

static bool is_shallow(const filling *filling, uint32_t first, uint32_t last) {
    vec2 a = point_vec(filling->walls[first].a), b = point_vec(filling->walls[last].a);
    for (uint32_t i = first + 1; i < last; i++)
        if (segment_gap2(a, b, point_vec(filling->walls[i].a)) > filling->depth * filling->depth)
            return false;
    return true;
}

/* A wall can only get into the triangle by having a point in it, since it cannot cross the other two. */
static bool is_empty(const filling *filling, uint32_t first, uint32_t middle, uint32_t last) {
    point a = filling->walls[first].a, b = filling->walls[middle].a, c = filling->walls[last].a;
    box2 box = box_with(box_of(point_vec(a), point_vec(b)), point_vec(c));
    box_search search;
    box_search_start(&search, &filling->tree, point_vec(a), point_vec(c),
                     (vec2){filling->depth + 1, filling->depth + 1});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        point p = filling->walls[i].a;
        if (i != first && i != middle && i != last && box_holds(box, point_vec(p)) && orient(a, b, p) >= 0 &&
            orient(b, c, p) >= 0 && orient(c, a, p) >= 0 && (i < first || i > last || orient(c, a, p) > 0))
            return false;
    }
    return true;
}

static bool can_close(const filling *filling, uint32_t first, uint32_t middle, uint32_t last) {
    return last - first <= WIDEST_POCKET &&
           orient(filling->walls[first].a, filling->walls[middle].a, filling->walls[last].a) >= 0 &&
           is_shallow(filling, first, last) && is_empty(filling, first, middle, last);
}

/* Graham's scan, for as long as the pockets stay shallow. Returns how many points it has kept. */
static size_t scan_ring(const filling *filling, uint32_t first, uint32_t end, uint32_t *kept,
                        budget *budget) {
    size_t count = 0;
    for (uint32_t i = first; i < end && budget_ok_every(budget, 1024, i); i++) {
        while (count >= 2 && count + (end - i) > 3 && can_close(filling, kept[count - 2], kept[count - 1], i))
            count--;
        kept[count++] = i;
    }
    return count;
}

bool pockets_fill(outline *outline, double depth, arena *scratch) {
    arena_mark mark = arena_here(scratch);
    size_t total = outline->walls.count;
    filling filling = {arena_copy(scratch, outline->walls.items, total, sizeof(segment)), .depth = depth};
    uint32_t *kept = arena_new(scratch, uint32_t, total);
    if (!filling.walls || !kept || !segment_tree_build(&filling.tree, filling.walls, total, scratch))
        return false;
    outline->walls.count = 0;
    for (uint32_t ring = 0, first = 0; ring < outline->ring_ends.count; ring++) {
        uint32_t end = outline->ring_ends.items[ring];
        size_t count = scan_ring(&filling, first, end, kept, scratch->budget);
        for (size_t i = 0; i < count; i++)
            outline->walls.items[outline->walls.count++] =
                (segment){filling.walls[kept[i]].a, filling.walls[kept[ring_next(i, count)]].a};
        outline->ring_ends.items[ring] = (uint32_t)outline->walls.count;
        first = end;
    }
    arena_rewind(scratch, mark);
    return !budget_stopped(scratch->budget);
}
