#include "geometry/funnel.h"

/* The funnel is two rays from the last bend. A gate that would take one ray across the other makes the
 * other's end the next bend, and the gates after that one are gone through again. */
bool funnel_on_grid(point from, const segment *gates, size_t count, point to, point_array *bends,
                    arena *arena) {
    point apex = from, ends[2] = {from, from};
    size_t after[2] = {0, 0};
    for (size_t i = 0, steps = 0; i <= count; steps++) {
        segment gate = i < count ? gates[i] : (segment){to, to};
        i++;
        for (size_t hand = 0; hand < 2; hand++) {
            point next = hand ? gate.b : gate.a;
            int64_t inward = hand ? -1 : 1;
            if (inward * orient(apex, ends[hand], next) < 0)
                continue;
            if (inward * orient(apex, ends[!hand], next) <= 0) {
                ends[hand] = next;
                after[hand] = i;
                continue;
            }
            apex = ends[hand] = ends[!hand];
            i = after[hand] = after[!hand];
            if (!array_push(arena, bends, apex))
                return false;
            break;
        }
        if (!budget_ok_every(arena->budget, 4096, steps))
            return false;
    }
    return true;
}
