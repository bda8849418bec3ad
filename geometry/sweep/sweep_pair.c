/* A curve strays from its chord by at most an eighth of its second derivative. For a corner at r from an
 * origin that turns by t, that is r t^2, and L t more on an arc of length L. So an axis that separates two
 * convex shapes by that much at both ends of a stretch separates them throughout. Stretches are halved until
 * the axis that is best at the middle does. */
#include "geometry/sweep/sweep_pair.h"

#include "geometry/effort.h"

typedef struct {
    chain corners;       /* convex: a polygon, a segment or a point */
    const vec2 *normals; /* one for each corner; a point has none */
    const glide *glide;
    double bend; /* bounds a corner's second derivative */
} shape;

typedef struct {
    shape shapes[2];
    double limit, speed, slack;
    effort effort;
} encounter;

typedef struct {
    double share;
    vec2 at[2], facing[2];
} instant;

static instant instant_at(const encounter *meeting, double share) {
    instant when = {share};
    for (size_t side = 0; side < 2; side++) {
        pose pose = glide_at(meeting->shapes[side].glide, share);
        when.at[side] = pose.at;
        when.facing[side] = pose.heading == 0 ? (vec2){1, 0} : vec_heading(pose.heading);
    }
    return when;
}

static double extent_along(const shape *shape, vec2 facing, vec2 axis) {
    vec2 local = vec_turn(axis, (vec2){facing.x, -facing.y});
    double most = -INFINITY;
    for (size_t i = 0; i < shape->corners.count; i++)
        most = greater(most, vec_dot(shape->corners.points[i], local));
    return most;
}

/* Along a unit axis that points from the first shape to the second. */
static double gap_along(const encounter *meeting, const instant *when, vec2 axis) {
    return vec_dot(vec_sub(when->at[1], when->at[0]), axis) -
           extent_along(&meeting->shapes[0], when->facing[0], axis) -
           extent_along(&meeting->shapes[1], when->facing[1], vec_scale(axis, -1));
}

static vec2 between_nearest_corners(const encounter *meeting, const instant *when) {
    chain a = meeting->shapes[0].corners, b = meeting->shapes[1].corners;
    vec2 unturn = {when->facing[0].x, -when->facing[0].y}, nearest = {INFINITY, 0};
    for (size_t j = 0; j < b.count; j++) {
        vec2 seen = vec_turn(
            vec_add(vec_sub(when->at[1], when->at[0]), vec_turn(b.points[j], when->facing[1])), unturn);
        for (size_t i = 0; i < a.count; i++) {
            vec2 gap = vec_sub(seen, a.points[i]);
            nearest = vec_dot(gap, gap) < vec_dot(nearest, nearest) ? gap : nearest;
        }
    }
    return vec_turn(vec_unit(nearest), when->facing[0]);
}

/* The signed distance. The best axis is a side's normal, or the line between two corners. */
static double separate(const encounter *meeting, const instant *when, vec2 *axis) {
    *axis = between_nearest_corners(meeting, when);
    double best = gap_along(meeting, when, *axis);
    for (size_t side = 0; side < 2; side++) {
        const shape *own = &meeting->shapes[side];
        for (size_t i = 0; own->normals && i < own->corners.count; i++) {
            vec2 tried = vec_scale(vec_turn(own->normals[i], when->facing[side]), side ? -1 : 1);
            double gap = gap_along(meeting, when, tried);
            *axis = gap > best ? tried : *axis;
            best = greater(best, gap);
        }
    }
    return best;
}

static bool stretch_is_clear(encounter *meeting, const instant *first, const instant *last) {
    instant middle = instant_at(meeting, (first->share + last->share) / 2);
    vec2 axis;
    size_t corners = meeting->shapes[0].corners.count + meeting->shapes[1].corners.count;
    if (!effort_spend(&meeting->effort, 1 + corners * corners / 16) ||
        separate(meeting, &middle, &axis) < meeting->limit)
        return false;
    double width = last->share - first->share;
    double bow = (meeting->shapes[0].bend + meeting->shapes[1].bend) * width * width / 8;
    if (lesser(gap_along(meeting, first, axis), gap_along(meeting, last, axis)) - bow >= meeting->limit)
        return true;
    return meeting->speed * width > meeting->slack / 16 && stretch_is_clear(meeting, first, &middle) &&
           stretch_is_clear(meeting, &middle, last);
}

static void set_part(shape *shape, const body *body, size_t index) {
    static vec2 origin;
    shape->corners = body_is_round(body) ? (chain){&origin, 1} : body->parts[index].corners;
    shape->normals = body_is_round(body) ? NULL : body->parts[index].normals;
}

static void set_glide(encounter *meeting, size_t side, const glide *glide, double reach) {
    double turn = fabs(glide->turn), length = glide_length(glide);
    meeting->shapes[side].glide = glide;
    meeting->shapes[side].bend = (reach * turn + (glide->curved ? length : 0)) * turn;
    meeting->speed += length + reach * turn;
}

/* Each part of the body against the second shape. */
static bool parts_are_clear(encounter *meeting, const body *body, const instant *first, const instant *last) {
    for (size_t i = 0; i == 0 || i < body_piece_count(body, meeting->limit); i++) {
        set_part(&meeting->shapes[0], body, i);
        if (!stretch_is_clear(meeting, first, last))
            return false;
    }
    return true;
}

/* How far the origin may be from the line between its ends. */
static double sag_of(const glide *glide) {
    return glide->curved ? glide_length(glide) * fabs(glide->turn) / 8 : 0;
}

/* A point on a seam between two parts only touches each, however deep in the body it is. */
static double least_gap(const body *a, const body *b, double distance, double slack) {
    bool fits_a_seam = (body_is_round(a) && b->part_count > 1) || (body_is_round(b) && a->part_count > 1);
    return fits_a_seam ? greater(distance - slack, slack / 2) : distance - slack;
}

bool bodies_stay_apart(const body *a, const glide *a_moves, const body *b, const glide *b_moves,
                       double distance, double slack, budget *budget) {
    vec2 offset = vec_sub(b_moves->from.at, a_moves->from.at);
    double apart = a->reach + b->reach + distance + sag_of(a_moves) + sag_of(b_moves);
    if (segment_gap2(offset, vec_add(offset, vec_sub(b_moves->travel, a_moves->travel)), (vec2){0, 0}) >=
        apart * apart)
        return true;
    encounter meeting = {.limit = least_gap(a, b, distance, slack), .slack = slack, .effort = {budget}};
    set_glide(&meeting, 0, a_moves, a->reach);
    set_glide(&meeting, 1, b_moves, b->reach);
    instant first = instant_at(&meeting, 0), last = instant_at(&meeting, 1);
    for (size_t i = 0; i == 0 || i < body_piece_count(b, meeting.limit); i++) {
        set_part(&meeting.shapes[1], b, i);
        if (!parts_are_clear(&meeting, a, &first, &last))
            return false;
    }
    return true;
}

bool body_glides_past(const body *body, const glide *moves, const region_edge *edge, double slack,
                      budget *budget) {
    vec2 ends[] = {{0, 0}, vec_sub(edge->b, edge->a)}, normal = vec_right(vec_unit(ends[1]));
    const vec2 normals[] = {normal, vec_scale(normal, -1)};
    const glide at_rest = {.from.at = edge->a};
    double own = body_is_round(body) ? greater(body->pad - slack, slack / 2)
                                     : body->pad - lesser(slack, body->core_depth / 2);
    encounter meeting = {.shapes[1] = {{ends, 2}, normals, &at_rest}, own + edge->radius, 0, slack, {budget}};
    set_glide(&meeting, 0, moves, body->reach);
    instant first = instant_at(&meeting, 0), last = instant_at(&meeting, 1);
    return parts_are_clear(&meeting, body, &first, &last);
}

uint32_t sweep_arc(const terrain *terrain, const body *body, const glide *arc, budget *budget) {
    double reach = body->reach + body->pad + sag_of(arc) + terrain->slack;
    vec2 from = arc->from.at, to = vec_add(from, arc->travel);
    terrain_search search;
    terrain_search_start(&search, terrain, from, to, (vec2){reach, reach});
    size_t tested = 0;
    for (const region_edge *edge; (edge = terrain_search_next(&search));)
        if (!budget_ok_every(budget, 1024, tested++) ||
            (segments_within(from, to, edge->a, edge->b, reach + edge->radius) &&
             !body_glides_past(body, arc, edge, terrain->slack, budget)))
            return budget_stopped(budget) ? OWNER_UNDECIDED : edge->owner;
    return OWNER_NONE;
}
