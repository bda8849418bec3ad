#include "planners/single/plane/field.h"

/* Shares of the range: where repulsion from a wall equals attraction, and what is added to each distance so
 * that a robot which touches has a finite potential. */
#define BALANCE 0.25
#define SOFTENING 0.01

/* Each pair of a corner and a side repels by u = (range / distance - 1)^2. A plain sum would make a finely
 * drawn obstacle repel more than a coarse one, and the greatest alone has creases in which descent jams. So
 * they are combined as (sum of u^4)^(1/4). */
typedef struct {
    const field *field;
    vec2 origin;
    double room, sum;
    vec2 slope; /* of the sum, over 4 */
    double turn_slope;
} repulsion;

/* Between a point of the robot and one of the edge. */
static void repel(repulsion *self, const region_edge *edge, vec2 own, vec2 other) {
    double range = self->field->range, apart = vec_distance(own, other);
    double gap = greater(0, apart - edge->radius - self->field->body->pad), soft = gap + SOFTENING * range;
    self->room = lesser(self->room, gap);
    if (soft >= range)
        return;
    vec2 away = vec_unit(apart > self->field->terrain->slack ? vec_sub(own, other)
                                                             : vec_right(vec_sub(edge->b, edge->a)));
    double excess = range / soft - 1, u = excess * excess,
           steepness = -u * u * u * 2 * excess * range / (soft * soft);
    self->sum += u * u * u * u;
    self->slope = vec_step(self->slope, away, steepness);
    self->turn_slope += steepness * vec_cross(vec_sub(own, self->origin), away);
}

static vec2 nearest_on(vec2 a, vec2 b, vec2 p) {
    return vec_lerp(a, b, segment_share(a, b, p));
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
    for (const region_edge *edge; (edge = terrain_search_next(&near));) {
        for (size_t i = 0; i == 0 || i < outline.count; i++)
            repel(&sum, edge, corners[i], nearest_on(edge->a, edge->b, corners[i]));
        for (size_t i = 0; i < outline.count; i++) {
            vec2 a = corners[i], b = corners[ring_next(i, outline.count)];
            repel(&sum, edge, nearest_on(a, b, edge->a), edge->a);
            if (edge->radius > 0)
                repel(&sum, edge, nearest_on(a, b, edge->b), edge->b);
        }
    }
    return sum;
}

field_sample field_at(const field *field, pose at, double sight) {
    vec2 way = vec_sub(at.at, field->goal.at);
    double turn = field->holds_heading ? field->lever * angle_wrap(at.heading - field->goal.heading) : 0;
    double to_goal = sqrt(vec_dot(way, way) + turn * turn), pull = to_goal > 0 ? 1 / to_goal : 0;
    repulsion sum = repulsion_at(field, at, sight);
    double gain = field->range * BALANCE * BALANCE / (2 * (1 / BALANCE - 1)), norm = sqrt(sqrt(sum.sum));
    double push = sum.sum > 0 ? gain * norm / sum.sum : 0;
    return (field_sample){to_goal + gain * norm, vec_step(vec_scale(way, pull), sum.slope, push),
                          field->lever > 0 ? pull * turn + push * sum.turn_slope / field->lever : 0, to_goal,
                          sum.room};
}
