#include "geometry/grid.h"

frame frame_around(box2 box) {
    vec2 size = box_size(box);
    double finest = (2.0 * GRID_HALF - 4) / greater(greater(size.x, size.y), 1e-12), scale = 1;
    while (10 * scale <= finest)
        scale *= 10;
    scale *= 5 * scale <= finest ? 5 : 2 * scale <= finest ? 2 : 1;
    vec2 center = vec_scale(box_center(box), scale);
    return (frame){{round(center.x), round(center.y)}, scale};
}

uint64_t point_hilbert(point p) {
    uint32_t x = (uint32_t)(p.x + (1 << 30)), y = (uint32_t)(p.y + (1 << 30));
    uint64_t place = 0;
    for (int bit = 30; bit >= 0; bit--) {
        uint32_t right = x >> bit & 1, upper = y >> bit & 1;
        place = place << 2 | ((3 * right) ^ upper);
        /* The lower quadrants hold the curve transposed, and the right one of them mirrored too. */
        uint32_t lower = upper - 1, mirror = lower & -right, swap = (x ^ y) & lower;
        x ^= swap ^ mirror;
        y ^= swap ^ mirror;
    }
    return place;
}
