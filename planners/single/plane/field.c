#include "planners/single/plane/field.h"

/* Shares of the range: where repulsion from a wall equals attraction, and what is added to each distance so
 * that a robot which touches has a finite potential. */
#define BALANCE 0.25
#define SOFTENING 0.01

/* Each pair of a corner and a side repels by u = (range / distance - 1)^2. The greatest of them alone has
 * creases in which descent jams, so they are combined as (sum of u^4)^(1/4). The vertex between two edges is
 * taken off once, since it is part of both: else each one would be a bump in a straight wall. */
typedef struct {
    const field *field;
    vec2 origin;
    double room, sum;
    vec3 slope, stiffness[3]; /* of the sum, over 4 */
} repulsion;

/* Between a point of the robot and one of the edge. `sign` is -1 to take it off. */
static void repel(repulsion *self, const region_edge *edge, vec2 own, vec2 other, double sign) {
    double range = self->field->range, apart = vec_distance(own, other);
    double gap = greater(0, apart - edge->radius - self->field->body->pad), soft = gap + SOFTENING * range;
    self->room = lesser(self->room, gap);
    if (soft >= range)
        return;
    vec2 away = vec_unit(apart > self->field->terrain->slack ? vec_sub(own, other)
                                                             : vec_right(vec_sub(edge->b, edge->a)));
    double lever = self->field->lever, excess = range / soft - 1, u = excess * excess;
    vec3 out = {away.x, away.y, lever > 0 ? vec_cross(vec_sub(own, self->origin), away) / lever : 0};
    double rate = range / (soft * soft), first = -2 * excess * rate,
           second = 2 * rate * rate - 2 * first / soft;
    vec3 bend = vec3_scale(out, greater(sign, 0) * u * u * (3 * first * first + u * second));
    self->sum += sign * u * u * u * u;
    self->slope = vec3_step(self->slope, out, sign * u * u * u * first);
    self->stiffness[0] = vec3_step(self->stiffness[0], bend, out.x);
    self->stiffness[1] = vec3_step(self->stiffness[1], bend, out.y);
    self->stiffness[2] = vec3_step(self->stiffness[2], bend, out.z);
}

static vec2 nearest_on(vec2 a, vec2 b, vec2 p) {
    return vec_lerp(a, b, segment_share(a, b, p));
}

static bool follows_another(const region_edge *edge, const region *layer) {
    return edge->radius == 0 ||
           (edge > layer->edges.items && edge[-1].owner == edge->owner && vec_equal(edge[-1].b, edge->a));
}

static void repel_from(repulsion *self, const region_edge *edge, bool follows, chain body) {
    for (size_t i = 0; i < body.count; i++) {
        vec2 corner = body.points[i], next = body.points[ring_next(i, body.count)];
        if (!follows || segment_share(edge->a, edge->b, corner) > 0) {
            repel(self, edge, corner, nearest_on(edge->a, edge->b, corner), 1);
            if (follows)
                repel(self, edge, corner, edge->a, -1);
        }
        if (body.count > 1)
            repel(self, edge, nearest_on(corner, next, edge->b), edge->b, 1);
        if (body.count > 1 && !follows)
            repel(self, edge, nearest_on(corner, next, edge->a), edge->a, 1);
    }
}

static repulsion repulsion_at(const field *field, pose at, double sight) {
    repulsion sum = {field, at.at, sight};
    chain outline = field->body->outline;
    vec2 corners[MOST_FOOTPRINT_VERTICES] = {at.at}, heading = vec_heading(at.heading);
    for (size_t i = 0; i < outline.count; i++)
        corners[i] = vec_add(at.at, vec_turn(outline.points[i], heading));
    double reach = field->body->reach + field->body->pad + sight;
    terrain_search near;
    terrain_search_start(&near, field->terrain, at.at, at.at, (vec2){reach, reach});
    for (const region_edge *edge; (edge = terrain_search_next(&near));)
        repel_from(&sum, edge, follows_another(edge, field->terrain->layers[near.layer]),
                   (chain){corners, outline.count ? outline.count : 1});
    return sum;
}

field_sample field_at(const field *field, pose at, double sight) {
    vec3 way = {at.at.x - field->goal.at.x, at.at.y - field->goal.at.y,
                field->holds_heading ? field->lever * angle_wrap(at.heading - field->goal.heading) : 0};
    repulsion sum = repulsion_at(field, at, sight);
    double gain = field->range * BALANCE * BALANCE / (2 * (1 / BALANCE - 1)),
           norm = sqrt(sqrt(greater(sum.sum, 0)));
    double to_goal = vec3_length(way), push = sum.sum > 0 ? gain * norm / sum.sum : 0;
    return (field_sample){to_goal + gain * norm,
                          vec3_step(vec3_scale(way, to_goal > 0 ? 1 / to_goal : 0), sum.slope, push),
                          {vec3_scale(sum.stiffness[0], push), vec3_scale(sum.stiffness[1], push),
                           vec3_scale(sum.stiffness[2], push)},
                          to_goal,
                          sum.room};
}

/* Solves (stiffness + I / stride) move = -slope by Cramer's rule. */
vec3 field_way_down(const field_sample *sample, double stride) {
    vec3 a = sample->stiffness[0], b = sample->stiffness[1], c = sample->stiffness[2], slope = sample->slope;
    a.x += 1 / stride;
    b.y += 1 / stride;
    c.z += 1 / stride;
    vec3 move = {vec3_dot(slope, vec3_cross(b, c)), vec3_dot(slope, vec3_cross(c, a)),
                 vec3_dot(slope, vec3_cross(a, b))};
    return vec3_scale(move, -1 / greater(vec3_dot(a, vec3_cross(b, c)), vec3_length(move) / stride));
}
