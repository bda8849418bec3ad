#include "planners/linkage/swing_links.h"

#include <string.h>

enum { MOST_SHUTTINGS = 8, MOST_LOOP_STEPS = 5 * FRAME_STEPS };

/* The first link's heading, and then the bend before each other link. */
LANES_INLINE void find_bends(const link_numbers *x, const link_numbers *y, size_t count,
                             link_numbers *bends) {
    lanes2 last = lanes2_of(1, 0);
    for (size_t i = 0; i * LANES < count; i++) {
        lanes2 own = {x->blocks[i], y->blocks[i]};
        lanes2 before = {__builtin_shufflevector(last.x, own.x, 7, 8, 9, 10, 11, 12, 13, 14),
                         __builtin_shufflevector(last.y, own.y, 7, 8, 9, 10, 11, 12, 13, 14)};
        bends->blocks[i] = lanes2_angle((lanes2){lanes2_dot(before, own), lanes2_cross(before, own)});
        last = own;
    }
}

/* Bends change straight from one value to the other, and the whole turns the short way. Returns the greatest
 * turn. */
LANES_INLINE float find_turns_lanes(swing *self) {
    const linkage *linkage = self->linkage;
    link_numbers before, after;
    find_bends(&self->x[0], &self->y[0], linkage->link_count, &before);
    find_bends(&self->x[1], &self->y[1], linkage->link_count, &after);
    double turn = 0, mean = 0, most = 0;
    for (size_t i = 0; i < linkage->link_count; i++) {
        self->turns.of[i] = (float)(turn += after.of[i] - before.of[i]);
        mean += turn * linkage->links[i];
    }
    mean /= linkage->length;
    float circles = (float)(mean - angle_wrap(mean));
    for (size_t i = 0; i < linkage->link_count; i++)
        most = greater(most, fabsf(self->turns.of[i] -= circles));
    return (float)most;
}

LANES_KERNEL(float, find_turns, (swing * self), (self))

static void find_pivot(swing *self) {
    size_t count = linkage_joint_count(self->linkage), pivot = self->linkage->anchor;
    while (!self->linkage->anchored && pivot < count &&
           !vec_equal(joint_at(self->from, pivot), joint_at(self->to, pivot)))
        pivot++;
    self->pivot = pivot < count ? pivot : NO_PIVOT;
    vec2 base = joint_at(self->from, pivot < count ? pivot : 0), offset = {0, 0}, travel = {0, 0};
    for (size_t i = 0; pivot == count && i < count; i++) {
        offset = vec_add(offset, vec_sub(joint_at(self->from, i), base));
        travel = vec_add(travel, vec_sub(joint_at(self->to, i), joint_at(self->from, i)));
    }
    self->start = vec_step(base, offset, 1 / (double)count);
    self->travel =
        pivot < count ? vec_sub(joint_at(self->to, pivot), base) : vec_scale(travel, 1 / (double)count);
}

/* Returns the least square of a link's length at either end, as a share of its true one. */
LANES_INLINE float weigh_links_lanes(swing *self) {
    lanes least = lanes_of(1);
    for (size_t i = 0; i * LANES < self->linkage->link_count; i++) {
        lanes2 before = {self->x[0].blocks[i], self->y[0].blocks[i]},
               after = {self->x[1].blocks[i], self->y[1].blocks[i]};
        lanes weight = self->weights.blocks[i] = 1 / (self->lengths.blocks[i] * self->lengths.blocks[i]);
        self->scale.blocks[i] = 1 / lanes_sqrt(lanes2_dot(before, before) * weight + 1e-30F);
        least = lanes_min(least, lanes_min(lanes2_dot(before, before), lanes2_dot(after, after)) * weight);
    }
    return -lanes_greatest(-least);
}

LANES_KERNEL(float, weigh_links, (swing * self), (self))

/* All but the steps. Returns the greatest turn. An end whose links are a little short, as a user's may be,
 * has no length to lose: a step of half the turn, to a waypoint that has none missing, only lengthens them.
 */
static float swing_open(swing *self, const linkage *linkage, const double *from, const double *to) {
    size_t count = linkage->link_count, last = (count - 1) / LANES;
    self->linkage = linkage;
    self->reversed = memcmp(from, to, 2 * linkage_joint_count(linkage) * sizeof(double)) > 0;
    self->from = self->reversed ? to : from;
    self->to = self->reversed ? from : to;
    self->x[0].blocks[last] = self->y[0].blocks[last] = self->lengths.blocks[last] = lanes_of(1);
    self->x[1].blocks[last] = self->y[1].blocks[last] = lanes_of(1);
    for (size_t i = 0; i < count; i++) {
        vec2 before = link_vector(linkage, self->from, i), after = link_vector(linkage, self->to, i);
        self->x[0].of[i] = (float)before.x;
        self->y[0].of[i] = (float)before.y;
        self->x[1].of[i] = (float)after.x;
        self->y[1].of[i] = (float)after.y;
        self->lengths.of[i] = (float)linkage->links[i];
    }
    self->step_turn = (float)(weigh_links(self) < 1 - 5 * SHUT ? MOST_STEP_TURN / 2 : MOST_STEP_TURN);
    self->shuttings = MOST_SHUTTINGS;
    self->hopeless = false;
    find_pivot(self);
    return find_turns(self);
}

LANES_KERNEL(bool, turn_links, (const swing *self, const lanes *shares, lanes2 *links), (self, shares, links))
LANES_KERNEL(float, quickest_turn, (const swing *self, const lanes2 *links), (self, links))

/* Shutting a loop changes how fast its links turn, so a rough pass looks first. */
void swing_make(swing *self, const linkage *linkage, const double *from, const double *to) {
    const float most_loop_turn = (float)(MOST_LOOP_STEPS * MOST_STEP_TURN);
    float turn = swing_open(self, linkage, from, to);
    if (linkage->closed && turn > 1e-5F && turn <= most_loop_turn) {
        lanes2 links[MOST_JOINTS];
        lanes shares = LANE_NUMBERS / FRAME_STEPS;
        turn_links(self, &shares, links);
        turn = 1.15F * FRAME_STEPS * quickest_turn(self, links);
    }
    self->hopeless = linkage->closed && !(turn <= most_loop_turn);
    self->shuttings = self->hopeless ? 1 : self->shuttings;
    self->fineness = self->hopeless ? FRAME_STEPS - 1 : (float)lesser(turn / self->step_turn, 1e4);
    self->steps = (size_t)self->fineness + 1;
    self->steps += self->steps == 1 && self->step_turn < MOST_STEP_TURN * 0.9 && turn > 1e-5F;
}

void swing_between(const linkage *linkage, const double *from, const double *to, double share,
                   double *result) {
    swing self;
    lanes2 links[MOST_JOINTS];
    swing_open(&self, linkage, from, to);
    share = self.reversed ? 1 - share : share;
    lanes shares = lanes_of((float)share);
    turn_links(&self, &shares, links);
    lay_lane(&self, links, 0, share, result);
}
