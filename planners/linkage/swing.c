#include "planners/linkage/swing.h"

#include <string.h>

/* The share of a loop's length by which it may stay open. The links share that out. */
#define SHUT 1e-5F

enum { MOST_SHUTTINGS = 8 };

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

/* All but the steps. Returns the greatest turn. An end whose links are a little short, as a user's may be,
 * has no length to lose: a step of half the turn, to a waypoint that has none missing, only lengthens them.
 */
static float swing_open(swing *self, const linkage *linkage, const double *from, const double *to) {
    size_t count = linkage->link_count, last = (count - 1) / LANES;
    self->linkage = linkage;
    self->reversed = memcmp(from, to, 2 * linkage_joint_count(linkage) * sizeof(double)) > 0;
    self->from = self->reversed ? to : from;
    self->to = self->reversed ? from : to;
    self->x[0].blocks[last] = self->y[0].blocks[last] = lanes_of(1);
    self->x[1].blocks[last] = self->y[1].blocks[last] = lanes_of(1);
    bool is_short = false;
    for (size_t i = 0; i < count; i++) {
        vec2 before = link_vector(linkage, self->from, i), after = link_vector(linkage, self->to, i);
        double length = linkage->links[i];
        self->x[0].of[i] = (float)before.x;
        self->y[0].of[i] = (float)before.y;
        self->x[1].of[i] = (float)after.x;
        self->y[1].of[i] = (float)after.y;
        self->scale.of[i] = (float)length / sqrtf((float)vec_dot(before, before) + 1e-30F);
        is_short |= lesser(vec_dot(before, before), vec_dot(after, after)) < length * length * (1 - 5 * SHUT);
    }
    self->step_turn = (float)(is_short ? MOST_STEP_TURN / 2 : MOST_STEP_TURN);
    find_pivot(self);
    return find_turns(self);
}

/* A step of Newton's method: each link's end moves across it by its own part of one common vector, which is
 * the least movement that closes the gap. Cayley's form of the turn keeps lengths, and tempers large steps.
 */
LANES_INLINE void bend_loop(const linkage *linkage, lanes2 *links, lanes2 gap) {
    lanes xx = lanes_of(1e-4F), xy = lanes_of(0), yy = xx;
    for (size_t i = 0; i < linkage->link_count; i++) {
        float weight = 1 / (float)(linkage->links[i] * linkage->links[i]);
        xx += links[i].y * links[i].y * weight;
        xy -= links[i].x * links[i].y * weight;
        yy += links[i].x * links[i].x * weight;
    }
    lanes scale = -0.5F / (xx * yy - xy * xy);
    lanes2 pull = {(yy * gap.x - xy * gap.y) * scale, (xx * gap.y - xy * gap.x) * scale};
    for (size_t i = 0; i < linkage->link_count; i++) {
        lanes t = lanes2_cross(links[i], pull) * (1 / (float)(linkage->links[i] * linkage->links[i]));
        lanes shrink = 1 / (1 + t * t);
        links[i] = lanes2_turn(links[i], (lanes2){(1 - t * t) * shrink, 2 * t * shrink});
    }
}

/* A lane that is shut is left alone, so a waypoint does not depend on the others in its frame. */
LANES_INLINE bool shut_loop(const linkage *linkage, lanes2 *links) {
    float allowed = SHUT * (float)linkage->length;
    for (int round = 0;; round++) {
        lanes2 gap = lanes2_of(0, 0);
        for (size_t i = 0; i < linkage->link_count; i++)
            gap = (lanes2){gap.x + links[i].x, gap.y + links[i].y};
        lanes excess = lanes2_dot(gap, gap) - allowed * allowed;
        bool shut = lanes_below(excess, lanes_of(0)) == ALL_LANES;
        if (shut || round == MOST_SHUTTINGS) {
            for (size_t i = 0; i < linkage->link_count; i++) {
                float share = (float)(linkage->links[i] / linkage->length);
                links[i] = lanes2_sub(links[i], (lanes2){gap.x * share, gap.y * share});
            }
            return shut;
        }
        bend_loop(linkage, links,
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
    return !self->linkage->closed || shut_loop(self->linkage, links);
}

LANES_KERNEL(bool, turn_links, (const swing *self, const lanes *shares, lanes2 *links), (self, shares, links))

/* The greatest turn of a link from one lane to the next, by its chord. */
LANES_INLINE float quickest_turn_lanes(const linkage *linkage, const lanes2 *links) {
    lanes most = lanes_of(0);
    for (size_t i = 0; i < linkage->link_count; i++) {
        lanes2 chord =
            lanes2_sub((lanes2){lanes_following(links[i].x), lanes_following(links[i].y)}, links[i]);
        most =
            lanes_max(most, lanes2_dot(chord, chord) * (1 / (float)(linkage->links[i] * linkage->links[i])));
    }
    return sqrtf(lanes_greatest(most));
}

LANES_KERNEL(float, quickest_turn, (const linkage *linkage, const lanes2 *links), (linkage, links))

/* Shutting a loop changes how fast its links turn, so a rough pass looks first. */
void swing_make(swing *self, const linkage *linkage, const double *from, const double *to) {
    float turn = swing_open(self, linkage, from, to);
    if (linkage->closed && turn > 1e-5F) {
        lanes2 links[MOST_JOINTS];
        turn_links(self, &(lanes){0, 1 / 7.0F, 2 / 7.0F, 3 / 7.0F, 4 / 7.0F, 5 / 7.0F, 6 / 7.0F, 1}, links);
        turn = 1.15F * FRAME_STEPS * quickest_turn(linkage, links);
    }
    self->fineness = (float)lesser(turn / self->step_turn, 1e4);
    self->steps = (size_t)self->fineness + 1;
    self->steps += self->steps == 1 && self->step_turn < MOST_STEP_TURN * 0.9 && turn > 1e-5F;
}

LANES_INLINE void place_joints(const swing *self, lanes moved, swing_frame *frame) {
    size_t count = linkage_joint_count(self->linkage);
    lanes2 at = lanes2_of(0, 0), sum = at;
    frame->joints[0] = at;
    for (size_t i = 1; i < count; i++) {
        at = frame->joints[i] = (lanes2){at.x + frame->links[i - 1].x, at.y + frame->links[i - 1].y};
        sum = (lanes2){sum.x + at.x, sum.y + at.y};
    }
    lanes2 root = self->pivot == NO_PIVOT ? (lanes2){sum.x / (float)count, sum.y / (float)count}
                                          : frame->joints[self->pivot];
    root = lanes2_sub(root, (lanes2){moved * (float)self->travel.x, moved * (float)self->travel.y});
    for (size_t i = 0; i < count; i++)
        frame->joints[i] = lanes2_sub(frame->joints[i], root);
}

/* The two ends are the configurations as given. */
LANES_INLINE bool fill_frame_lanes(const swing *self, size_t first, swing_frame *frame) {
    const linkage *linkage = self->linkage;
    float steps = (float)self->steps;
    lanes number = lanes_min(LANE_NUMBERS + (float)first, lanes_of(steps)), shares = number / steps;
    bool shut = turn_links_lanes(self, &shares, frame->links);
    for (size_t end = 0; end < 2; end++) {
        lanes there = end ? steps - 0.5F - number : number - 0.5F;
        for (size_t i = 0;
             (end ? first + frame->steps == self->steps : first == 0) && i < linkage->link_count; i++)
            frame->links[i] =
                (lanes2){lanes_if_negative(there, lanes_of(self->x[end].of[i]), frame->links[i].x),
                         lanes_if_negative(there, lanes_of(self->y[end].of[i]), frame->links[i].y)};
    }
    place_joints(self, (number - (float)first) / steps, frame);
    return shut && (!linkage->closed || quickest_turn_lanes(linkage, frame->links) <= self->step_turn);
}

LANES_KERNEL(bool, fill_frame, (const swing *self, size_t first, swing_frame *frame), (self, first, frame))

void swing_frame_at(const swing *self, size_t first, swing_frame *frame) {
    frame->origin = vec_step(self->start, self->travel, (double)first / (double)self->steps);
    frame->steps = self->steps - first < FRAME_STEPS ? self->steps - first : FRAME_STEPS;
    frame->sound = fill_frame(self, first, frame);
}

LANES_INLINE double frame_length_lanes(const swing_frame *frame, size_t count) {
    lanes sum = lanes_of(0);
    for (const lanes2 *at = frame->joints; at < frame->joints + count; at++) {
        lanes2 move = lanes2_sub((lanes2){lanes_following(at->x), lanes_following(at->y)}, *at);
        sum += lanes_sqrt(lanes2_dot(move, move));
    }
    return (double)sum[0] + sum[1] + sum[2] + sum[3] + sum[4] + sum[5] + sum[6];
}

LANES_KERNEL(double, frame_length, (const swing_frame *frame, size_t count), (frame, count))

double swing_length(const swing *self) {
    double length = 0;
    swing_frame frame;
    for (size_t first = 0; first < self->steps; first += FRAME_STEPS) {
        swing_frame_at(self, first, &frame);
        length += frame_length(&frame, linkage_joint_count(self->linkage));
    }
    return length;
}

/* The links are added up in double precision, so each keeps its length however long the others are. */
static void lay_lane(const swing *self, const lanes2 *links, size_t lane, double share, double *result) {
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

bool swing_trace(const swing *self, const robot *robot, path *path, arena *arena) {
    size_t size = robot->width * sizeof(double), before = path->count - 1;
    if (path->capacity - path->count < self->steps &&
        !array_grow(arena, &path->numbers, &path->capacity, path->count, self->steps, size))
        return false;
    swing_frame frame;
    for (size_t number = 1; number < self->steps; number++) {
        if (number == 1 || number % FRAME_STEPS == 0)
            swing_frame_at(self, number - number % FRAME_STEPS, &frame);
        lay_lane(self, frame.links, number % FRAME_STEPS, (double)number / (double)self->steps,
                 path_at(path, robot, before + (self->reversed ? self->steps - number : number)));
    }
    path->count += self->steps;
    memcpy(path_at(path, robot, path->count - 1), self->reversed ? self->from : self->to, size);
    return true;
}
