#include "planners/clearance/funnel.h"

/* The taut lines from the apex to the last left point and to the last right point, back to back. */
typedef struct {
    vec2 *points;
    ptrdiff_t tips[2], apex; /* the left tip is the lowest index, and the right one the highest */
    vec2_array *bends;
    arena *arena;
} funnel;

static bool add_point(funnel *funnel, vec2 p, int side) {
    vec2 *points = funnel->points;
    ptrdiff_t *tip = &funnel->tips[side], outward = side ? 1 : -1;
    double hand = side ? -1 : 1;
    if (vec_equal(points[*tip], p))
        return true;
    while (*tip != funnel->apex && hand * vec_side(points[*tip - outward], points[*tip], p) <= 0)
        *tip -= outward;
    while (*tip == funnel->apex && *tip != funnel->tips[!side] &&
           hand * vec_side(points[*tip], points[*tip - outward], p) < 0) {
        funnel->apex = *tip -= outward;
        if (!array_push(funnel->arena, funnel->bends, points[*tip]))
            return false;
    }
    if (!vec_equal(points[*tip], p))
        points[ *tip += outward] = p;
    return true;
}

bool gates_pull_taut(vec2 start, const gate *gates, size_t count, vec2 goal, vec2_array *bends,
                     arena *arena) {
    ptrdiff_t middle = (ptrdiff_t)count + 1;
    funnel funnel = {arena_new(arena, vec2, 2 * count + 3), {middle, middle}, middle, bends, arena};
    if (!funnel.points)
        return false;
    funnel.points[middle] = start;
    for (size_t i = 0; i < count; i++)
        if (!add_point(&funnel, gates[i].left, 0) || !add_point(&funnel, gates[i].right, 1))
            return false;
    if (!add_point(&funnel, goal, 1))
        return false;
    for (ptrdiff_t i = funnel.apex + 1; i < funnel.tips[1]; i++)
        if (!array_push(arena, bends, funnel.points[i]))
            return false;
    return true;
}
