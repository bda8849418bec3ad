#include "geometry/sleeve.h"

typedef struct {
    const triangulation *triangles;
    point from, direction;
    sleeve *crossed;
    arena *arena;
} walk;

/* A point on the line counts as on its left. That shifts the line by a hair, which keeps both of its ends
 * in their triangles, and it then meets no point. */
static int64_t offset_of(const walk *walk, point p) {
    return point_cross(walk->direction, point_sub(p, walk->from));
}

static bool is_left(const walk *walk, point p) {
    return offset_of(walk, p) >= 0;
}

static bool cross(const walk *walk, uint32_t side) {
    sleeve *crossed = walk->crossed;
    if (crossed->count == 0 || crossed->items[crossed->count - 1] != side_twin(walk->triangles, side))
        return array_push(walk->arena, crossed, side);
    crossed->count--;
    return true;
}

/* Whether the line comes in by one wall after it has gone out by another, and before its end. It meets a
 * wall at the share cross(start - from, along) / cross(direction, along) of its way, and that divisor is
 * positive going out and negative coming in. Where both are met at one corner, the obstacle must jut out. */
static bool comes_back(const walk *walk, uint32_t out, uint32_t in) {
    point along[2];
    int128 above[2], below[2];
    for (size_t i = 0; i < 2; i++) {
        point start = side_start(walk->triangles, i ? in : out);
        along[i] = point_sub(side_end(walk->triangles, i ? in : out), start);
        above[i] = point_cross(point_sub(start, walk->from), along[i]);
        below[i] = point_cross(walk->direction, along[i]);
    }
    int128 lead = above[0] * below[1] - above[1] * below[0];
    return above[1] > below[1] && (lead > 0 || (lead == 0 && point_cross(along[0], along[1]) < 0));
}

static uint32_t turn(uint32_t side, bool leftwards) {
    return leftwards ? side_next(side) : side_previous(side);
}

/* A way round what the line has run into, along its outline. */
typedef struct {
    bool leftwards;
    uint32_t entry; /* the wall at which the line comes out again */
    double depth;   /* how far it strays from the line, in units; infinite if there is no such way */
} bypass;

static bypass find_bypass(const walk *walk, uint32_t hit, bool leftwards, double graze) {
    const triangulation *triangles = walk->triangles;
    double length = sqrt((double)point_dot(walk->direction, walk->direction));
    bypass way = {leftwards, hit, 0};
    for (;;) {
        point ahead = (leftwards ? side_end : side_start)(triangles, way.entry);
        if (is_left(walk, ahead) != leftwards)
            break;
        way.depth = greater(way.depth, fabs((double)offset_of(walk, ahead)) / length);
        if (way.depth > graze)
            return (bypass){.depth = INFINITY};
        way.entry = turn(way.entry, leftwards);
        while (!side_is_wall(triangles, way.entry))
            way.entry = turn(side_twin(triangles, way.entry), leftwards);
    }
    return comes_back(walk, hit, way.entry) ? way : (bypass){.depth = INFINITY};
}

/* Takes the shallower way round. Gives the wall by which the line comes back, or NO_INDEX. */
static uint32_t pass_wall(const walk *walk, uint32_t hit, double graze) {
    bypass left = find_bypass(walk, hit, true, graze), right = find_bypass(walk, hit, false, graze);
    bypass way = left.depth <= right.depth ? left : right;
    if (isinf(way.depth))
        return NO_INDEX;
    for (uint32_t side = hit; side != way.entry;) {
        side = turn(side, way.leftwards);
        for (; !side_is_wall(walk->triangles, side);
             side = turn(side_twin(walk->triangles, side), way.leftwards))
            if (!cross(walk, side))
                return NO_INDEX;
    }
    return way.entry;
}

bool sleeve_extend(sleeve *sleeve, const mesh *mesh, site from, site to, double graze, arena *arena) {
    if (from.triangle == to.triangle)
        return true;
    const triangulation *triangles = &mesh->triangles;
    walk walk = {triangles, from.at, point_sub(to.at, from.at), sleeve, arena};
    /* The line leaves each triangle by the side that starts on its right and ends on its left. */
    uint32_t exit = 4 * from.triangle;
    while (exit % 4 < 2 &&
           (is_left(&walk, side_start(triangles, exit)) || !is_left(&walk, side_end(triangles, exit))))
        exit++;
    for (;;) {
        uint32_t entry = side_is_wall(triangles, exit) ? pass_wall(&walk, exit, graze)
                         : cross(&walk, exit)          ? side_twin(triangles, exit)
                                                       : NO_INDEX;
        if (entry == NO_INDEX || side_triangle(entry) == to.triangle)
            return entry != NO_INDEX;
        exit = turn(entry, is_left(&walk, side_apex(triangles, entry)));
    }
}
