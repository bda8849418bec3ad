#include "planners/tiling/map.h"

vec2 linkage_center(const linkage *linkage, const double *joints) {
    vec2 base = joint_at(joints, linkage->anchor), sum = {0, 0};
    for (size_t i = 0; !linkage->anchored && i < linkage_joint_count(linkage); i++)
        sum = vec_add(sum, vec_sub(joint_at(joints, i), base));
    return vec_step(base, sum, 1 / (double)linkage_joint_count(linkage));
}

void facing_lay(const tiling_map *map, const linkage *linkage, facing facing, size_t joint, vec2 at,
                double *joints) {
    vec2 links[MOST_JOINTS];
    for (size_t i = 0; i < map->link_count; i++)
        links[i] = facing_apply(facing, map->links[facing.shape * map->link_count + i]);
    linkage_lay(linkage, links, joint, at, joints);
}

double center_joints(const linkage *linkage, const double *joints, vec2 *seen) {
    vec2 center = linkage_center(linkage, joints);
    double sum = 0;
    for (size_t i = 0; i < linkage_joint_count(linkage); i++) {
        seen[i] = vec_scale(vec_sub(joint_at(joints, i), center), 1 / linkage->length);
        sum += vec_dot(seen[i], seen[i]);
    }
    return sqrt(sum);
}

void edge_lay(const tiling_map *map, const linkage *linkage, uint32_t shape, facing to,
              double ends[2][MOST_WIDTH]) {
    facing_lay(map, linkage, (facing){shape, false, {1, 0}}, linkage->anchor, (vec2){0, 0}, ends[0]);
    facing_lay(map, linkage, to, linkage->anchor, (vec2){0, 0}, ends[1]);
}
