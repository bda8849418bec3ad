/* Finding the shapes that are most like a configuration. */
#include "planners/tiling/map.h"

/* As complex numbers, shape b turned to fit a is |a|^2 + |b|^2 - 2 |a . conj(b)| from it. That is at least
 * the square of the difference in spread, so the search works outwards from the shapes of equal spread. */
typedef struct {
    float x[MOST_JOINTS], y[MOST_JOINTS], spread;
    size_t most, count;
    float misfits[MOST_LIKENESSES], limit;
    facing *found;
} likening;

LANES_INLINE void liken_block(likening *self, const tiling_map *map, size_t block) {
    lanes2 fit = lanes2_of(0, 0);
    for (size_t i = 0; i < map->joint_count; i++) {
        lanes2 own = map->joints[block * map->joint_count + i], wanted = lanes2_of(self->x[i], self->y[i]);
        fit = (lanes2){fit.x + lanes2_dot(own, wanted), fit.y + lanes2_cross(own, wanted)};
    }
    lanes spread = map->spreads[block];
    lanes misfit = spread * spread + self->spread * self->spread - 2 * lanes_sqrt(lanes2_dot(fit, fit));
    for (unsigned better = lanes_below(misfit, lanes_of(self->limit)); better; better &= better - 1) {
        unsigned lane = (unsigned)__builtin_ctz(better);
        if (misfit[lane] >= self->limit)
            continue;
        size_t at = self->count < self->most ? self->count++ : self->count - 1;
        for (; at > 0 && self->misfits[at - 1] > misfit[lane]; at--) {
            self->misfits[at] = self->misfits[at - 1];
            self->found[at] = self->found[at - 1];
        }
        self->misfits[at] = misfit[lane];
        self->found[at] = (facing){(uint32_t)(block * LANES + lane), false, {fit.x[lane], fit.y[lane]}};
        self->limit = self->count == self->most ? self->misfits[self->count - 1] : INFINITY;
    }
}

LANES_INLINE size_t liken_lanes(likening *self, const tiling_map *map) {
    size_t low = 0, high = map_blocks(map);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (map->spreads[middle][0] < self->spread)
            low = middle + 1;
        else
            high = middle;
    }
    for (bool going = true; going;) {
        float above = high < map_blocks(map) ? map->spreads[high][0] - self->spread : INFINITY;
        float below = low > 0 ? (float)greater(0, self->spread - map->spreads[low - 1][LANES - 1]) : INFINITY;
        bool upwards = above * above < self->limit, downwards = below * below < self->limit;
        if (upwards)
            liken_block(self, map, high++);
        if (downwards)
            liken_block(self, map, --low);
        going = upwards || downwards;
    }
    return self->count;
}

LANES_KERNEL(size_t, liken, (likening * self, const tiling_map *map), (self, map))

size_t shapes_like(const tiling_map *map, const linkage *linkage, const double *joints, size_t most,
                   facing *found) {
    vec2 seen[MOST_JOINTS];
    likening self = {.spread = (float)center_joints(linkage, joints, seen),
                     .most = most,
                     .limit = INFINITY,
                     .found = found};
    bool mirrored = linkage->closed && ring_area((chain){seen, map->joint_count}) < 0;
    for (size_t i = 0; i < map->joint_count; i++) {
        self.x[i] = (float)seen[i].x;
        self.y[i] = (float)(mirrored ? -seen[i].y : seen[i].y);
    }
    size_t count = liken(&self, map);
    for (size_t i = 0; i < count; i++)
        found[i] = (facing){found[i].shape, mirrored,
                            facing_apply((facing){0, mirrored, {1, 0}}, vec_unit(found[i].heading))};
    return count;
}
