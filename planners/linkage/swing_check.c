/* Boxes pick the pairs. Separating lines settle nearly all their steps at once, and the exact test takes the
 * rest. A product of two vectors that move straight strays from its chord by at most a quarter of the product
 * of their travels. */
#include "planners/linkage/swing_check.h"

#include "geometry/sweep/sweep_link.h"
#include "planners/linkage/outline.h"

/* Of a link's vector in a step without fault, as a share of its length: from 0.1 % long to 0.1 % short and
 * back. */
#define MOST_CHANGE 0.13F

typedef struct {
    const linkage *linkage;
    const swing_demands *demands;
    swing_frame frame;
    outline outline;
    lanes bow[MOST_JOINTS]; /* for each joint and step: that straying, for a link of length 1 */
} checker;

/* How far a value stays above 0 through each step, or else below it. */
LANES_INLINE lanes stays_above(lanes v) {
    return lanes_min(v, lanes_following(v));
}

LANES_INLINE lanes stays_aside(lanes a, lanes b) {
    return lanes_max(stays_above(lanes_min(a, b)), stays_above(-lanes_max(a, b)));
}

/* The gap between a link and the segment between two points, along the link's own two axes, times its length.
 */
LANES_INLINE lanes gap_from_link(lanes2 link, lanes2 p, lanes2 q) {
    lanes along_p = lanes2_dot(link, p), along_q = lanes2_dot(link, q);
    return lanes_max(stays_aside(lanes2_cross(link, p), lanes2_cross(link, q)),
                     lanes_max(stays_above(-lanes_max(along_p, along_q)),
                               stays_above(lanes_min(along_p, along_q) - lanes2_dot(link, link))));
}

static stroke joint_stroke(const swing_frame *frame, size_t joint, size_t step) {
    const lanes2 *at = &frame->joints[joint];
    return (stroke){{at->x[step], at->y[step]}, {at->x[step + 1], at->y[step + 1]}};
}

LANES_INLINE uint64_t steps_below(const checker *self, lanes gap, lanes wanted) {
    return lanes_below(gap, wanted) & ((1U << self->frame.steps) - 1);
}

LANES_INLINE bool misses_itself(const checker *self) {
    const linkage *linkage = self->linkage;
    const swing_frame *frame = &self->frame;
    double gap = self->demands->self_gap + 2 * self->outline.blur;
    for (size_t joint = 0; joint < linkage_joint_count(linkage); joint++)
        for (uint64_t near = outline_near_joint(&self->outline, linkage, joint, gap); near;) {
            size_t link = take_bit(&near), end = link_end(linkage, link);
            lanes2 seen = lanes2_sub(frame->joints[joint], frame->joints[link]);
            lanes wanted =
                (self->bow[joint] + lanes_max(self->bow[link], self->bow[end]) + (float)(2 * gap)) *
                (float)linkage->links[link];
            for (uint64_t doubt = steps_below(self, gap_from_link(frame->links[link], seen, seen), wanted);
                 doubt;) {
                size_t step = take_bit(&doubt);
                if (link_nears_point(joint_stroke(frame, link, step), joint_stroke(frame, end, step),
                                     joint_stroke(frame, joint, step), gap, gap / 4))
                    return false;
            }
        }
    return true;
}

/* The edge is measured from the frame's origin. */
LANES_INLINE bool links_miss_edge(const checker *self, uint64_t links, const region_edge *edge, double keep) {
    const swing_frame *frame = &self->frame;
    vec2 normal = vec_right(vec_unit(vec_sub(edge->b, edge->a)));
    lanes2 across = lanes2_of((float)normal.x, (float)normal.y);
    lanes2 p = lanes2_of((float)edge->a.x, (float)edge->a.y),
           q = lanes2_of((float)edge->b.x, (float)edge->b.y);
    float line = (float)vec_dot(normal, edge->a);
    float wanted = (float)(1.002 * keep + self->outline.blur +
                           1e-6 * (fabs(edge->a.x) + fabs(edge->a.y) + fabs(edge->b.x) + fabs(edge->b.y)));
    while (links) {
        size_t link = take_bit(&links), end = link_end(self->linkage, link);
        lanes2 a = frame->joints[link], b = frame->joints[end];
        lanes gap = stays_aside(lanes2_dot(a, across) - line, lanes2_dot(b, across) - line);
        if (!steps_below(self, gap, lanes_of(wanted)))
            continue;
        gap = lanes_max(gap, gap_from_link(frame->links[link], lanes2_sub(p, a), lanes2_sub(q, a)) /
                                     (float)self->linkage->links[link] -
                                 lanes_max(self->bow[link], self->bow[end]));
        for (uint64_t doubt = steps_below(self, gap, lanes_of(wanted)); doubt;) {
            size_t step = take_bit(&doubt);
            if (link_nears_edge(joint_stroke(frame, link, step), joint_stroke(frame, end, step), edge, keep,
                                self->outline.blur / 2))
                return false;
        }
    }
    return true;
}

LANES_INLINE bool misses_terrain(const checker *self) {
    const outline *outline = &self->outline;
    double reach = self->demands->clearance + 2 * outline->blur;
    terrain_search search;
    outline_search(outline, self->demands->terrain, reach, &search);
    for (const region_edge *edge; (edge = terrain_search_next(&search));) {
        uint64_t near = outline_near_edge(outline, edge, reach);
        if (near && !links_miss_edge(
                        self, near,
                        &(region_edge){vec_sub(edge->a, outline->origin), vec_sub(edge->b, outline->origin)},
                        reach + edge->radius))
            return false;
    }
    return true;
}

LANES_INLINE bool frame_is_clear_lanes(checker *self) {
    self->outline.origin = self->frame.origin;
    for (size_t i = 0; i < linkage_joint_count(self->linkage); i++) {
        lanes2 at = self->frame.joints[i];
        self->outline.joints[i] = (box2){{-lanes_greatest(-at.x), -lanes_greatest(-at.y)},
                                         {lanes_greatest(at.x), lanes_greatest(at.y)}};
        self->bow[i] = (lanes_abs(lanes_following(at.x) - at.x) + lanes_abs(lanes_following(at.y) - at.y)) *
                       (MOST_CHANGE / 4);
    }
    outline_finish(&self->outline, self->linkage);
    return (!self->demands->terrain || misses_terrain(self)) &&
           (self->demands->self_gap == 0 || misses_itself(self));
}

LANES_KERNEL(bool, frame_is_clear, (checker * self), (self))

bool swing_is_clear(const swing *swing, const swing_demands *demands) {
    checker self;
    self.linkage = swing->linkage;
    self.demands = demands;
    for (size_t first = 0; first < swing->steps; first += FRAME_STEPS) {
        swing_frame_at(swing, first, &self.frame);
        if (!self.frame.sound || !frame_is_clear(&self) ||
            !budget_ok_every(demands->budget, 16, first / FRAME_STEPS))
            return false;
    }
    return true;
}

bool steps_are_clear(const linkage *linkage, const double *waypoints, size_t steps,
                     const swing_demands *demands) {
    checker self;
    size_t count = linkage_joint_count(linkage);
    self.linkage = linkage;
    self.demands = demands;
    self.frame.steps = steps;
    vec2 origin = self.frame.origin = joint_at(waypoints, 0);
    for (size_t lane = 0; lane < LANES; lane++) {
        const double *own = waypoints + (lane < steps ? lane : steps) * 2 * count;
        for (size_t i = 0; i < count; i++) {
            self.frame.joints[i].x[lane] = (float)(own[2 * i] - origin.x);
            self.frame.joints[i].y[lane] = (float)(own[2 * i + 1] - origin.y);
        }
    }
    for (size_t i = 0; i < linkage->link_count; i++)
        self.frame.links[i] = lanes2_sub(self.frame.joints[link_end(linkage, i)], self.frame.joints[i]);
    return frame_is_clear(&self);
}
