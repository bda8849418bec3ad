/* Points, boxes and orientations in 3D. */
#pragma once

#include "base/random.h"
#include "geometry/vec.h"

typedef struct {
    double x, y, z;
} vec3;

typedef struct {
    vec3 min, max;
} box3;

typedef struct {
    double x, y, z, w;
} quaternion;

typedef struct {
    vec3 at;
    quaternion facing; /* of length 1 */
} pose3;

/* Three unit vectors at right angles. */
typedef struct {
    vec3 axis[3];
} basis;

#define UNTURNED ((quaternion){0, 0, 0, 1})
#define WORLD_BASIS ((basis){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})
#define BOX3_EMPTY ((box3){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(vec3 v, double factor) {
    return (vec3){v.x * factor, v.y * factor, v.z * factor};
}

/* from + factor * direction */
static inline vec3 vec3_step(vec3 from, vec3 direction, double factor) {
    return vec3_add(from, vec3_scale(direction, factor));
}

static inline double vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(vec3 v) {
    return sqrt(vec3_dot(v, v));
}

static inline double vec3_distance(vec3 a, vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

/* The same direction with length 1; +x for a vector that has none. */
static inline vec3 vec3_unit(vec3 v) {
    double length = vec3_length(v);
    return length > 1e-150 ? vec3_scale(v, 1 / length) : (vec3){1, 0, 0};
}

static inline box3 box3_union(box3 a, box3 b) {
    return (box3){{lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y), lesser(a.min.z, b.min.z)},
                  {greater(a.max.x, b.max.x), greater(a.max.y, b.max.y), greater(a.max.z, b.max.z)}};
}

static inline box3 box3_with(box3 box, vec3 p) {
    return box3_union(box, (box3){p, p});
}

static inline box3 box3_grown(box3 box, double by) {
    return (box3){vec3_sub(box.min, (vec3){by, by, by}), vec3_add(box.max, (vec3){by, by, by})};
}

static inline vec3 box3_size(box3 box) {
    return vec3_sub(box.max, box.min);
}

static inline vec3 box3_center(box3 box) {
    return vec3_step(box.min, box3_size(box), 0.5);
}

static inline bool box3_holds(box3 box, vec3 p) {
    return p.x >= box.min.x && p.x <= box.max.x && p.y >= box.min.y && p.y <= box.max.y && p.z >= box.min.z &&
           p.z <= box.max.z;
}

/* Half of its surface. */
static inline double box3_area(box3 box) {
    vec3 size = box3_size(box);
    return size.x * size.y + size.y * size.z + size.z * size.x;
}

/* From the world's directions to the basis's. */
static inline vec3 basis_into(const basis *basis, vec3 v) {
    return (vec3){vec3_dot(v, basis->axis[0]), vec3_dot(v, basis->axis[1]), vec3_dot(v, basis->axis[2])};
}

static inline vec3 basis_out_of(const basis *basis, vec3 v) {
    return vec3_step(vec3_step(vec3_scale(basis->axis[0], v.x), basis->axis[1], v.y), basis->axis[2], v.z);
}

/* Turning by b, and then by a. */
static inline quaternion quaternion_product(quaternion a, quaternion b) {
    return (quaternion){
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y, a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
        a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x, a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
}

static inline quaternion quaternion_inverse(quaternion q) {
    return (quaternion){-q.x, -q.y, -q.z, q.w};
}

static inline double quaternion_length(quaternion q) {
    return sqrt(q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w);
}

static inline quaternion quaternion_unit(quaternion q) {
    double length = quaternion_length(q);
    return (quaternion){q.x / length, q.y / length, q.z / length, q.w / length};
}

/* A turn about a unit axis. */
static inline quaternion quaternion_about(vec3 axis, double angle) {
    vec3 part = vec3_scale(axis, sin(angle / 2));
    return (quaternion){part.x, part.y, part.z, cos(angle / 2)};
}

/* Uniform over all orientations (Marsaglia, 1972). */
static inline quaternion quaternion_random(rng *rng) {
    vec2 pair[2];
    for (size_t i = 0; i < 2; i += vec_dot(pair[i], pair[i]) < 1 && vec_dot(pair[i], pair[i]) > 0) {
        pair[i].x = rng_between(rng, -1, 1);
        pair[i].y = rng_between(rng, -1, 1);
    }
    pair[1] = vec_scale(pair[1], sqrt((1 - vec_dot(pair[0], pair[0])) / vec_dot(pair[1], pair[1])));
    return (quaternion){pair[0].x, pair[0].y, pair[1].x, pair[1].y};
}

/* The angle, up to pi, of the short turn from one orientation to another, and its axis in the world. */
static inline double quaternion_turn(quaternion from, quaternion to, vec3 *axis) {
    quaternion turn = quaternion_product(to, quaternion_inverse(from));
    vec3 part = {turn.x, turn.y, turn.z};
    double sine = vec3_length(part);
    *axis = sine > 1e-15 ? vec3_scale(part, copysign(1 / sine, turn.w)) : (vec3){1, 0, 0};
    return sine > 1e-15 ? 2 * atan(sine / fabs(turn.w)) : 0;
}

/* Where it turns the world's axes to. */
static inline basis quaternion_basis(quaternion q) {
    return (basis){
        {{1 - 2 * (q.y * q.y + q.z * q.z), 2 * (q.x * q.y + q.z * q.w), 2 * (q.x * q.z - q.y * q.w)},
         {2 * (q.x * q.y - q.z * q.w), 1 - 2 * (q.x * q.x + q.z * q.z), 2 * (q.y * q.z + q.x * q.w)},
         {2 * (q.x * q.z + q.y * q.w), 2 * (q.y * q.z - q.x * q.w), 1 - 2 * (q.x * q.x + q.y * q.y)}}};
}

static inline pose3 pose3_of(const double *numbers) {
    return (pose3){{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5], numbers[6]}};
}

static inline void pose3_store(pose3 pose, double *numbers) {
    const double all[] = {pose.at.x,     pose.at.y,     pose.at.z,    pose.facing.x,
                          pose.facing.y, pose.facing.z, pose.facing.w};
    for (size_t i = 0; i < 7; i++)
        numbers[i] = all[i];
}

/* A step in 3D: the origin moves along a line while the body turns evenly about a fixed direction. */
typedef struct {
    pose3 from;
    vec3 travel, axis;
    double turn;
} flight;

static inline flight flight_between(pose3 from, pose3 to) {
    flight result = {from, vec3_sub(to.at, from.at)};
    result.turn = quaternion_turn(from.facing, to.facing, &result.axis);
    return result;
}

static inline pose3 flight_at(const flight *flight, double share) {
    return (pose3){
        vec3_step(flight->from.at, flight->travel, share),
        flight->turn * share == 0
            ? flight->from.facing
            : quaternion_product(quaternion_about(flight->axis, flight->turn * share), flight->from.facing)};
}
