/* A static tree cannot grow, so a cloud has several, each some times smaller than the one before, and
 * packs the last few afresh as one when that no longer holds (Bentley and Saxe, 1980). */
#include "planners/spaces/cloud.h"

#include <string.h>

enum { MOST_LOOSE = 96, RATIO = 4 };

static cloud_tree *open_tree(cloud *cloud) {
    cloud_tree *tree = &cloud->trees[cloud->tree_count++];
    *tree = (cloud_tree){(uint32_t)cloud->count, .levels = 1, .level_start = {cloud->keys.blocks.count}};
    return tree;
}

bool cloud_add(cloud *cloud, const space *space, const double *states, size_t count, arena *arena) {
    size_t size = cloud->stride * sizeof(double);
    if (count == 0)
        return true;
    if (cloud->capacity - cloud->count < count &&
        !array_grow(arena, &cloud->states, &cloud->capacity, cloud->count, count, size))
        return false;
    memcpy(cloud_state(cloud, cloud->count), states, count * size);
    bool has_loose = cloud->tree_count > 0 && cloud->trees[cloud->tree_count - 1].levels == 1;
    cloud_tree *last = has_loose ? &cloud->trees[cloud->tree_count - 1] : open_tree(cloud);
    cloud->count += count;
    if (last->count + count <= MOST_LOOSE) {
        while (last->first + last->count < cloud->count)
            if (!cloud_tree_append(last, &cloud->keys, space, cloud->states, arena))
                return false;
        return true;
    }
    for (; last > cloud->trees && last[-1].count < RATIO * (cloud->count - last->first); last--)
        cloud->tree_count--;
    last->count = (uint32_t)(cloud->count - last->first);
    return cloud_tree_pack(last, &cloud->keys, space, cloud->states, arena);
}

void cloud_list(const cloud *cloud, const space *space, size_t first, uint32_t *numbers) {
    size_t width = key_width(&space->metric);
    for (const cloud_tree *tree = cloud->trees; tree < cloud->trees + cloud->tree_count; tree++) {
        const lanes *leaves = cloud->keys.blocks.items + tree->level_start[0];
        for (size_t i = 0; i < tree->count; i++) {
            uint32_t number = (uint32_t)((lane_mask)leaves[i / LANES * (width + 1) + width])[i % LANES];
            if (number >= first)
                *numbers++ = number;
        }
    }
}

void cloud_archive(archive *archive, cloud *cloud) {
    archive_value(archive, cloud->count);
    archive_value(archive, cloud->stride);
    archive_value(archive, cloud->tree_count);
    archive_value(archive, cloud->trees[0]);
    archive_value(archive, cloud->keys.origin);
    archive_value(archive, cloud->keys.blocks.count);
    archive_array(archive, cloud->keys.blocks.items, cloud->keys.blocks.count);
    archive_array(archive, cloud->states, cloud->count * cloud->stride);
}
