/* Polygons as users draw them, made into rings that the kernel can rely on. */
#pragma once

#include "base/array.h"
#include "geometry/vec.h"

typedef ARRAY(vec2) vec2_array;
typedef ARRAY(chain) chain_array;

typedef enum {
    POLYGON_SOUND,
    POLYGON_REPAIRED, /* a ring crossed or touched itself, or crossed another */
    POLYGON_FLAT,     /* the shell encloses nothing */
} polygon_state;

typedef struct {
    polygon_state state;
    chain_array rings; /* the inside is on their left, and they wind round it exactly once */
} sound_polygon;

/* rings[0] is the shell and the rest are holes; any may run either way and repeat points. The inside is
 * all that the shell encloses, less what the holes wind round. */
bool polygon_mend(const chain *rings, size_t count, sound_polygon *result, arena *arena);

/* A copy without repeated points that runs the chosen way. Its points are NULL if memory ran out. */
chain ring_tidy(chain ring, bool counter_clockwise, arena *arena);

void ring_reverse(chain ring);

/* What the edge from a to b adds to the winding number of p, counted along a ray towards +x. */
static inline int edge_winding(vec2 a, vec2 b, vec2 p) {
    if ((a.y <= p.y) == (b.y <= p.y))
        return 0;
    return a.y < b.y ? vec_side(a, b, p) > 0 : -(vec_side(a, b, p) < 0);
}
