#include "geometry/grid_obstacles.h"

#include "geometry/convex.h"

/* Beside the shape's own reach, the radius that counts as small: a two-hundredth of the scene. */
#define SMALL_IN_SLACKS 1e5

enum { NEAR = 1, FOLLOWS_NEAR = 2 };

typedef struct {
    grid_obstacles *result;
    box2 wanted; /* in metres */
    double arc_tolerance;
    double small_radius; /* in metres */
    arena *memory, *scratch;
} selection;

/* One per cent of a tank's radius could close an aisle. So a large circle grows by no more metres than a
 * small one, for as long as that takes at most 30 times the sides. */
static double tolerance_for(const selection *selection, double radius) {
    return selection->arc_tolerance * clamped(selection->small_radius / radius, 1e-3, 1);
}

static bool add_capsule(const selection *selection, const region_edge *capsule) {
    grid_obstacles *result = selection->result;
    arena_mark mark = arena_here(selection->scratch);
    chain disc = convex_disc(capsule->radius * result->frame.scale, tolerance_for(selection, capsule->radius),
                             selection->scratch);
    vec2 ends[] = {frame_to_grid(&result->frame, capsule->a), frame_to_grid(&result->frame, capsule->b)};
    chain line = {ends, vec_equal(ends[0], ends[1]) ? 1 : 2};
    chain ring = disc.points ? convex_sum(disc, line, selection->scratch) : disc;
    bool added = ring.points && region_add_ring(&result->edges, ring, capsule->owner, selection->memory) &&
                 region_add_ring(&result->rounds, ring, capsule->owner, selection->memory);
    arena_rewind(selection->scratch, mark);
    return added && budget_ok(selection->memory->budget);
}

/* Copies edges from `first` on for as long as they are near, and unmarks them. */
static bool add_run(const selection *selection, const region *layer, uint32_t first, uint8_t *marks) {
    region *runs = &selection->result->edges;
    uint32_t start = (uint32_t)runs->edges.count, i = first;
    for (; marks[i] & NEAR; i = layer->edges.items[i].next) {
        marks[i] = 0;
        region_edge edge = layer->edges.items[i];
        edge.a = frame_to_grid(&selection->result->frame, edge.a);
        edge.b = frame_to_grid(&selection->result->frame, edge.b);
        edge.next = (uint32_t)runs->edges.count + 1;
        if (!array_push(selection->memory, &runs->edges, edge))
            return false;
    }
    runs->edges.items[runs->edges.count - 1].next = i == first ? start : NO_INDEX;
    return true;
}

static bool add_layer(const selection *selection, const region *layer) {
    uint8_t *marks = arena_zeroed(selection->scratch, uint8_t, layer->edges.count);
    if (!marks)
        return false;
    index_array near = {0};
    box_search search;
    vec2 center = box_center(selection->wanted);
    box_search_start(&search, &layer->tree, center, center, vec_scale(box_size(selection->wanted), 0.5));
    for (uint32_t i; (i = box_search_next(&search)) != NO_INDEX;) {
        const region_edge *edge = &layer->edges.items[i];
        if (!(edge->radius > 0 ? add_capsule(selection, edge) : array_push(selection->scratch, &near, i)))
            return false;
        if (edge->radius == 0) {
            marks[i] |= NEAR;
            marks[edge->next] |= FOLLOWS_NEAR;
        }
    }
    /* First the open runs, each from its beginning; whole rings are then all that is left. */
    for (int whole = 0; whole < 2; whole++)
        for (size_t i = 0; i < near.count; i++)
            if (marks[near.items[i]] == (whole ? NEAR | FOLLOWS_NEAR : NEAR) &&
                !add_run(selection, layer, near.items[i], marks))
                return false;
    return true;
}

bool grid_obstacles_make(grid_obstacles *result, const terrain *terrain, frame frame, box2 window,
                         double reach, double arc_tolerance, arena *memory) {
    *result = (grid_obstacles){.source = *terrain, .frame = frame, .window = window};
    arena scratch = arena_make(memory->budget);
    box2 wanted = {frame_to_metres(&frame, window.min), frame_to_metres(&frame, window.max)};
    double margin = reach + 64 / frame.scale;
    selection selection = {result,        box_grown(wanted, margin),
                           arc_tolerance, greater(reach, SMALL_IN_SLACKS * terrain->slack),
                           memory,        &scratch};
    bool made = true;
    for (size_t i = 0; made && i < 2 && terrain->layers[i]; i++)
        made = add_layer(&selection, terrain->layers[i]);
    arena_free(&scratch);
    return made && region_index(&result->edges, window, memory) &&
           region_index(&result->rounds, window, memory);
}

bool grid_obstacles_enclose(const grid_obstacles *obstacles, vec2 p) {
    return region_encloses(&obstacles->rounds, p) ||
           terrain_enclosing_layer(&obstacles->source, frame_to_metres(&obstacles->frame, p));
}
