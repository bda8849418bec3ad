/* The side of a link on which a point lies, and how far along it, are quadratics in time. So each question
 * here is whether a few quadratics are ever positive together, which can change only at their roots. */
#include "geometry/sweep/sweep_link.h"

enum { CONDITIONS = 4, MOST_HALVINGS = 12 };

typedef struct {
    double constant, linear, square;
} quadratic;

static stroke stroke_sub(stroke a, stroke b) {
    return (stroke){vec_sub(a.from, b.from), vec_sub(a.to, b.to)};
}

static vec2 stroke_travel(stroke a) {
    return vec_sub(a.to, a.from);
}

static quadratic stroke_dot(stroke a, stroke b) {
    vec2 da = stroke_travel(a), db = stroke_travel(b);
    return (quadratic){vec_dot(a.from, b.from), vec_dot(a.from, db) + vec_dot(da, b.from), vec_dot(da, db)};
}

static quadratic stroke_cross(stroke a, stroke b) {
    return stroke_dot(a, (stroke){vec_right(b.from), vec_right(b.to)});
}

/* sign * q, plus a line from `first` at time 0 to `last` at time 1. */
static quadratic shifted(quadratic q, double sign, double first, double last) {
    return (quadratic){sign * q.constant + first, sign * q.linear + last - first, sign * q.square};
}

/* Of its Bernstein coefficients, between which it lies from time 0 to 1. */
static double ceiling_of(quadratic q) {
    return q.constant + greater(0, greater(q.linear / 2, q.linear + q.square));
}

static size_t add_time(double *times, size_t count, double time) {
    if (!(time > 0 && time < 1))
        return count;
    size_t at = count;
    for (; times[at - 1] > time; at--)
        times[at] = times[at - 1];
    times[at] = time;
    return count + 1;
}

static bool ever_all_positive(const quadratic all[CONDITIONS]) {
    for (size_t i = 0; i < CONDITIONS; i++)
        if (ceiling_of(all[i]) <= 0)
            return false;
    double times[2 * CONDITIONS + 2] = {0, 1};
    size_t count = 2;
    for (const quadratic *q = all; q < all + CONDITIONS; q++) {
        double discriminant = q->linear * q->linear - 4 * q->square * q->constant;
        double half = -(q->linear + copysign(sqrt(greater(discriminant, 0)), q->linear)) / 2;
        if (discriminant >= 0 && half != 0) {
            count = add_time(times, count, q->constant / half);
            count = q->square != 0 ? add_time(times, count, half / q->square) : count;
        }
    }
    for (size_t i = 1; i < count; i++) {
        double t = (times[i - 1] + times[i]) / 2, least = INFINITY;
        for (const quadratic *q = all; q < all + CONDITIONS; q++)
            least = lesser(least, q->constant + t * (q->linear + t * q->square));
        if (least > 0)
            return true;
    }
    return false;
}

static stroke stroke_half(stroke a, bool late) {
    vec2 middle = vec_lerp(a.from, a.to, 0.5);
    return late ? (stroke){middle, a.to} : (stroke){a.from, middle};
}

/* Whether p, seen from the link's first end, comes within reach between its two ends. The link's length is
 * convex in time, so its chord stands in for it, and errs by at most travel^2 / (8 length). */
static bool passes_beside(stroke link, stroke p, double reach, double slack, unsigned halvings) {
    double first = vec_length(link.from), last = vec_length(link.to);
    quadratic side = stroke_cross(link, p);
    if (!ever_all_positive((quadratic[]){shifted(side, 1, reach * first, reach * last),
                                         shifted(side, -1, reach * first, reach * last), stroke_dot(link, p),
                                         stroke_dot(link, stroke_sub(link, p))}))
        return false;
    vec2 travel = stroke_travel(link);
    if (halvings == MOST_HALVINGS || reach * vec_dot(travel, travel) <= slack * first * last)
        return true;
    return passes_beside(stroke_half(link, false), stroke_half(p, false), reach, slack, halvings + 1) ||
           passes_beside(stroke_half(link, true), stroke_half(p, true), reach, slack, halvings + 1);
}

/* Settles most pairs, with no root taken: p stays behind one end, or to one side. */
static bool stays_away(stroke link, stroke p, double reach) {
    double margin = reach * reach * greater(vec_dot(link.from, link.from), vec_dot(link.to, link.to));
    quadratic side = stroke_cross(link, p);
    double gap = ceiling_of(shifted(side, side.constant > 0 ? -1 : 1, 0, 0));
    if (gap < 0 && gap * gap >= margin)
        return true;
    gap = ceiling_of(stroke_dot(link, vec_dot(link.from, p.from) < 0 ? p : stroke_sub(link, p)));
    return gap < 0 && gap * gap >= margin;
}

static bool passes_origin(stroke p, double reach) {
    return segment_gap2(p.from, p.to, (vec2){0, 0}) < reach * reach;
}

bool link_nears_point(stroke a, stroke b, stroke p, double reach, double slack) {
    stroke link = stroke_sub(b, a), seen = stroke_sub(p, a);
    return !stays_away(link, seen, reach) &&
           (passes_origin(seen, reach) || passes_origin(stroke_sub(p, b), reach) ||
            passes_beside(link, seen, greater(reach - slack / 2, reach / 2), slack, 0));
}

/* Two segments that do not cross are nearest at an end of one of them. */
bool link_nears_edge(stroke a, stroke b, const region_edge *edge, double reach, double slack) {
    return segments_within(a.from, a.to, edge->a, edge->b, reach) ||
           segments_within(b.from, b.to, edge->a, edge->b, reach) ||
           link_nears_point(a, b, stroke_still(edge->a), reach, slack) ||
           link_nears_point(a, b, stroke_still(edge->b), reach, slack);
}

bool link_cuts_edge(stroke a, stroke b, const region_edge *edge, double depth) {
    stroke c = stroke_still(edge->a), d = stroke_still(edge->b);
    stroke link = stroke_sub(b, a), along = stroke_sub(d, c);
    double by_link = -depth * vec_length(link.from), by_edge = -depth * vec_length(along.from);
    quadratic side_a = stroke_cross(along, stroke_sub(a, c)), side_b = stroke_cross(along, stroke_sub(b, c));
    quadratic side_c = stroke_cross(link, stroke_sub(c, a)), side_d = stroke_cross(link, stroke_sub(d, a));
    for (int sign = -1; sign <= 1; sign += 2)
        if (ever_all_positive((quadratic[]){
                shifted(side_a, sign, by_edge, by_edge), shifted(side_b, -sign, by_edge, by_edge),
                shifted(side_c, -sign, by_link, by_link), shifted(side_d, sign, by_link, by_link)}))
            return true;
    return false;
}
