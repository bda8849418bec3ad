#include "planners/linkage/linkage.h"

#include "base/hash.h"

void linkage_measure(linkage *linkage) {
    linkage->length = linkage->longest = 0;
    linkage->shortest = INFINITY;
    for (size_t i = 0; i < linkage->link_count; i++) {
        linkage->length += linkage->links[i];
        linkage->shortest = lesser(linkage->shortest, linkage->links[i]);
        linkage->longest = greater(linkage->longest, linkage->links[i]);
    }
}

size_t linkage_misfit(const linkage *linkage, const double *configuration) {
    size_t i = 0;
    while (i < linkage->link_count && fabs(vec_length(link_vector(linkage, configuration, i)) -
                                           linkage->links[i]) <= MOST_STRETCH * linkage->links[i])
        i++;
    return i;
}

bool linkage_holds_anchor(const linkage *linkage, const double *configuration) {
    vec2 at = linkage->anchor_at;
    return !linkage->anchored || vec_distance(joint_at(configuration, linkage->anchor), at) <=
                                     1e-7 * linkage->longest + 1e-15 * (fabs(at.x) + fabs(at.y));
}

void linkage_lay(const linkage *linkage, const vec2 *links, size_t joint, vec2 at, double *configuration) {
    vec2 ahead = {0, 0}, behind = {0, 0};
    joint_store(configuration, joint, at);
    for (size_t i = joint + 1; i < linkage_joint_count(linkage); i++)
        joint_store(configuration, i, vec_add(at, ahead = vec_add(ahead, links[i - 1])));
    for (size_t i = joint; i-- > 0;)
        joint_store(configuration, i, vec_add(at, behind = vec_sub(behind, links[i])));
}

uint64_t linkage_hash(uint64_t seed, const linkage *linkage) {
    if (linkage->anchored)
        seed = hash_number(hash_number(hash_number(seed, (double)linkage->anchor), linkage->anchor_at.x),
                           linkage->anchor_at.y);
    return hash_doubles(hash_number(seed, linkage->closed), linkage->links,
                        linkage->link_count * sizeof(double));
}
