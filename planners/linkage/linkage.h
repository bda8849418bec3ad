/* A chain of links in the plane. Link i runs from joint i to the next, which for a closed chain's last link
 * is joint 0. A configuration is x and y of each joint. */
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

enum { MOST_JOINTS = 64, MOST_REGIONS = 2 * MOST_JOINTS };

/* The share by which a link's length may be off: 0.1 %, and a hair for rounding. */
#define MOST_STRETCH (1e-3 + 5e-10)

typedef struct {
    const double *links; /* their lengths */
    size_t link_count;
    bool closed, anchored;
    size_t anchor; /* the joint that stays at `anchor_at`; 0 if there is none */
    vec2 anchor_at;
    double length, shortest, longest; /* of all its links, and of one; set by linkage_measure */
} linkage;

/* A disc in which a goal wants one joint to end. */
typedef struct {
    size_t joint;
    vec2 center;
    double radius;
} joint_region;

static inline size_t linkage_joint_count(const linkage *linkage) {
    return linkage->link_count + !linkage->closed;
}

/* The joint at which a link ends. */
static inline size_t link_end(const linkage *linkage, size_t link) {
    return ring_next(link, linkage_joint_count(linkage));
}

/* A bit for each link that has the joint as an end. */
static inline uint64_t links_at(const linkage *linkage, size_t joint) {
    return UINT64_C(1) << joint | UINT64_C(1) << ring_previous(joint, linkage_joint_count(linkage));
}

static inline vec2 joint_at(const double *configuration, size_t joint) {
    return (vec2){configuration[2 * joint], configuration[2 * joint + 1]};
}

static inline void joint_store(double *configuration, size_t joint, vec2 at) {
    configuration[2 * joint] = at.x;
    configuration[2 * joint + 1] = at.y;
}

static inline vec2 link_vector(const linkage *linkage, const double *configuration, size_t link) {
    return vec_sub(joint_at(configuration, link_end(linkage, link)), joint_at(configuration, link));
}

/* Links that come nearer each other than this touch, which they may not. It depends on no scene. */
static inline double linkage_self_gap(const linkage *linkage) {
    return 1e-6 * linkage->shortest;
}

void linkage_measure(linkage *linkage);

/* The first link whose length is off by more than MOST_STRETCH, or the count of links. */
size_t linkage_misfit(const linkage *linkage, const double *configuration);

/* Whether the anchor, if there is one, is in its place but for rounding. */
bool linkage_holds_anchor(const linkage *linkage, const double *configuration);

/* Sets the joints from the links' vectors and the place of one joint. */
void linkage_lay(const linkage *linkage, const vec2 *links, size_t joint, vec2 at, double *configuration);

/* Of all that shapes it. */
uint64_t linkage_hash(uint64_t seed, const linkage *linkage);
