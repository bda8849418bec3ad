/* A chain of links in the plane. */
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

typedef struct {
    const double *links; /* their lengths */
    size_t link_count;
    bool closed;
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

/* Of all that shapes it. */
uint64_t linkage_hash(uint64_t seed, const linkage *linkage);
