#include "geometry/sight.h"

#include <stdlib.h>

/* Takes each cone across one triangle, whose apex may split it in two. Which way a cone goes cannot be
 * predicted, so both parts are always written, and counted only if they are real. And cones take turns,
 * so that the processor can work on several at once. */
static void cross_triangles(sight *sight, const triangulation *triangles, point eye, const cone *cones,
                            size_t count) {
    const half_edge *sides = triangles->sides;
    const point *points = triangles->points;
    uint32_t *seen = sight->points.items + sight->points.count;
    cone *onward = sight->onward.items;
    for (const cone *at = cones; at < cones + count; at++) {
        cone whole = *at;
        half_edge left_exit = sides[side_previous(whole.entry)];
        uint32_t right_exit = sides[side_next(whole.entry)].twin;
        point rays[] = {whole.right, point_sub(points[left_exit.origin], eye), whole.left};
        size_t right_part = point_cross(whole.right, rays[1]) > 0,
               left_part = point_cross(rays[1], whole.left) > 0;
        *seen = left_exit.origin;
        seen += right_part & left_part;
        *onward = (cone){whole.right, rays[2 - left_part], right_exit};
        onward += right_part & !(right_exit & WALL);
        *onward = (cone){rays[right_part], whole.left, left_exit.twin};
        onward += left_part & !(left_exit.twin & WALL);
    }
    sight->points.count = (size_t)(seen - sight->points.items);
    sight->onward.count = (size_t)(onward - sight->onward.items);
}

static bool expand(sight *sight, const triangulation *triangles, point eye, arena *arena) {
    while (sight->onward.count > 0) {
        cone_array cones = sight->onward;
        sight->onward = sight->spare;
        sight->onward.count = 0;
        sight->spare = cones;
        if (!array_reserve(arena, &sight->onward, 2 * cones.count + 1) ||
            !array_reserve(arena, &sight->points, cones.count))
            return false;
        cross_triangles(sight, triangles, eye, cones.items, cones.count);
    }
    return true;
}

static bool add_cone(sight *sight, cone cone, arena *arena) {
    return (cone.entry & WALL) || array_push(arena, &sight->onward, cone);
}

static cone cone_through(const triangulation *triangles, point eye, uint32_t side) {
    return (cone){point_sub(side_start(triangles, side), eye), point_sub(side_end(triangles, side), eye),
                  triangles->sides[side].twin};
}

static bool look_through(sight *sight, const triangulation *triangles, point eye, uint32_t side,
                         arena *arena) {
    return add_cone(sight, cone_through(triangles, eye, side), arena);
}

/* From an eye that lies on the side, half a turn is too wide for one cone. */
static bool look_beyond(sight *sight, const triangulation *triangles, point eye, uint32_t side,
                        arena *arena) {
    uint32_t twin = side_twin(triangles, side);
    return side_is_wall(triangles, side) ||
           (array_push(arena, &sight->points, triangles->sides[side_previous(twin)].origin) &&
            look_through(sight, triangles, eye, side_next(twin), arena) &&
            look_through(sight, triangles, eye, side_previous(twin), arena));
}

bool sight_from_site(sight *sight, const mesh *mesh, site eye, arena *arena) {
    const triangulation *triangles = &mesh->triangles;
    sight->points.count = sight->onward.count = 0;
    for (uint32_t side = 4 * eye.triangle; side % 4 < 3; side++) {
        bool on_side = orient(side_start(triangles, side), side_end(triangles, side), eye.at) == 0;
        if (!array_push(arena, &sight->points, triangles->sides[side].origin) ||
            !(on_side ? look_beyond : look_through)(sight, triangles, eye.at, side, arena))
            return false;
    }
    return expand(sight, triangles, eye.at, arena);
}

static bool cone_spans(cone cone, point direction) {
    return point_cross(cone.right, direction) >= 0 && point_cross(direction, cone.left) >= 0;
}

bool sight_add_between(sight *sight, const mesh *mesh, site eye, point right, point left, arena *arena) {
    const triangulation *triangles = &mesh->triangles;
    for (uint32_t side = 4 * eye.triangle; side % 4 < 3; side++) {
        cone part = cone_through(triangles, eye.at, side);
        bool holds_point = point_cross(right, part.right) > 0 && point_cross(part.right, left) > 0;
        if (holds_point && !array_push(arena, &sight->points, triangles->sides[side].origin))
            return false;
        if (!holds_point && !cone_spans(part, right))
            continue;
        part =
            (cone){holds_point ? part.right : right, cone_spans(part, left) ? left : part.left, part.entry};
        if (!add_cone(sight, part, arena))
            return false;
    }
    return expand(sight, triangles, eye.at, arena);
}

/* The opposite of `wall`, turned by about a millionth of a radian: counter-clockwise if `turn` is 1. */
static point just_past_opposite(point wall, int turn) {
    int32_t factor = GRID_HALF / (abs(wall.x) + abs(wall.y)) + 1;
    point opposite = {-wall.x * factor, -wall.y * factor};
    return (point){opposite.x - turn * (opposite.y / (1 << 20)),
                   opposite.y + turn * (opposite.x / (1 << 20))};
}

/* The free angle runs counter-clockwise from `after` to `before`. Tangents lie between one wall and the
 * other's extension, so along a rounded corner only two slim cones need to be followed. */
static bool add_tangent_parts(sight *sight, cone whole, point before, point after, arena *arena) {
    bool spike = point_dot(before, after) / 2 > point_cross(before, after);
    if (spike)
        return add_cone(sight, whole, arena);
    point first_end = just_past_opposite(before, 1), second_start = just_past_opposite(after, -1);
    cone first = whole, second = whole;
    first.left = point_cross(whole.left, first_end) >= 0 ? whole.left : first_end;
    second.right = point_cross(second_start, whole.right) >= 0 ? whole.right : second_start;
    if (point_cross(after, whole.right) >= 0 && point_cross(whole.right, first_end) > 0 &&
        !add_cone(sight, first, arena))
        return false;
    return point_cross(whole.left, before) < 0 || point_cross(second_start, whole.left) <= 0 ||
           add_cone(sight, second, arena);
}

bool sight_from_corner(sight *sight, const mesh *mesh, uint32_t wall, arena *arena) {
    const triangulation *triangles = &mesh->triangles;
    point eye = side_start(triangles, wall), after = point_sub(side_end(triangles, wall), eye);
    point before = point_sub(side_start(triangles, mesh_previous_wall(mesh, wall)), eye);
    sight->points.count = sight->onward.count = 0;
    if (!array_push(arena, &sight->points, triangles->sides[side_next(wall)].origin))
        return false;
    for (uint32_t spoke = wall;; spoke = side_twin(triangles, side_previous(spoke))) {
        if (!array_push(arena, &sight->points, triangles->sides[side_previous(spoke)].origin) ||
            !add_tangent_parts(sight, cone_through(triangles, eye, side_next(spoke)), before, after, arena))
            return false;
        if (side_is_wall(triangles, side_previous(spoke)))
            return expand(sight, triangles, eye, arena);
    }
}

bool sight_between(const mesh *mesh, site from, point to) {
    const triangulation *triangles = &mesh->triangles;
    uint32_t exit = 4 * from.triangle;
    while (exit % 4 < 3 && (orient(from.at, to, side_start(triangles, exit)) >= 0 ||
                            orient(from.at, to, side_end(triangles, exit)) < 0))
        exit++;
    if (exit % 4 == 3)
        return point_equal(from.at, to); /* or the line runs along a side */
    /* The line leaves by a side whose start is on its right, and whose end is on its left or on it. */
    for (bool grazes = orient(from.at, to, side_end(triangles, exit)) == 0;;) {
        if (orient(side_start(triangles, exit), side_end(triangles, exit), to) >= 0)
            return true;
        if (grazes || side_is_wall(triangles, exit))
            return false;
        uint32_t entry = side_twin(triangles, exit);
        int64_t turn = orient(from.at, to, side_apex(triangles, entry));
        exit = turn >= 0 ? side_next(entry) : side_previous(entry);
        grazes = turn == 0;
    }
}
