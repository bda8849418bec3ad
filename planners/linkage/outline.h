/* Boxes round the links of a chain that stands or moves, to pick the few pairs that need a true test. */
#pragma once

#include "geometry/lanes_plane.h"
#include "geometry/terrain.h"
#include "planners/linkage/linkage.h"

/* Boxes are measured from the origin, so that single precision is enough anywhere. */
typedef struct {
    vec2 origin;
    box2 joints[MOST_JOINTS];
    box_set links;
    box2 whole;
    double blur; /* more than any rounding of a joint's place */
} outline;

/* Makes the rest, once the origin and the joints' boxes are set. */
LANES_INLINE void outline_finish(outline *self, const linkage *linkage) {
    box2 whole = BOX_EMPTY;
    box_set_open(&self->links, linkage->link_count);
    for (size_t i = 0; i < linkage->link_count; i++) {
        box2 box = box_union(self->joints[i], self->joints[link_end(linkage, i)]);
        box_set_put(&self->links, i, box);
        whole = box_union(whole, box);
    }
    self->whole = whole;
    self->blur = 5e-6 * (box_size(whole).x + box_size(whole).y) +
                 1e-15 * (fabs(self->origin.x) + fabs(self->origin.y));
}

/* Of one step, in which the joints move straight. */
LANES_INLINE void outline_step(outline *self, const linkage *linkage, const double *from, const double *to) {
    vec2 origin = self->origin = joint_at(from, 0);
    for (size_t i = 0; i < linkage_joint_count(linkage); i++)
        self->joints[i] = box_of(vec_sub(joint_at(from, i), origin), vec_sub(joint_at(to, i), origin));
    outline_finish(self, linkage);
}

/* Starts a search for the edges that may be within `reach`. */
static inline void outline_search(const outline *self, const terrain *terrain, double reach,
                                  terrain_search *search) {
    vec2 center = vec_add(self->origin, box_center(self->whole));
    terrain_search_start(search, terrain, center, center,
                         vec_scale(box_size(box_grown(self->whole, reach + 2 * self->blur)), 0.5));
}

/* A bit for each link that may be within `reach` of the edge's capsule. */
LANES_INLINE uint64_t outline_near_edge(const outline *self, const region_edge *edge, double reach) {
    box2 box = box_of(vec_sub(edge->a, self->origin), vec_sub(edge->b, self->origin));
    return box_set_meeting(&self->links, box_grown(box, reach + edge->radius + 2 * self->blur));
}

/* The same for a joint, without its own links. */
LANES_INLINE uint64_t outline_near_joint(const outline *self, const linkage *linkage, size_t joint,
                                         double reach) {
    return box_set_meeting(&self->links, box_grown(self->joints[joint], reach + 2 * self->blur)) &
           ~links_at(linkage, joint);
}

/* Takes the lowest bit out of a set that has one. */
static inline size_t take_bit(uint64_t *bits) {
    size_t lowest = (size_t)__builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return lowest;
}
