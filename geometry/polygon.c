#include "geometry/polygon.h"

#include "geometry/carve.h"

/* A polygon's rings on a grid of their own. */
typedef struct {
    frame frame;
    segment_array edges;
    index_array ring_of; /* for each edge */
    index_array next;    /* for each edge, the one that follows it in its ring */
    box_tree tree;
} drawing;

void ring_reverse(chain ring) {
    for (size_t i = 0; i < ring.count / 2; i++) {
        vec2 swapped = ring.points[i];
        ring.points[i] = ring.points[ring.count - 1 - i];
        ring.points[ring.count - 1 - i] = swapped;
    }
}

chain ring_tidy(chain ring, bool counter_clockwise, arena *arena) {
    chain tidy = {arena_new(arena, vec2, ring.count), 0};
    for (size_t i = 0; tidy.points && i < ring.count; i++)
        if (!vec_equal(ring.points[i], ring.points[ring_next(i, ring.count)]))
            tidy.points[tidy.count++] = ring.points[i];
    if ((ring_area(tidy) > 0) != counter_clockwise)
        ring_reverse(tidy);
    return tidy;
}

static bool draw_ring(drawing *drawing, chain ring, uint32_t number, arena *scratch) {
    uint32_t first = (uint32_t)drawing->edges.count;
    for (size_t i = 0; i < ring.count; i++) {
        segment edge = {point_near(frame_to_grid(&drawing->frame, ring.points[i])),
                        point_near(frame_to_grid(&drawing->frame, ring.points[ring_next(i, ring.count)]))};
        if (!point_equal(edge.a, edge.b) &&
            !(array_push(scratch, &drawing->edges, edge) && array_push(scratch, &drawing->ring_of, number) &&
              array_push(scratch, &drawing->next, (uint32_t)drawing->edges.count)))
            return false;
    }
    if (drawing->edges.count > first)
        drawing->next.items[drawing->edges.count - 1] = first;
    return true;
}

static bool draw(drawing *drawing, const chain *rings, size_t count, arena *scratch) {
    box2 box = BOX_EMPTY;
    for (size_t i = 0; i < count; i++)
        box = box_union(box, chain_box(rings[i]));
    drawing->frame = frame_around(box);
    for (size_t i = 0; i < count; i++)
        if (!draw_ring(drawing, rings[i], (uint32_t)i, scratch))
            return false;
    return segment_tree_build(&drawing->tree, drawing->edges.items, drawing->edges.count, scratch);
}

static int winding(const drawing *drawing, vec2 p) {
    int turns = 0;
    box_search search;
    box_search_start(&search, &drawing->tree, p, (vec2){GRID_LIMIT, p.y}, (vec2){0, 0});
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;)
        turns += edge_winding(point_vec(drawing->edges.items[i].a), point_vec(drawing->edges.items[i].b), p);
    return turns;
}

/* In rising order of what must be done about it. */
typedef enum { APART, CORNERS_MEET, MISFIT, CROSSED } contact;

static contact contact_between(const drawing *drawing, uint32_t i, uint32_t j) {
    segment s = drawing->edges.items[i], t = drawing->edges.items[j];
    bool same_ring = drawing->ring_of.items[i] == drawing->ring_of.items[j];
    if (segments_cross(s, t))
        return CROSSED;
    if (segment_passes(s, t.a) || segment_passes(s, t.b))
        return same_ring ? CROSSED : MISFIT;
    if (point_equal(s.a, t.a) || (point_equal(s.b, t.a) && drawing->next.items[i] != j))
        return same_ring ? CROSSED : CORNERS_MEET;
    return APART;
}

/* Whether the inside lies just to the left of the edge, and not to its right. */
static bool bounds_the_inside(const drawing *drawing, segment edge) {
    vec2 a = point_vec(edge.a), b = point_vec(edge.b);
    vec2 middle = vec_lerp(a, b, 0.5), right = vec_right(vec_unit(vec_sub(b, a)));
    return winding(drawing, vec_step(middle, right, -0.25)) == 1 &&
           winding(drawing, vec_step(middle, right, 0.25)) == 0;
}

/* The worst fault of the drawing. Where no edges cross, a hole can be out of place only as a whole, or
 * from a corner that it shares. */
static contact inspect(const drawing *drawing, budget *budget) {
    contact worst = APART;
    size_t steps = 0;
    for (uint32_t i = 0; i < drawing->edges.count && worst < CROSSED; i++) {
        contact own = drawing->ring_of.items[i] > 0 && drawing->next.items[i] < i ? CORNERS_MEET : APART;
        box_search search;
        segment_search_start(&search, &drawing->tree, drawing->edges.items[i]);
        for (uint32_t j; (j = box_search_next(&search)) != NO_INDEX;) {
            contact found = j == i ? APART : contact_between(drawing, i, j);
            own = found > own ? found : own;
            if (!budget_ok_every(budget, 1024, steps++))
                return APART;
        }
        if (own == CORNERS_MEET)
            own = bounds_the_inside(drawing, drawing->edges.items[i]) ? APART : MISFIT;
        worst = own > worst ? own : worst;
    }
    return worst;
}

typedef struct {
    drawing shell, holes;
} repair;

static bool any_face(void *context, vec2 inside) {
    (void)context, (void)inside;
    return true;
}

static bool shell_less_holes(void *context, vec2 inside) {
    const repair *repair = context;
    return winding(&repair->shell, inside) > 0 && winding(&repair->holes, inside) == 0;
}

static bool keep_rings(const outline *outline, const frame *frame, chain_array *rings, arena *memory) {
    vec2 *points = arena_new(memory, vec2, outline->walls.count);
    if (!points)
        return false;
    for (size_t i = 0; i < outline->walls.count; i++)
        points[i] = frame_to_metres(frame, point_vec(outline->walls.items[i].a));
    rings->count = 0;
    for (size_t ring = 0, first = 0; ring < outline->ring_ends.count;
         first = outline->ring_ends.items[ring++])
        if (!array_push(memory, rings, (chain){points + first, outline->ring_ends.items[ring] - first}))
            return false;
    return true;
}

/* Outlines all that the shell encloses, then cuts the holes from that. */
static bool redraw(const drawing *whole, chain_array *rings, arena *memory, arena *scratch) {
    size_t shell_count = 0;
    while (shell_count < whole->edges.count && whole->ring_of.items[shell_count] == 0)
        shell_count++;
    outline outline;
    if (!carve(whole->edges.items, shell_count, any_face, NULL, &outline, scratch))
        return false;
    size_t hole_count = whole->edges.count - shell_count;
    if (hole_count == 0)
        return keep_rings(&outline, &whole->frame, rings, memory);
    repair repair = {.shell.edges = outline.walls, .holes.edges.items = whole->edges.items + shell_count};
    segment_array all = outline.walls;
    for (size_t i = 0; i < hole_count; i++)
        if (!array_push(scratch, &all, repair.holes.edges.items[i]))
            return false;
    return segment_tree_build(&repair.shell.tree, outline.walls.items, outline.walls.count, scratch) &&
           segment_tree_build(&repair.holes.tree, repair.holes.edges.items, hole_count, scratch) &&
           carve(all.items, all.count, shell_less_holes, &repair, &outline, scratch) &&
           keep_rings(&outline, &whole->frame, rings, memory);
}

static bool mend(sound_polygon *result, arena *memory, arena *scratch) {
    drawing drawing = {0};
    if (!draw(&drawing, result->rings.items, result->rings.count, scratch))
        return false;
    contact worst = drawing.edges.count < 3 ? MISFIT : inspect(&drawing, scratch->budget);
    if (worst != APART && !redraw(&drawing, &result->rings, memory, scratch))
        return false;
    result->state = result->rings.count == 0 ? POLYGON_FLAT
                    : worst == CROSSED       ? POLYGON_REPAIRED
                                             : POLYGON_SOUND;
    return !budget_stopped(scratch->budget);
}

bool polygon_mend(const chain *rings, size_t count, sound_polygon *result, arena *memory) {
    *result = (sound_polygon){.state = POLYGON_FLAT};
    for (size_t i = 0; i < count; i++) {
        chain tidy = ring_tidy(rings[i], i == 0, memory);
        if (!tidy.points || (tidy.count >= 3 && !array_push(memory, &result->rings, tidy)))
            return false;
        if (result->rings.count == 0)
            return true;
    }
    arena scratch = arena_make(memory->budget);
    bool mended = count == 0 || mend(result, memory, &scratch);
    arena_free(&scratch);
    return mended;
}
