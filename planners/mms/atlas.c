#include "planners/mms/atlas.h"

#include <string.h>

#define archive_list(archive, list) \
    (archive_value(archive, (list).count), archive_array(archive, (list).items, (list).count))

void layer_archive(archive *archive, layer *layer) {
    archive_value(archive, layer->heading);
    archive_value(archive, layer->window);
    archive_value(archive, layer->first_cell);
    archive_value(archive, layer->cell_count);
    archive_value(archive, layer->first_node);
    archive_value(archive, layer->tip_count);
    mesh_archive(archive, &layer->mesh);
    archive_array(archive, layer->hearts, layer->cell_count);
    archive_array(archive, layer->tips, layer->tip_count);
}

void atlas_archive(archive *archive, atlas *atlas, arena *arena) {
    archive_value(archive, atlas->frame);
    archive_value(archive, atlas->explored);
    archive_value(archive, atlas->node_count);
    archive_list(archive, atlas->by_heading);
    archive_list(archive, atlas->components);
    archive_list(archive, atlas->bridges);
    archive_list(archive, atlas->bends);
    if (archive->mode == ARCHIVE_READ && !archive->overrun) {
        atlas->layers.items = arena_zeroed(arena, layer, atlas->by_heading.count);
        atlas->layers.count = atlas->layers.items ? atlas->by_heading.count : 0;
    }
    for (size_t i = 0; i < atlas->layers.count; i++)
        layer_archive(archive, &atlas->layers.items[i]);
}

/* Looking a component up shortens its set's links, so those are copied at once. */
bool atlas_branch(atlas *atlas, arena *arena) {
    array_unshare(&atlas->layers);
    array_unshare(&atlas->by_heading);
    array_unshare(&atlas->components);
    array_unshare(&atlas->bridges);
    array_unshare(&atlas->bends);
    return array_reserve(arena, &atlas->components, 1);
}

size_t atlas_rank(const atlas *atlas, double heading) {
    size_t low = 0, high = atlas->by_heading.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (atlas->layers.items[atlas->by_heading.items[middle]].heading < heading)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool add_cells(atlas *atlas, uint32_t count, uint32_t nodes, arena *arena) {
    if (nodes >= NO_INDEX - atlas->node_count) {
        budget_stop(arena->budget, BUDGET_MEMORY);
        return false;
    }
    atlas->node_count += nodes;
    for (uint32_t i = 0, first = (uint32_t)atlas->components.count; i < count; i++)
        if (!array_push(arena, &atlas->components, first + i))
            return false;
    return true;
}

bool atlas_add_layer(atlas *atlas, layer layer, arena *arena) {
    layer.first_cell = (uint32_t)atlas->components.count;
    layer.first_node = atlas->node_count;
    size_t rank = atlas_rank(atlas, layer.heading), index = atlas->layers.count;
    if (!add_cells(atlas, layer.cell_count, layer.mesh.triangles.triangle_count, arena) ||
        !array_push(arena, &atlas->layers, layer) || !array_push(arena, &atlas->by_heading, 0))
        return false;
    uint32_t *place = atlas->by_heading.items + rank;
    memmove(place + 1, place, (index - rank) * sizeof *place);
    *place = (uint32_t)index;
    return true;
}

bool atlas_add_pose(atlas *atlas, pose pose, station *added, arena *arena) {
    *added = (station){pose, NO_INDEX, atlas->node_count, (uint32_t)atlas->components.count};
    return add_cells(atlas, 1, 1, arena);
}

bool atlas_add_bridge(atlas *atlas, station from, const pose *bends, size_t count, station to, arena *arena) {
    bridge made = {{from, to}, (uint32_t)atlas->bends.count, (uint32_t)count};
    for (size_t i = 0; i < count; i++)
        if (!array_push(arena, &atlas->bends, bends[i]))
            return false;
    sets_join(atlas->components.items, from.cell, to.cell);
    return array_push(arena, &atlas->bridges, made);
}

bool atlas_locate(const atlas *atlas, uint32_t index, vec2 at, station *found) {
    const layer *in = &atlas->layers.items[index];
    if (in->cell_count == 0 || !box_holds(in->window, at))
        return false;
    uint32_t triangle = mesh_locate(&in->mesh, atlas_point(atlas, at));
    if (mesh_component(&in->mesh, triangle) == NO_INDEX)
        return false;
    *found = atlas_station(atlas, index, at, triangle);
    return true;
}
