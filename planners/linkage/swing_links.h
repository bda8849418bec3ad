/* Behind swing.h: a swing's links at eight instants. */
#pragma once

#include "planners/linkage/swing.h"

/* The share of a loop's length by which it may stay open. The links share that out. */
#define SHUT 1e-5F

/* A step of Newton's method: each link's end moves across it by its own part of one common vector, which is
 * the least movement that closes the gap. Cayley's form of the turn keeps lengths, and tempers large steps.
 */
LANES_INLINE void bend_loop(const swing *self, lanes2 *links, lanes2 gap) {
    lanes xx = lanes_of(1e-4F), xy = lanes_of(0), yy = xx;
    for (size_t i = 0; i < self->linkage->link_count; i++) {
        float weight = self->weights.of[i];
        xx += links[i].y * links[i].y * weight;
        xy -= links[i].x * links[i].y * weight;
        yy += links[i].x * links[i].x * weight;
    }
    lanes scale = -0.5F / (xx * yy - xy * xy);
    lanes2 pull = {(yy * gap.x - xy * gap.y) * scale, (xx * gap.y - xy * gap.x) * scale};
    for (size_t i = 0; i < self->linkage->link_count; i++) {
        lanes t = lanes2_cross(links[i], pull) * self->weights.of[i];
        lanes shrink = 1 / (1 + t * t);
        links[i] = lanes2_turn(links[i], (lanes2){(1 - t * t) * shrink, 2 * t * shrink});
    }
}

/* A lane that is shut is left alone, so a waypoint does not depend on the others in its frame. */
LANES_INLINE bool shut_loop(const swing *self, lanes2 *links) {
    float allowed = SHUT * (float)self->linkage->length, per_metre = 1 / (float)self->linkage->length;
    for (int round = 0;; round++) {
        lanes2 gap = lanes2_of(0, 0);
        for (size_t i = 0; i < self->linkage->link_count; i++)
            gap = (lanes2){gap.x + links[i].x, gap.y + links[i].y};
        lanes excess = lanes2_dot(gap, gap) - allowed * allowed;
        bool shut = lanes_below(excess, lanes_of(0)) == ALL_LANES;
        if (shut || round == self->shuttings) {
            for (size_t i = 0; i < self->linkage->link_count; i++) {
                float share = self->lengths.of[i] * per_metre;
                links[i] = lanes2_sub(links[i], (lanes2){gap.x * share, gap.y * share});
            }
            return shut;
        }
        bend_loop(self, links,
                  (lanes2){lanes_if_negative(excess, lanes_of(0), gap.x),
                           lanes_if_negative(excess, lanes_of(0), gap.y)});
    }
}

/* False if a loop would not shut. */
LANES_INLINE bool turn_links_lanes(const swing *self, const lanes *shares, lanes2 *links) {
    for (size_t i = 0; i < self->linkage->link_count; i++)
        links[i] =
            lanes2_turn(lanes2_of(self->x[0].of[i] * self->scale.of[i], self->y[0].of[i] * self->scale.of[i]),
                        lanes2_heading(*shares * self->turns.of[i]));
    return !self->linkage->closed || shut_loop(self, links);
}

/* The greatest turn of a link from one lane to the next, by its chord. */
LANES_INLINE float quickest_turn_lanes(const swing *self, const lanes2 *links) {
    lanes most = lanes_of(0);
    for (size_t i = 0; i < self->linkage->link_count; i++) {
        lanes2 chord =
            lanes2_sub((lanes2){lanes_following(links[i].x), lanes_following(links[i].y)}, links[i]);
        most = lanes_max(most, lanes2_dot(chord, chord) * self->weights.of[i]);
    }
    return sqrtf(lanes_greatest(most));
}

/* The links are added up in double precision, so each keeps its length however long the others are. */
static inline void lay_lane(const swing *self, const lanes2 *links, size_t lane, double share,
                            double *result) {
    const linkage *linkage = self->linkage;
    size_t count = linkage_joint_count(linkage);
    vec2 vectors[MOST_JOINTS], at = vec_step(self->start, self->travel, share), weighted = {0, 0};
    for (size_t i = 0; i + 1 < count; i++) {
        vectors[i] = (vec2){links[i].x[lane], links[i].y[lane]};
        weighted = vec_step(weighted, vectors[i], (double)(count - 1 - i));
    }
    if (self->pivot == NO_PIVOT)
        linkage_lay(linkage, vectors, 0, vec_step(at, weighted, -1 / (double)count), result);
    else
        linkage_lay(linkage, vectors, self->pivot, at, result);
}
