/* Descent of a potential field, with every step certified. It gives up where the field has a hollow. */
#include "planners/single/methods.h"
#include "planners/single/plane/field.h"
#include "planners/single/plane/lattice.h"

/* Shares of the range: the longest step among obstacles, and the shortest that is tried. */
#define NEAR_STRIDE 0.25
#define LEAST_STRIDE 1e-4
/* A slope below this is level. */
#define LEAST_SLOPE 0.01

enum { NUDGES = 16 };

typedef struct {
    search *search;
    field field;
    state_route *route;
    field_sample here;
    double stride;
} descent;

static const double *current(const descent *self) {
    return self->route->items[self->route->count - 1];
}

static bool arrive(descent *self, const double *state) {
    const double *kept = arena_copy(&self->search->arena, state, PLANAR_STRIDE, sizeof(double));
    return kept && array_push(&self->search->arena, self->route, kept);
}

/* Takes the step if it is free and goes down by `drop`. Wheels end up facing along it. */
static bool try_step(descent *self, vec3 move, double drop) {
    space *space = &self->search->space;
    const double *from = current(self);
    vec2 travel = {move.x, move.y};
    pose to = {vec_add(pose_of(from).at, travel),
               angle_wrap(from[2] + (move.z != 0 ? move.z / self->field.lever : 0))};
    if (robot_has_wheels(space->robot)) {
        bool backs = space->robot->reverse && vec_dot(travel, vec_heading(from[2])) < 0;
        to.heading = backs ? atan2(-travel.y, -travel.x) : atan2(travel.y, travel.x);
    }
    double state[PLANAR_STRIDE] = {to.at.x, to.at.y, to.heading};
    field_sample there = field_at(&self->field, to, self->field.range + 2 * self->stride);
    if (there.height >= self->here.height - drop || !space_admit(space, state) ||
        !space_certify(space, from, state) || !arrive(self, state))
        return false;
    self->here = there;
    self->search->samples++;
    return true;
}

/* Armijo's rule. No step is so long that it could pass through an obstacle's field unfelt. */
static bool descend(descent *self) {
    field_sample here = self->here;
    double range = self->field.range;
    double longest = lesser(here.to_goal, NEAR_STRIDE * range + greater(0, here.room - range));
    self->stride = lesser(2 * self->stride, longest);
    while (vec3_length(here.slope) > LEAST_SLOPE && self->stride > LEAST_STRIDE * range &&
           search_may_go_on(self->search)) {
        vec3 move = field_way_down(&here, self->stride);
        if (try_step(self, move, fabs(vec3_dot(move, here.slope)) / 4))
            return true;
        self->stride /= 2;
    }
    return false;
}

/* A saddle, as dead ahead of a pillar, is level too, but some step from it leads down. */
static bool nudge(descent *self) {
    self->stride = NEAR_STRIDE * self->field.range;
    vec2 ahead = vec_sub(self->field.goal.at, pose_of(current(self)).at);
    for (int i = 0; i < NUDGES && search_may_go_on(self->search); i++) {
        vec2 way = vec_turn(vec_unit(ahead), vec_heading(2 * M_PI * i / NUDGES));
        if (try_step(self, vec3_scale((vec3){way.x, way.y, 0}, self->stride), 1e-6 * self->stride))
            return true;
    }
    return false;
}

/* An obstacle beside the goal would hold the robot off for good, so from within range it goes straight there.
 */
static bool finish(descent *self) {
    search *search = self->search;
    double goal[PLANAR_STRIDE] = {0};
    return vec_distance(pose_of(current(self)).at, self->field.goal.at) <= self->field.range &&
           space_sample_goal(&search->space, search->goal, current(self), &search->rng, goal) &&
           space_admit(&search->space, goal) && space_certify(&search->space, current(self), goal) &&
           arrive(self, goal);
}

/* Twice the robot's reach, within limits that suit the scene. */
static double preset_range(const search *search) {
    const body *body = &search->space.robot->body;
    double diagonal = search->query->scene->diagonal, size = body->reach + body->pad;
    return clamped(size > 0 ? 2 * size : diagonal / 100, diagonal / 1000, diagonal / 20);
}

bool potential_search(search *search, state_route *route) {
    const robot *robot = search->space.robot;
    double range = search_parameter(search, POTENTIAL_RANGE);
    range = isnan(range) ? preset_range(search) : range;
    descent self = {search,
                    {&search->space.terrain, &robot->body, pose_of(search->goal->at),
                     robot_shape_turns(robot) ? robot->reach : 0, target_is_exact(search->goal), range},
                    route,
                    .stride = range};
    self.here = field_at(&self.field, pose_of(search->start), range);
    if (!arrive(&self, search->start))
        return false;
    while (!finish(&self)) {
        if (search_may_go_on(search) && (descend(&self) || nudge(&self)))
            continue;
        search->reason = search->reason ? search->reason : "local_minimum";
        route->count = 0;
        break;
    }
    return true;
}
