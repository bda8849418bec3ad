#include "geometry/sweep/sweep_quick.h"

#include "geometry/lanes.h"

/* Many roundings to single precision, as a share of the numbers rounded. */
#define BLUR 1e-5F

enum { MOST_DEPTH = 4, BATCH = 32 };

/* From the place where the step starts. */
typedef struct {
    float a[2], b[2];
    float normal[2];
    float keep; /* the distance that the polygon must keep from it */
    float blur;
} near_edge;

/* The body at the middle of each stretch. Within it, no point moves by more than the drift and the spread. */
typedef struct {
    lanes x, y, cosine, sine;
    float drift[2], spread;
} stretches;

typedef struct {
    const body *body;
    const glide *step;
    float length;
    near_edge edges[BATCH];
} sweeper;

LANES_INLINE void stretches_make(stretches *when, const sweeper *sweeper, float first, float width) {
    const glide *step = sweeper->step;
    float turn = (float)step->turn, dx = (float)step->travel.x, dy = (float)step->travel.y,
          half = width / LANES / 2;
    lanes share = first + (LANE_NUMBERS + 0.5F) * (width / LANES);
    lanes quarter = ((float)step->from.heading + share * turn) / 4, c = lanes_cosine(quarter),
          s = lanes_sine(quarter);
    lanes half_cosine = 1 - 2 * s * s, half_sine = 2 * s * c;
    when->cosine = 1 - 2 * half_sine * half_sine;
    when->sine = 2 * half_sine * half_cosine;
    when->x = share * dx;
    when->y = share * dy;
    when->drift[0] = step->curved ? 0 : dx * half;
    when->drift[1] = step->curved ? 0 : dy * half;
    when->spread = ((float)sweeper->body->reach * fabsf(turn) + (step->curved ? sweeper->length : 0)) * half;
    if (step->curved) {
        lanes scale = lanes_sine(share * (turn / 2)) / lanes_sine(lanes_of(turn / 2)),
              back = (share - 1) * (turn / 2);
        when->x = scale * (dx * lanes_cosine(back) - dy * lanes_sine(back));
        when->y = scale * (dx * lanes_sine(back) + dy * lanes_cosine(back));
    }
}

typedef struct {
    lanes x, y;
} seen;

/* A direction in the body's frame. */
LANES_INLINE seen unturn(const stretches *when, lanes x, lanes y) {
    return (seen){x * when->cosine + y * when->sine, y * when->cosine - x * when->sine};
}

/* The widest gap along the normals of a part and of the edge, for the part where that is least. *steady is
 * the same less the drift along each. */
LANES_INLINE lanes gap_to(const body *body, const stretches *when, const near_edge *edge, lanes *steady) {
    seen a = unturn(when, edge->a[0] - when->x, edge->a[1] - when->y);
    seen b = unturn(when, edge->b[0] - when->x, edge->b[1] - when->y);
    seen normal = unturn(when, lanes_of(edge->normal[0]), lanes_of(edge->normal[1]));
    seen drift = unturn(when, lanes_of(when->drift[0]), lanes_of(when->drift[1]));
    lanes line = a.x * normal.x + a.y * normal.y, least = lanes_of(INFINITY);
    float across = fabsf(when->drift[0] * edge->normal[0] + when->drift[1] * edge->normal[1]);
    *steady = least;
    for (const body_part *part = body->parts; part < body->parts + body->part_count; part++) {
        lanes gap = lanes_of(-INFINITY), kept = gap, high = gap, low = -gap;
        for (size_t i = 0; i < part->corners.count; i++) {
            vec2 corner = part->corners.points[i];
            float x = (float)part->normals[i].x, y = (float)part->normals[i].y;
            lanes own =
                lanes_min(a.x * x + a.y * y, b.x * x + b.y * y) - (float)vec_dot(corner, part->normals[i]);
            lanes height = normal.x * (float)corner.x + normal.y * (float)corner.y;
            gap = lanes_max(gap, own);
            kept = lanes_max(kept, own - lanes_abs(drift.x * x + drift.y * y));
            high = lanes_max(high, height);
            low = lanes_min(low, height);
        }
        lanes beside = lanes_max(low - line, line - high);
        least = lanes_min(least, lanes_max(gap, beside));
        *steady = lanes_min(*steady, lanes_max(kept, beside - across));
    }
    return least;
}

/* Tests the edges that have a bit in `edges`, and sets in open[i] those that stretch i leaves in doubt. */
LANES_INLINE guess sift_lanes(const sweeper *sweeper, uint32_t edges, float first, float width,
                              uint32_t *open) {
    stretches when;
    stretches_make(&when, sweeper, first, width);
    for (; edges; edges &= edges - 1) {
        const near_edge *edge = &sweeper->edges[__builtin_ctz(edges)];
        lanes steady, gap = gap_to(sweeper->body, &when, edge, &steady);
        if (lanes_below(gap, lanes_of(-edge->blur)))
            return GUESS_HIT;
        if (lanes_below(gap, lanes_of(edge->keep + edge->blur)))
            return GUESS_UNSURE;
        for (unsigned doubt = lanes_below(steady, lanes_of(edge->keep + edge->blur + when.spread)); doubt;
             doubt &= doubt - 1)
            open[__builtin_ctz(doubt)] |= edges & -edges;
    }
    return GUESS_CLEAR;
}

LANES_KERNEL(guess, sift, (const sweeper *sweeper, uint32_t edges, float first, float width, uint32_t *open),
             (sweeper, edges, first, width, open))

static guess sift_stretch(const sweeper *sweeper, uint32_t edges, float first, float width, unsigned depth) {
    uint32_t open[LANES] = {0};
    guess found = sift(sweeper, edges, first, width, open);
    for (int lane = 0; lane < LANES && found == GUESS_CLEAR; lane++)
        if (open[lane])
            found = depth == MOST_DEPTH
                        ? GUESS_UNSURE
                        : sift_stretch(sweeper, open[lane], first + (float)lane * width / LANES,
                                       width / LANES, depth + 1);
    return found;
}

static near_edge bring_near(const sweeper *sweeper, const region_edge *edge, double slack) {
    vec2 a = vec_sub(edge->a, sweeper->step->from.at), b = vec_sub(edge->b, sweeper->step->from.at);
    vec2 normal = vec_right(vec_unit(vec_sub(b, a)));
    double size = fabs(a.x) + fabs(a.y) + fabs(b.x) + fabs(b.y) + sweeper->length + sweeper->body->reach +
                  sweeper->body->pad + edge->radius;
    return (near_edge){{(float)a.x, (float)a.y},
                       {(float)b.x, (float)b.y},
                       {(float)normal.x, (float)normal.y},
                       (float)(sweeper->body->pad + edge->radius),
                       BLUR * (float)size + (float)(2 * slack)};
}

guess sweep_guess(const terrain *terrain, const body *body, const glide *step) {
    sweeper sweeper;
    sweeper.body = body;
    sweeper.step = step;
    sweeper.length = (float)glide_length(step);
    double reach = body->reach + body->pad + (step->curved ? sweeper.length * fabs(step->turn) / 7 : 0);
    terrain_search search;
    terrain_search_start(&search, terrain, step->from.at, vec_add(step->from.at, step->travel),
                         (vec2){reach, reach});
    guess found = GUESS_CLEAR;
    for (size_t count = BATCH; count == BATCH && found == GUESS_CLEAR;) {
        const region_edge *edge;
        for (count = 0; count < BATCH && (edge = terrain_search_next(&search)); count++)
            sweeper.edges[count] = bring_near(&sweeper, edge, terrain->slack);
        if (count > 0)
            found = sift_stretch(&sweeper, UINT32_MAX >> (BATCH - count), 0, 1, 1);
    }
    return found;
}

/* The least distance from any edge, as far as the normals show. All lanes are alike here. */
LANES_INLINE guess stand_lanes(const sweeper *sweeper, terrain_search *search, double *room) {
    stretches when;
    stretches_make(&when, sweeper, 0, 0);
    for (const region_edge *edge; (edge = terrain_search_next(search));) {
        near_edge near = bring_near(sweeper, edge, search->terrain->slack);
        lanes steady;
        float gap = gap_to(sweeper->body, &when, &near, &steady)[0];
        if (gap < -near.blur)
            return GUESS_HIT;
        *room = lesser(*room, gap - near.keep - near.blur);
    }
    return *room < 0 ? GUESS_UNSURE : GUESS_CLEAR;
}

LANES_KERNEL(guess, stand, (const sweeper *sweeper, terrain_search *search, double *room),
             (sweeper, search, room))

static guess stand_round(const body *body, vec2 at, terrain_search *search, double *room) {
    double slack = search->terrain->slack;
    for (const region_edge *edge; *room > -2 * slack && (edge = terrain_search_next(search));)
        *room = lesser(*room, sqrt(segment_gap2(edge->a, edge->b, at)) - edge->radius - body->pad);
    return *room <= -2 * slack ? GUESS_HIT : *room < slack ? GUESS_UNSURE : GUESS_CLEAR;
}

guess stand_guess(const terrain *terrain, const body *body, pose at, double *room) {
    double reach = body->reach + body->pad + *room;
    terrain_search search;
    terrain_search_start(&search, terrain, at.at, at.at, (vec2){reach, reach});
    if (body_is_round(body))
        return stand_round(body, at.at, &search, room);
    sweeper sweeper;
    glide still = {at};
    sweeper.body = body;
    sweeper.step = &still;
    sweeper.length = 0;
    return stand(&sweeper, &search, room);
}
