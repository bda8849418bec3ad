/* If an edge shifts joint i by e[i] about the shape's centre, then with joint j held it moves by e[i] - e[j].
 * Its product with the wanted w is the sum of e[i] . w[i], less e[j] . (the sum of w). The e[i] add up to 0,
 * or e[j] is 0, so its square is the sum of their squares and m e[j]^2. So all m pivots together cost no more
 * than two. */
#include "planners/tiling/oracle.h"

/* In a shape's units. It is added to the length of each move, so that of two in line the longer ranks first.
 */
#define SHORT_MOVE 1600.0F

enum { BLOCKS = DEGREE / LANES };

LANES_INLINE float best_of(const lanes *scores) {
    lanes best = scores[0];
    for (size_t block = 1; block < BLOCKS; block++)
        best = lanes_max(best, scores[block]);
    return lanes_greatest(best);
}

LANES_INLINE bool rank_lanes(move_ranking *self, const joint_sweeps *sweeps, size_t count, const vec2 *wanted,
                             const uint32_t *spent) {
    lanes2 shifts[MOST_JOINTS];
    float px[MOST_JOINTS], py[MOST_JOINTS], total_x = 0, total_y = 0;
    for (size_t i = 0; i < count; i++) {
        total_x += px[i] = (float)wanted[i].x;
        total_y += py[i] = (float)wanted[i].y;
    }
    for (size_t block = 0; block < BLOCKS; block++) {
        lanes along = lanes_of(0), square = lanes_of(SHORT_MOVE * SHORT_MOVE * (float)count);
        for (size_t i = 0; i < count; i++) {
            shifts[i] = (lanes2){__builtin_convertvector(sweep_x(sweeps[i].blocks[block]), lanes),
                                 __builtin_convertvector(sweep_y(sweeps[i].blocks[block]), lanes)};
            along += lanes2_dot(shifts[i], lanes2_of(px[i], py[i]));
            square += lanes2_dot(shifts[i], shifts[i]);
        }
        for (size_t j = self->first_pivot; j < self->pivot_end; j++) {
            lanes own = along - lanes2_dot(shifts[j], lanes2_of(total_x, total_y));
            lanes score = own * lanes_abs(own) / (square + (float)count * lanes2_dot(shifts[j], shifts[j]));
            lane_mask fresh = ((lane_mask){1, 2, 4, 8, 16, 32, 64, 128} &
                               (int32_t)(spent[j] >> block * LANES & ALL_LANES)) -
                              1;
            self->scores[j][block] = (lanes)((lane_mask)score & fresh >> 31);
        }
    }
    for (size_t j = self->first_pivot; j < self->pivot_end; j++)
        self->best[j] = best_of(self->scores[j]);
    return true;
}

LANES_KERNEL(bool, rank,
             (move_ranking * self, const joint_sweeps *sweeps, size_t count, const vec2 *wanted,
              const uint32_t *spent),
             (self, sweeps, count, wanted, spent))

void moves_rank(move_ranking *self, const tiling_map *map, const linkage *linkage, facing from,
                const vec2 *wanted, const uint32_t *spent) {
    vec2 seen[MOST_JOINTS];
    facing back = {0, from.mirrored, {from.heading.x, from.mirrored ? from.heading.y : -from.heading.y}};
    for (size_t i = 0; i < map->joint_count; i++)
        seen[i] = facing_apply(back, wanted[i]);
    self->first_pivot = linkage->anchor;
    self->pivot_end = linkage->anchored ? linkage->anchor + 1 : map->joint_count;
    rank(self, map->sweeps + from.shape * map->joint_count, map->joint_count, seen, spent);
}

LANES_INLINE bool take_lanes(move_ranking *self, move *best) {
    size_t pivot = self->first_pivot;
    float top = 0;
    for (size_t j = pivot; j < self->pivot_end; j++) {
        pivot = self->best[j] > top ? j : pivot;
        top = self->best[j] > top ? self->best[j] : top;
    }
    if (top == 0)
        return false;
    uint32_t lower = 0;
    for (size_t block = 0; block < BLOCKS; block++)
        lower |= lanes_below(self->scores[pivot][block], lanes_of(top)) << block * LANES;
    *best = (move){(size_t)__builtin_ctz(~lower), pivot};
    lanes *block = &self->scores[pivot][best->edge / LANES];
    *block =
        lanes_if_negative(lanes_abs(LANE_NUMBERS - (float)(best->edge % LANES)) - 0.5F, lanes_of(0), *block);
    self->best[pivot] = best_of(self->scores[pivot]);
    return true;
}

LANES_KERNEL(bool, take, (move_ranking * self, move *best), (self, best))

bool moves_take(move_ranking *self, move *best) {
    return take(self, best);
}
