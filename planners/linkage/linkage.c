#include "planners/linkage/linkage.h"

#include "base/hash.h"
#include "planners/spaces/space.h"

uint64_t linkage_hash(uint64_t seed, const linkage *linkage) {
    return hash_bytes(hash_number(seed, linkage->closed), linkage->links,
                      linkage->link_count * sizeof(double));
}

/* Chains are refused when they are read, so nothing looks into these. */
const step_rules linkage_steps = {0};
const space_rules linkage_space = {0};
