#include "geometry/solids/pieces.h"

#include "base/sets.h"
#include "base/sort.h"
#include "geometry/solids/weld.h"

/* A larger part is quicker to test by its triangles. */
enum { MOST_HULL_POINTS = 64, MOST_HULL_FACETS = 2 * MOST_HULL_POINTS - 4 };

static bool add_points(piece_set *set, const vec3 *points, size_t count, bool shrinks, arena *arena) {
    if (!array_reserve(arena, &set->points, count) || (shrinks && !array_reserve(arena, &set->inward, count)))
        return false;
    for (size_t i = 0; i < count; i++) {
        set->points.items[set->points.count++] = points[i];
        if (shrinks)
            set->inward.items[set->inward.count++] = (vec3){0, 0, 0};
    }
    return true;
}

/* To the newest part. */
static bool add_piece(piece_set *set, const uint32_t *corners, size_t count, uint32_t owner, arena *arena) {
    piece made = {(uint32_t)set->corners.count, (uint32_t)count, owner, (uint32_t)set->parts.count - 1};
    solid_part *part = &set->parts.items[made.part];
    for (size_t i = 0; i < count; i++) {
        part->box = box3_with(part->box, set->points.items[corners[i]]);
        if (!array_push(arena, &set->corners, corners[i]))
            return false;
    }
    return array_push(arena, &set->pieces, made);
}

/* Towards the middle, which shrinks a convex body into a smaller copy of itself. */
static void aim_at_middle(piece_set *set, const piece *hull) {
    vec3 middle = {0, 0, 0};
    double farthest = 1e-300;
    for (size_t i = 0; i < hull->count; i++)
        middle = vec3_step(middle, piece_corner(set, hull, i), 1.0 / hull->count);
    for (size_t i = 0; i < hull->count; i++)
        farthest = greater(farthest, vec3_distance(middle, piece_corner(set, hull, i)));
    for (size_t i = 0; i < hull->count; i++)
        set->inward.items[set->corners.items[hull->first + i]] =
            vec3_scale(vec3_sub(middle, piece_corner(set, hull, i)), 1 / farthest);
}

static bool add_convex(piece_set *set, const solid *convex, uint32_t owner, bool shrinks, arena *memory,
                       arena *scratch) {
    vec3 box[8];
    for (size_t i = 0; convex->kind == SOLID_BOX && i < 8; i++)
        box[i] = (vec3){convex->points[i & 1].x, convex->points[i >> 1 & 1].y, convex->points[i >> 2].z};
    size_t count = convex->kind == SOLID_BOX ? 8 : convex->point_count;
    uint32_t *corners = arena_new(scratch, uint32_t, count);
    for (size_t i = 0; corners && i < count; i++)
        corners[i] = (uint32_t)(set->points.count + i);
    if (!corners ||
        !add_points(set, convex->kind == SOLID_BOX ? box : convex->points, count, shrinks, memory) ||
        !array_push(memory, &set->parts, (solid_part){solid_box(convex), 1, NO_INDEX}) ||
        !add_piece(set, corners, count, owner, memory))
        return false;
    set->pieces.items[set->pieces.count - 1].radius = convex->radius;
    if (shrinks)
        aim_at_middle(set, &set->pieces.items[set->pieces.count - 1]);
    return true;
}

/* As long as twice the triangle's area. */
static vec3 normal_of(const piece_set *set, const piece *triangle) {
    vec3 first = piece_corner(set, triangle, 0);
    return vec3_cross(vec3_sub(piece_corner(set, triangle, 1), first),
                      vec3_sub(piece_corner(set, triangle, 2), first));
}

/* Lists the triangles' corners, each once, if they are few and every edge has exactly two sides. */
static bool is_small_and_closed(const piece_set *set, const piece *triangles, size_t count, uint32_t *corners,
                                size_t *corner_count) {
    uint8_t sides[MOST_HULL_POINTS][MOST_HULL_POINTS], local[3 * MOST_HULL_FACETS] = {0};
    if (count < 4 || count > MOST_HULL_FACETS)
        return false;
    *corner_count = 0;
    for (size_t i = 0; i < 3 * count; i++) {
        uint32_t corner = set->corners.items[triangles->first + i];
        for (local[i] = 0; local[i] < *corner_count && corners[local[i]] != corner;)
            local[i]++;
        if (local[i] == MOST_HULL_POINTS)
            return false;
        *corner_count += local[i] == *corner_count;
        corners[local[i]] = corner;
    }
    memset(sides, 0, *corner_count * sizeof sides[0]);
    for (size_t i = 0; i < 3 * count; i++)
        sides[local[i]][local[i - i % 3 + (i + 1) % 3]]++;
    for (size_t i = 0; i < 3 * count; i++) {
        uint8_t from = local[i], to = local[i - i % 3 + (i + 1) % 3];
        if (from == to || sides[from][to] + sides[to][from] != 2)
            return false;
    }
    return count == 2 * *corner_count - 4;
}

/* Whether all the corners lie on one side of each triangle, but for `tolerance`, and not all on it. */
static bool is_convex(const piece_set *set, const piece *triangles, size_t count, const uint32_t *corners,
                      size_t corner_count, double tolerance) {
    for (size_t i = 0; i < count; i++) {
        vec3 normal = vec3_unit(normal_of(set, &triangles[i])), on = piece_corner(set, &triangles[i], 0);
        double below = 0, above = 0;
        for (size_t j = 0; j < corner_count; j++) {
            double height = vec3_dot(vec3_sub(set->points.items[corners[j]], on), normal);
            below = greater(below, -height);
            above = greater(above, height);
        }
        if (lesser(below, above) > tolerance || greater(below, above) <= tolerance)
            return false;
    }
    return true;
}

/* Against the normals round each point, weighted by angle. The sign of the volume tells which way they face.
 */
static void aim_along_normals(piece_set *set, const piece *triangles, size_t count) {
    double volume = 0;
    for (size_t i = 0; i < count; i++)
        volume += vec3_dot(normal_of(set, &triangles[i]),
                           vec3_sub(piece_corner(set, &triangles[i], 0), piece_corner(set, triangles, 0)));
    const uint32_t *corners = set->corners.items + triangles->first;
    for (size_t i = 0; i < 3 * count; i++) {
        const piece *triangle = &triangles[i / 3];
        vec3 at = piece_corner(set, triangle, i % 3), normal = normal_of(set, triangle);
        double angle =
            atan2(vec3_length(normal), vec3_dot(vec3_sub(piece_corner(set, triangle, (i + 1) % 3), at),
                                                vec3_sub(piece_corner(set, triangle, (i + 2) % 3), at)));
        if (vec3_length(normal) > 0)
            set->inward.items[corners[i]] =
                vec3_step(set->inward.items[corners[i]], vec3_unit(normal), volume < 0 ? angle : -angle);
    }
    for (size_t i = 0; i < 3 * count; i++)
        set->inward.items[corners[i]] = vec3_unit(set->inward.items[corners[i]]);
}

/* A closed part of a robot shrinks on its own, whatever it touches, so it needs points of its own. */
static bool copy_points(piece_set *set, const piece *triangles, size_t count, uint32_t *corners,
                        size_t corner_count, arena *arena) {
    uint32_t *listed = set->corners.items + triangles->first;
    for (size_t i = 0; i < corner_count; i++) {
        uint32_t copy = (uint32_t)set->points.count;
        vec3 point = set->points.items[corners[i]];
        if (!add_points(set, &point, 1, true, arena))
            return false;
        for (size_t j = 0; j < 3 * count; j++)
            listed[j] = listed[j] == corners[i] ? copy : listed[j];
        corners[i] = copy;
    }
    return true;
}

/* The newest part has all its triangles. */
static bool finish_part(piece_set *set, uint32_t owner, bool shrinks, arena *arena) {
    solid_part *part = &set->parts.items[set->parts.count - 1];
    const piece *triangles = set->pieces.items + set->pieces.count - part->piece_count;
    uint32_t corners[MOST_HULL_POINTS];
    size_t count;
    if (!is_small_and_closed(set, triangles, part->piece_count, corners, &count) ||
        !is_convex(set, triangles, part->piece_count, corners, count,
                   1e-9 * vec3_length(box3_size(part->box)))) {
        if (shrinks)
            aim_along_normals(set, triangles, part->piece_count);
        return true;
    }
    part->hull = (uint32_t)set->pieces.count;
    if ((shrinks && !copy_points(set, triangles, part->piece_count, corners, count, arena)) ||
        !add_piece(set, corners, count, owner, arena))
        return false;
    if (shrinks)
        aim_at_middle(set, &set->pieces.items[part->hull]);
    return true;
}

/* The triangles in order of their part. Two that share an edge are in one part. Where more do, as when
 * bodies touch, they pair off in the order of the file, which mostly has one body after another. */
static keyed *group_facets(const solid *mesh, arena *scratch) {
    size_t count = mesh->facet_count;
    uint32_t *sets = sets_make(count, scratch);
    keyed *order = arena_new(scratch, keyed, 3 * count);
    if (!sets || !order)
        return NULL;
    for (size_t i = 0; i < 3 * count; i++) {
        uint64_t a = mesh->facets[i / 3].corner[i % 3], b = mesh->facets[i / 3].corner[(i + 1) % 3];
        order[i] = (keyed){a < b ? a * mesh->point_count + b : b * mesh->point_count + a, (uint32_t)(i / 3)};
    }
    if (!sort_keyed(order, 3 * count, scratch))
        return NULL;
    for (size_t i = 0; i + 1 < 3 * count; i++) {
        if (order[i].key == order[i + 1].key) {
            sets_join(sets, order[i].item, order[i + 1].item);
            i++;
        }
    }
    for (uint32_t i = 0; i < count; i++)
        order[i] = (keyed){sets_find(sets, i), i};
    return sort_keyed(order, count, scratch) ? order : NULL;
}

static bool add_mesh(piece_set *set, const solid *given, uint32_t owner, bool shrinks, arena *memory,
                     arena *scratch) {
    arena welding = arena_make(memory->budget);
    solid mesh;
    const keyed *order = mesh_weld(given, &mesh, scratch, &welding) ? group_facets(&mesh, scratch) : NULL;
    arena_free(&welding);
    uint32_t base = (uint32_t)set->points.count;
    if (!order || !add_points(set, mesh.points, mesh.point_count, shrinks, memory) ||
        !array_reserve(memory, &set->pieces, mesh.facet_count) ||
        !array_reserve(memory, &set->corners, 3 * mesh.facet_count))
        return false;
    for (size_t i = 0; i < mesh.facet_count; i++) {
        const uint32_t *corner = mesh.facets[order[i].item].corner;
        bool opens = i == 0 || order[i - 1].key != order[i].key;
        bool closes = i + 1 == mesh.facet_count || order[i + 1].key != order[i].key;
        if ((opens && !array_push(memory, &set->parts, (solid_part){BOX3_EMPTY, 0, NO_INDEX})) ||
            !add_piece(set, (uint32_t[]){base + corner[0], base + corner[1], base + corner[2]}, 3, owner,
                       memory))
            return false;
        set->parts.items[set->parts.count - 1].piece_count++;
        if (closes && !finish_part(set, owner, shrinks, memory))
            return false;
    }
    return true;
}

bool pieces_add(piece_set *set, const solid *solid, uint32_t owner, bool shrinks, arena *memory) {
    arena scratch = arena_make(memory->budget);
    bool added =
        (solid->kind == SOLID_MESH ? add_mesh : add_convex)(set, solid, owner, shrinks, memory, &scratch);
    arena_free(&scratch);
    return added;
}
