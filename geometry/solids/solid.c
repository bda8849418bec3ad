#include "geometry/solids/solid.h"

#include "base/hash.h"

basis basis_spanning(vec3 along, vec3 toward) {
    vec3 first = vec3_unit(along), normal = vec3_cross(first, vec3_unit(toward));
    if (vec3_length(normal) < 1e-7)
        normal = vec3_cross(first, fabs(first.x) < 0.6 ? (vec3){1, 0, 0} : (vec3){0, 1, 0});
    vec3 second = vec3_unit(vec3_cross(normal, first));
    return (basis){{first, second, vec3_cross(first, second)}};
}

/* From the line through `origin` along the unit vector, or from `origin` itself if that is zero. */
static vec3 farthest(const vec3 *points, size_t count, vec3 origin, vec3 along) {
    vec3 best = origin;
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        vec3 offset = vec3_sub(points[i], origin);
        offset = vec3_step(offset, along, -vec3_dot(offset, along));
        best = vec3_dot(offset, offset) > most ? points[i] : best;
        most = greater(most, vec3_dot(offset, offset));
    }
    return best;
}

basis basis_of_spread(const vec3 *points, size_t count) {
    vec3 first = farthest(points, count, points[0], (vec3){0});
    vec3 along = vec3_unit(vec3_sub(farthest(points, count, first, (vec3){0}), first));
    return basis_spanning(along, vec3_sub(farthest(points, count, first, along), first));
}

box3 box_in_basis(const basis *basis, const vec3 *points, size_t count) {
    box3 box = BOX3_EMPTY;
    for (size_t i = 0; i < count; i++)
        box = box3_with(box, basis_into(basis, points[i]));
    return box;
}

box3 solid_box(const solid *solid) {
    return box3_grown(box_in_basis(&WORLD_BASIS, solid->points, solid->point_count), solid->radius);
}

static bool has_area(const solid *mesh) {
    for (size_t i = 0; i < mesh->facet_count; i++) {
        const uint32_t *corner = mesh->facets[i].corner;
        vec3 a = vec3_sub(mesh->points[corner[1]], mesh->points[corner[0]]);
        vec3 b = vec3_sub(mesh->points[corner[2]], mesh->points[corner[0]]);
        if (vec3_length(vec3_cross(a, b)) > 1e-12 * vec3_length(a) * vec3_length(b))
            return true;
    }
    return false;
}

static bool has_volume(const solid *convex) {
    basis spread = basis_of_spread(convex->points, convex->point_count);
    vec3 size = box3_size(box_in_basis(&spread, convex->points, convex->point_count));
    return lesser(size.y, size.z) > 1e-10 * size.x;
}

bool solid_check(const solid *solid, error *err) {
    if (solid->kind == SOLID_MESH && !has_area(solid))
        return fail(err, ERROR_INVALID,
                    "the mesh has no area: give a triangle whose corners are not in line");
    if (solid->kind == SOLID_CONVEX && (solid->point_count < 4 || !has_volume(solid)))
        return fail(err, ERROR_INVALID,
                    "the points enclose no volume: give four that are not in one plane, or use a mesh");
    if (solid->kind != SOLID_BOX)
        return true;
    vec3 size = vec3_sub(solid->points[1], solid->points[0]);
    return (size.x > 0 && size.y > 0 && size.z > 0) ||
           fail(err, ERROR_INVALID, "the box encloses no volume: max must be above min on each axis");
}

/* A mesh counts as its triangles, however their corners are numbered: so its format is no matter. */
uint64_t solid_hash(uint64_t seed, const solid *solid) {
    seed = hash_number(hash_number(seed, solid->kind), solid->radius);
    if (solid->kind != SOLID_MESH)
        return hash_doubles(seed, solid->points, solid->point_count * sizeof(vec3));
    for (size_t i = 0; i < solid->facet_count; i++) {
        const uint32_t *corner = solid->facets[i].corner;
        const vec3 triangle[] = {solid->points[corner[0]], solid->points[corner[1]],
                                 solid->points[corner[2]]};
        seed = hash_doubles(seed, triangle, sizeof triangle);
    }
    return seed;
}
