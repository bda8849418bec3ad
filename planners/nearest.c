#include "planners/nearest.h"

#include "geometry/placement.h"

/* Round shapes grow by this share of their radius in the search for the nearest free place. */
#define NEAREST_ARC_TOLERANCE 0.01

enum { SPIRAL_DIRECTIONS = 250, SHELLS = 24, HALVINGS = 30 };

body end_body(const query *query, const robot *member) {
    body grown = member->body;
    grown.pad += query->recipe.planner->end_room * query->scene->diagonal;
    return grown;
}

static bool nearest_in_plane(const query *query, const robot *member, double radius, pose *end) {
    arena *scratch = &query->work->arena;
    const planner *planner = query->recipe.planner;
    body body = end_body(query, member);
    pose nearest = *end;
    placement placement;
    if (planner->nearest && !planner->nearest(query, end->at, radius, &nearest.at))
        return false;
    bool found = planner->nearest && sweep_pose(&query->terrain, &body, nearest, scratch) == OWNER_NONE;
    found = found || (placement_make(&placement, &body, end->heading, query->scene->extent,
                                     NEAREST_ARC_TOLERANCE, scratch) &&
                      placement_nearest(&placement, &query->terrain, end->at, radius, &nearest.at, scratch));
    *end = found ? nearest : *end;
    return found;
}

/* The axes, along which most walls and floors face, and then a spiral that covers the sphere evenly. */
static vec3 direction_of(size_t index) {
    if (index < 6)
        return vec3_scale(WORLD_BASIS.axis[2 - index / 2], index % 2 ? -1 : 1);
    double z = 1 - (2 * (double)(index - 6) + 1) / SPIRAL_DIRECTIONS;
    vec2 around = vec_scale(vec_heading((double)index * M_PI * (3 - sqrt(5))), sqrt(1 - z * z));
    return (vec3){around.x, around.y, z};
}

static bool is_free_at(const query *query, const robot *member, pose3 from, vec3 direction, double distance) {
    double moved[7];
    pose3_store((pose3){vec3_step(from.at, direction, distance), from.facing}, moved);
    return spatial_steps.sweep(&query->terrain, member, moved, 1, &query->work->arena).owner == OWNER_NONE;
}

static bool nearest_in_space(const query *query, const robot *member, double radius, pose3 *end) {
    vec3 best = {0, 0, 0};
    double least = INFINITY;
    radius =
        lesser(radius, query->scene->diagonal + vec3_distance(end->at, box3_center(query->scene->bounds)));
    for (int shell = SHELLS; shell >= 0 && least == INFINITY && budget_ok(query->work->arena.budget);
         shell--) {
        for (size_t i = 0; i < 6 + SPIRAL_DIRECTIONS; i++) {
            double blocked = 0, free = lesser(radius * pow(0.75, shell), least);
            if (!is_free_at(query, member, *end, direction_of(i), free))
                continue;
            for (int halving = 0; halving < HALVINGS; halving++) {
                double middle = (blocked + free) / 2;
                *(is_free_at(query, member, *end, direction_of(i), middle) ? &free : &blocked) = middle;
            }
            best = direction_of(i);
            least = free;
        }
    }
    if (least == INFINITY)
        return false;
    /* Halving ends at the very edge of what counts as touching, from where no motion could be proved free. */
    double roomier = least + 2 * query->terrain.slack;
    end->at = vec3_step(end->at, best, is_free_at(query, member, *end, best, roomier) ? roomier : least);
    return true;
}

bool nearest_free(const query *query, const robot *member, double radius, double *configuration) {
    if (member->kind == ROBOT_PLANAR)
        return nearest_in_plane(query, member, radius, (pose *)configuration);
    return member->kind == ROBOT_SPATIAL && nearest_in_space(query, member, radius, (pose3 *)configuration);
}
