#include "planners/rvg/links.h"

#include <stdlib.h>

/* An omni robot's corner enters the layers this near its own. Each time the gap doubles, only every other
 * layer takes part, so edges grow with the resolution and not with its square. */
enum { NEAR_LAYERS = 3 };

/* The direction of a shorter run, in grid units, is mostly rounding. */
enum { SHORTEST_RUN = 256 };

static bool layers_pair(uint32_t count, uint32_t a, uint32_t b) {
    uint32_t gap = a > b ? a - b : b - a, stride = 1;
    for (gap = gap > count / 2 ? count - gap : gap; gap > NEAR_LAYERS * stride;)
        stride *= 2;
    return ((a | b) & (stride - 1)) == 0;
}

bool node_enters(const rvg_map *map, const rvg_node *node, uint32_t layer) {
    if (layer == disc_layer(map))
        return node->swing.span == ALL_ROUND && (node->layer == layer || node->kind >= NODE_BRIDGE);
    if (!swing_holds(map->dial, node->swing, swing_of_layer(layer)))
        return false;
    return map->differential || node->kind == NODE_STOP || node->layer == disc_layer(map) ||
           layers_pair(disc_layer(map), node->layer, layer);
}

static int32_t heading_along(const rvg_map *map, point travel) {
    return dial_ticks(map->dial, atan2(travel.y, travel.x));
}

static bool add_edge(linker *linker, uint32_t from, uint32_t to, facing facing) {
    return array_push(linker->arena, &linker->edges, (rvg_edge){from, to, facing});
}

/* Adds a move that is free in the layer, if the drive can make it there. */
static bool add_move(linker *linker, uint32_t from, uint32_t to, point travel, uint32_t layer) {
    const rvg_map *map = linker->map;
    bool any = layer == disc_layer(map);
    if (!map->differential)
        return add_edge(linker, from, to,
                        any ? FACING_ANY : FACING_SLICE | (facing)swing_of_layer(layer).low);
    if (!any && point_dot(travel, travel) < SHORTEST_RUN * SHORTEST_RUN)
        return true;
    int32_t ahead = heading_along(map, travel), behind = dial_opposite(map->dial, ahead);
    if ((any || dial_layer(map->dial, ahead) == layer) &&
        !add_edge(linker, from, to, FACING_FORWARDS | (facing)ahead))
        return false;
    /* With a period of half a turn, the one edge stands for both ways of facing. */
    return map->dial.period < map->dial.full || !(any || dial_layer(map->dial, behind) == layer) ||
           add_edge(linker, from, to, FACING_BACKWARDS | (facing)behind);
}

bool link_corner(linker *linker, uint32_t index, uint32_t wall) {
    const rvg_node *node = &linker->map->nodes[index];
    const layer *own = &linker->map->layers[node->layer];
    if (!sight_from_corner(&linker->sight, &own->mesh, wall, linker->arena))
        return false;
    for (size_t i = 0; i < linker->sight.points.count; i++) {
        uint32_t to = own->node_at[linker->sight.points.items[i]];
        if (to == NO_INDEX || to < index)
            continue;
        const rvg_node *far = &linker->map->nodes[to];
        point travel = point_sub(far->at, node->at);
        if (node_is_tangent(node, travel) && node_is_tangent(far, travel) &&
            !add_move(linker, index, to, travel, node->layer))
            return false;
    }
    return true;
}

static point ray_along(double x, double y) {
    return (point){(int32_t)(x * GRID_HALF), (int32_t)(y * GRID_HALF)};
}

/* Looks between two directions, and between their opposites. */
static bool look_both_ways(linker *linker, const mesh *mesh, site eye, point right, point left) {
    linker->sight.points.count = 0;
    return point_cross(right, left) <= 0 ||
           (sight_add_between(&linker->sight, mesh, eye, right, left, linker->arena) &&
            sight_add_between(&linker->sight, mesh, eye, (point){-right.x, -right.y},
                              (point){-left.x, -left.y}, linker->arena));
}

/* Looks only where the node's edges may lead: along the layer's headings, or along a corner's tangents. */
static bool look_round(linker *linker, const rvg_node *node, uint32_t layer, site eye) {
    const rvg_map *map = linker->map;
    const mesh *mesh = &map->layers[layer].mesh;
    if (map->differential && layer != disc_layer(map)) {
        vec2 right = vec_heading(dial_radians(map->dial, swing_of_layer(layer).low - 1));
        vec2 left = vec_heading(dial_radians(map->dial, swing_of_layer(layer + 1).low));
        return look_both_ways(linker, mesh, eye, ray_along(right.x, right.y), ray_along(left.x, left.y));
    }
    if (node->kind != NODE_CORNER)
        return sight_from_site(&linker->sight, mesh, eye, linker->arena);
    return look_both_ways(linker, mesh, eye, ray_along(node->after.x, node->after.y),
                          ray_along(-node->before.x, -node->before.y));
}

/* A quick test, which passes a little more than the layer's own headings. */
static bool may_run_along(const rvg_map *map, vec2 middle, double half_width, point travel) {
    vec2 run = point_vec(travel);
    return !map->differential || fabs(vec_cross(middle, run)) <= 2 * half_width * fabs(vec_dot(middle, run));
}

static bool link_landmarks(linker *linker, uint32_t index, const rvg_node *node, uint32_t number, site eye) {
    const rvg_map *map = linker->map;
    const layer *layer = &map->layers[number];
    uint32_t component = mesh_component(&layer->mesh, eye.triangle);
    double half_width = dial_angle(map->dial, SLICE_TICKS / 2.0);
    vec2 middle = vec_heading(2 * half_width * number);
    for (uint32_t i = 0; i < layer->landmark_count && layer->landmarks[i].node < index; i++) {
        if (layer->landmarks[i].component != component)
            continue;
        point to = map->nodes[layer->landmarks[i].node].at, travel = point_sub(to, node->at);
        if ((number == disc_layer(map) || may_run_along(map, middle, half_width, travel)) &&
            node_is_tangent(node, travel) && sight_between(&layer->mesh, eye, to) &&
            !add_move(linker, index, layer->landmarks[i].node, travel, number))
            return false;
    }
    return true;
}

bool link_visitor(linker *linker, uint32_t index, const rvg_node *node, uint32_t number) {
    const rvg_map *map = linker->map;
    const layer *layer = &map->layers[number];
    site eye;
    if (!layer_site(layer, node->at, &eye))
        return true;
    if (!look_round(linker, node, number, eye))
        return false;
    for (size_t i = 0; i < linker->sight.points.count; i++) {
        uint32_t to = layer->node_at[linker->sight.points.items[i]];
        if (to == NO_INDEX)
            continue;
        point travel = point_sub(map->nodes[to].at, node->at);
        if (node_is_tangent(&map->nodes[to], travel) && !add_move(linker, index, to, travel, number))
            return false;
    }
    return (node->kind < NODE_BRIDGE && index < map->node_count) ||
           link_landmarks(linker, index, node, number, eye);
}

static bool see_each_other(const rvg_map *map, const rvg_node *a, const rvg_node *b, uint32_t layer) {
    site eye;
    return node_enters(map, a, layer) && node_enters(map, b, layer) &&
           layer_site(&map->layers[layer], a->at, &eye) &&
           sight_between(&map->layers[layer].mesh, eye, b->at);
}

static bool is_layer_corner(const rvg_map *map, const rvg_node *node) {
    return node->kind < NODE_BRIDGE && node->layer != disc_layer(map);
}

/* The layers in which two nodes may be joined, or 0 if they may be in any. */
static size_t layers_between(const rvg_map *map, const rvg_node *a, const rvg_node *b, uint32_t layers[2]) {
    size_t count = 0;
    if (map->differential) {
        int32_t ahead = heading_along(map, point_sub(b->at, a->at));
        layers[count++] = dial_layer(map->dial, ahead);
        layers[count++] = dial_layer(map->dial, dial_opposite(map->dial, ahead));
    } else {
        if (is_layer_corner(map, a))
            layers[count++] = a->layer;
        if (is_layer_corner(map, b))
            layers[count++] = b->layer;
    }
    return count == 2 && layers[0] == layers[1] ? 1 : count;
}

bool link_pair(linker *linker, uint32_t from, const rvg_node *a, uint32_t to, const rvg_node *b) {
    const rvg_map *map = linker->map;
    point travel = point_sub(b->at, a->at);
    bool tangent_a = node_is_tangent(a, travel), tangent_b = node_is_tangent(b, travel);
    if (!(tangent_a && tangent_b) &&
        !(map->differential && (tangent_a || tangent_b) && is_layer_corner(map, tangent_a ? b : a)))
        return true;
    if (see_each_other(map, a, b, disc_layer(map)))
        return add_move(linker, from, to, travel, disc_layer(map));
    uint32_t chosen[2];
    size_t count = layers_between(map, a, b, chosen);
    for (uint32_t i = 0; i < (count > 0 ? count : disc_layer(map)); i++) {
        uint32_t layer = count > 0 ? chosen[i] : i;
        if (see_each_other(map, a, b, layer) && !add_move(linker, from, to, travel, layer))
            return false;
    }
    return true;
}
