#include "geometry/free_space.h"

#include "geometry/brush.h"

typedef struct {
    const grid_obstacles *obstacles;
    brush *brushes;
    size_t brush_count;
    segment_array curve;
    arena *scratch;
    size_t steps;
} sum;

static bool is_free(void *context, vec2 p) {
    const sum *sum = context;
    if (!box_holds(sum->obstacles->window, p))
        return false;
    for (size_t i = 0; i < sum->brush_count; i++)
        if (brush_find_cover(&sum->brushes[i], &sum->obstacles->edges, p, p, FREE_SPACE_GROWTH))
            return false;
    return !grid_obstacles_enclose(sum->obstacles, vec_sub(p, sum->brushes[0].corners.points[0]));
}

/* Draws the convolution of one ring with one brush, a point at a time. */
typedef struct {
    sum *sum;
    const brush *brush;
    const region_edge *last_cover; /* what hid one segment is likely to hide the next */
    vec2 first, at;
    bool started;
} pen;

static bool is_buried(pen *pen, vec2 a, vec2 b) {
    const brush *brush = pen->brush;
    if (brush->corners.count < 3)
        return false;
    if (pen->last_cover && brush_covers(brush, pen->last_cover, a, b, 0))
        return true;
    pen->last_cover = brush_find_cover(brush, &pen->sum->obstacles->edges, a, b, 0);
    return pen->last_cover != NULL;
}

static bool draw_to(pen *pen, vec2 b) {
    vec2 a = pen->at;
    pen->at = b;
    if (!pen->started) {
        pen->started = true;
        pen->first = b;
        return true;
    }
    double enter = 0, leave = 1;
    if (!box_clip(box_grown(pen->sum->obstacles->window, FREE_SPACE_GROWTH), a, b, &enter, &leave))
        return true;
    segment piece = {point_near(vec_lerp(a, b, enter)), point_near(vec_lerp(b, a, 1 - leave))};
    if (!budget_ok_every(pen->sum->scratch->budget, 1024, pen->sum->steps++))
        return false;
    return point_equal(piece.a, piece.b) || is_buried(pen, a, b) ||
           array_push(pen->sum->scratch, &pen->sum->curve, piece);
}

/* Draws to the end, at p, of the grown edge that runs in `direction` and is touched by a brush's corner. */
static bool draw_beside(pen *pen, vec2 p, size_t corner, vec2 direction) {
    return draw_to(pen, vec_step(vec_add(p, pen->brush->corners.points[corner]), vec_right(direction),
                                 FREE_SPACE_GROWTH));
}

/* Draws the grown corner where the curve turns left at p, from one direction to another. */
static bool draw_corner(pen *pen, vec2 p, vec2 in, vec2 out) {
    double cosine = vec_dot(in, out);
    if (cosine > 0 && fabs(vec_cross(in, out)) < 1e-10)
        return true;
    if (cosine > -0.5)
        return draw_to(pen, vec_step(p, vec_right(vec_add(in, out)), FREE_SPACE_GROWTH / (1 + cosine)));
    return draw_to(pen, vec_step(p, vec_add(vec_right(in), in), FREE_SPACE_GROWTH)) &&
           draw_to(pen, vec_step(p, vec_sub(vec_right(out), out), FREE_SPACE_GROWTH));
}

/* At a convex corner of the ring the curve follows the brush's outline from one supporting corner to the
 * next. At a reflex one it takes the chord, which lies inside the sum. */
static bool draw_join(pen *pen, vec2 p, vec2 in, vec2 out, size_t *corner) {
    const brush *brush = pen->brush;
    size_t from = *corner, to = *corner = brush_support(brush, out, from);
    double turn = vec_cross(in, out);
    if (turn < -1e-10 || (turn < 1e-10 && vec_dot(in, out) > 0 && from != to))
        return draw_beside(pen, p, from, in) && draw_beside(pen, p, to, out);
    for (; from != to; from = ring_next(from, brush->corners.count)) {
        if (!draw_corner(pen, vec_add(p, brush->corners.points[from]), in, brush->directions[from]))
            return false;
        in = brush->directions[from];
    }
    return draw_corner(pen, vec_add(p, brush->corners.points[to]), in, out);
}

static vec2 direction_of(const region_edge *edge) {
    return vec_unit(vec_sub(edge->b, edge->a));
}

/* An open run of edges starts and ends too far from the window to matter. */
static bool draw_run(sum *sum, const brush *brush, size_t first, size_t last) {
    const region_edge *edges = sum->obstacles->edges.edges.items;
    bool closed = edges[last].next == first;
    pen pen = {.sum = sum, .brush = brush};
    vec2 in = direction_of(&edges[closed ? last : first]);
    size_t corner = brush_support(brush, in, 0);
    if (!closed && !draw_beside(&pen, edges[first].a, corner, in))
        return false;
    for (size_t i = first + !closed; i <= last; i++) {
        vec2 out = direction_of(&edges[i]);
        if (!draw_join(&pen, edges[i].a, in, out, &corner))
            return false;
        in = out;
    }
    return closed ? draw_to(&pen, pen.first) : draw_beside(&pen, edges[last].b, corner, in);
}

static bool draw_window(sum *sum) {
    point low = point_near(sum->obstacles->window.min), high = point_near(sum->obstacles->window.max);
    const point corners[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    for (size_t i = 0; i < 4; i++)
        if (!array_push(sum->scratch, &sum->curve, (segment){corners[i], corners[ring_next(i, 4)]}))
            return false;
    return true;
}

static bool draw_all(sum *sum, const chain *parts) {
    const region *runs = &sum->obstacles->edges;
    for (size_t part = 0; part < sum->brush_count; part++) {
        if (!brush_make(&sum->brushes[part], parts[part], sum->obstacles->frame.scale, sum->scratch))
            return false;
        for (size_t first = 0, last = 0; last < runs->edges.count; last++) {
            if (runs->edges.items[last].next == last + 1)
                continue;
            if (!draw_run(sum, &sum->brushes[part], first, last))
                return false;
            first = last + 1;
        }
    }
    return draw_window(sum);
}

bool free_space_outline(const grid_obstacles *obstacles, const chain *parts, size_t count, outline *result,
                        arena *memory) {
    arena scratch = arena_make(memory->budget);
    sum sum = {obstacles, arena_new(&scratch, brush, count), count, .scratch = &scratch};
    bool outlined = sum.brushes && draw_all(&sum, parts) &&
                    carve(sum.curve.items, sum.curve.count, is_free, &sum, result, memory);
    arena_free(&scratch);
    return outlined;
}

bool free_space_mesh(const grid_obstacles *obstacles, const chain *parts, size_t count, mesh *result,
                     arena *memory) {
    arena scratch = arena_make(memory->budget);
    outline outline;
    bool meshed = free_space_outline(obstacles, parts, count, &outline, &scratch) &&
                  mesh_build(result, &outline, memory);
    arena_free(&scratch);
    return meshed;
}
