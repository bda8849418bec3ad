/* A swing's waypoints, and its length. */
#include "planners/linkage/swing_links.h"

#include <string.h>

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
    return shut && (!linkage->closed || quickest_turn_lanes(self, frame->links) <= self->step_turn);
}

LANES_KERNEL(bool, fill_frame, (const swing *self, size_t first, swing_frame *frame), (self, first, frame))

void swing_frame_at(const swing *self, size_t first, swing_frame *frame) {
    frame->origin = vec_step(self->start, self->travel, (double)first / (double)self->steps);
    frame->steps = self->steps - first < FRAME_STEPS ? self->steps - first : FRAME_STEPS;
    frame->sound = fill_frame(self, first, frame) && !self->hopeless;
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

LANES_INLINE double lanes_sum(lanes v) {
    return (double)((v[0] + v[1]) + (v[2] + v[3])) + (double)((v[4] + v[5]) + (v[6] + v[7]));
}

LANES_INLINE double loop_length_lanes(const swing *self) {
    double length = 0;
    swing_frame frame;
    for (size_t first = 0; first < self->steps; first += FRAME_STEPS) {
        swing_frame_at(self, first, &frame);
        lanes sum = lanes_of(0);
        for (const lanes2 *at = frame.joints; at < frame.joints + self->linkage->link_count; at++) {
            lanes2 move = lanes2_sub((lanes2){lanes_following(at->x), lanes_following(at->y)}, *at);
            sum += lanes_sqrt(lanes2_dot(move, move));
        }
        length += lanes_sum(sum);
    }
    return length;
}

LANES_KERNEL(double, loop_length, (const swing *self), (self))

/* In an open chain the change of a link in a step turns as steadily as the link does, so eight steps' changes
 * give the next eight by one multiplication, and no waypoint is needed. */
LANES_INLINE double open_length_lanes(const swing *self) {
    size_t count = self->linkage->link_count;
    float steps = (float)self->steps;
    lanes2 changes[MOST_JOINTS], onward[MOST_JOINTS], moves[MOST_JOINTS];
    for (size_t i = 0; i < count; i++) {
        lanes2 half = lanes2_heading((LANE_NUMBERS + 0.5F) * (self->turns.of[i] / steps));
        float chord = 2 * half.y[0] * self->scale.of[i];
        changes[i] = lanes2_turn(lanes2_of(-self->y[0].of[i] * chord, self->x[0].of[i] * chord), half);
        onward[i] = lanes2_turn(lanes2_of(half.x[7], half.y[7]), lanes2_of(half.x[0], half.y[0]));
    }
    double length = 0;
    for (size_t first = 0; first < self->steps; first += LANES) {
        lanes2 move = moves[0] = lanes2_of(0, 0), total = move;
        for (size_t i = 0; i < count; i++) {
            move = moves[i + 1] = (lanes2){move.x + changes[i].x, move.y + changes[i].y};
            total = (lanes2){total.x + move.x, total.y + move.y};
            changes[i] = lanes2_turn(changes[i], onward[i]);
        }
        lanes2 root = self->pivot == NO_PIVOT
                          ? (lanes2){total.x / (float)(count + 1), total.y / (float)(count + 1)}
                          : moves[self->pivot];
        root = lanes2_sub(root, lanes2_of((float)self->travel.x / steps, (float)self->travel.y / steps));
        lanes sum = lanes_of(0);
        for (size_t i = 0; i <= count; i++)
            sum += lanes_sqrt(lanes2_dot(lanes2_sub(moves[i], root), lanes2_sub(moves[i], root)));
        length +=
            lanes_sum(lanes_if_negative(LANE_NUMBERS + ((float)first + 0.5F - steps), sum, lanes_of(0)));
    }
    return length;
}

LANES_KERNEL(double, open_length, (const swing *self), (self))

double swing_length(const swing *self) {
    return self->linkage->closed ? loop_length(self) : open_length(self);
}
