#include "planners/mms/survey.h"

#include "base/parallel.h"
#include "geometry/free_space.h"
#include "geometry/slab/contact.h"
#include "geometry/sweep/sweep_quick.h"

/* A window reaches at least this many robot's reaches each way, and grows while it has few edges. */
#define LEAST_WINDOW 1.0
enum { WINDOW_EDGES = 24 };

bool survey_open(survey *self, const atlas *from, const robot *robot, terrain terrain, effort *effort) {
    *self = (survey){.robot = robot, .terrain = terrain, .effort = effort};
    if (!body_cover(&robot->body, MMS_ARC_TOLERANCE, &self->cover, effort->memory))
        return false;
    self->reach = robot->body.reach + robot->body.pad * (1 + MMS_ARC_TOLERANCE);
    self->whole = box_grown(effort->scene->extent, self->reach);
    self->atlas = from ? *from : (atlas){.frame = frame_around(self->whole)};
    return atlas_branch(&self->atlas, effort->memory);
}

bool survey_step_is_free(const survey *self, pose from, pose to) {
    const body *body = &self->robot->body;
    glide step = glide_between(from, to, false);
    guess guess = sweep_guess(&self->terrain, body, &step);
    self->effort->motion_checks++;
    return guess == GUESS_UNSURE
               ? sweep_step(&self->terrain, body, from, to, &self->effort->scratch) == OWNER_NONE
               : guess == GUESS_CLEAR;
}

/* The nearest heading whose half has a rational tangent, and the cosine and sine of that. */
static double rational_heading(double heading, vec2 *facing) {
    static const vec2 quarters[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    long quarter = lround(angle_wrap(heading) / M_PI_2);
    int32_t tick = tick_near(angle_wrap(heading) - (double)quarter * M_PI_2);
    double t = (double)tick / QUARTER_TICKS;
    *facing = vec_turn((vec2){(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)}, quarters[(quarter + 4) % 4]);
    return angle_wrap((double)quarter * M_PI_2 + tick_radians(tick));
}

static bool has_few_edges(const survey *self, vec2 center, double half) {
    terrain_search search;
    terrain_search_start(&search, &self->terrain, center, center, (vec2){half, half});
    size_t count = 0;
    while (count <= WINDOW_EDGES && terrain_search_next(&search))
        count++;
    return count <= WINDOW_EDGES;
}

box2 survey_window(const survey *self, vec2 center) {
    double half = LEAST_WINDOW * self->reach, most = vec_length(box_size(self->whole));
    while (half < most && has_few_edges(self, center, 2 * half + self->reach))
        half *= 2;
    return box_common(box_grown((box2){center, center}, half), self->whole);
}

static chain *turned_cover(const survey *self, vec2 facing, arena *arena) {
    chain *parts = arena_copy(arena, self->cover.items, self->cover.count, sizeof(chain));
    for (chain *part = parts; parts && part < parts + self->cover.count; part++) {
        if (!(part->points = arena_copy(arena, part->points, part->count, sizeof(vec2))))
            return NULL;
        for (size_t i = 0; i < part->count; i++)
            part->points[i] = vec_turn(part->points[i], facing);
    }
    return parts;
}

/* Where the origin can be while the parts are within the scene's extent, in grid units. A window that is cut
 * down to that has fewer of the boundary's curves in it. */
static box2 grid_window(const survey *self, const chain *parts, box2 window) {
    const frame *frame = &self->atlas.frame;
    box2 body = BOX_EMPTY, extent = self->effort->scene->extent;
    for (size_t i = 0; i < self->cover.count; i++)
        body = box_union(body, chain_box(parts[i]));
    window = box_common(window, (box2){vec_sub(extent.min, body.min), vec_sub(extent.max, body.max)});
    box2 on_grid = {frame_to_grid(frame, window.min), frame_to_grid(frame, window.max)};
    return box_common(box_grown(on_grid, -2 * FREE_SPACE_GROWTH), GRID_WINDOW);
}

static bool make_mesh(const survey *self, vec2 facing, layer *made, arena *memory, arena *scratch) {
    const chain *parts = turned_cover(self, facing, scratch);
    if (!parts)
        return false;
    box2 window = grid_window(self, parts, made->window);
    grid_obstacles obstacles;
    if (box_size(window).x < CARVE_THINNEST || box_size(window).y < CARVE_THINNEST)
        return mesh_build(&made->mesh, &(outline){0}, memory);
    return grid_obstacles_make(&obstacles, &self->terrain, self->atlas.frame, window, self->reach,
                               MMS_ARC_TOLERANCE, scratch) &&
           free_space_mesh(&obstacles, parts, self->cover.count, &made->mesh, memory);
}

/* Any number of threads may at once. */
static bool make_layer(const survey *self, double heading, box2 window, layer *made, arena *memory,
                       arena *scratch) {
    vec2 facing;
    *made = (layer){rational_heading(heading, &facing), window};
    arena_mark mark = arena_here(scratch);
    bool done = make_mesh(self, facing, made, memory, scratch) &&
                layer_describe(made, &self->atlas.frame, self->reach, memory, scratch);
    arena_rewind(scratch, mark);
    return done;
}

static bool add_made(survey *self, layer made) {
    self->effort->manifolds++;
    self->effort->triangles += made.mesh.triangles.triangle_count;
    return atlas_add_layer(&self->atlas, made, self->effort->memory);
}

bool survey_add_layer(survey *self, double heading, box2 window) {
    layer made;
    return make_layer(self, heading, window, &made, self->effort->memory, &self->effort->scratch) &&
           add_made(self, made);
}

typedef struct {
    const survey *survey;
    layer *layers;
    uint32_t count;
} exploration;

static bool explore_one(void *context, size_t index, arena *kept, arena *scratch) {
    const exploration *work = context;
    return make_layer(work->survey, 2 * M_PI * (double)index / work->count, work->survey->whole,
                      &work->layers[index], kept, scratch);
}

/* Copies a layer out of the memory of the thread that made it. */
static bool keep_layer(layer *layer, arena *arena) {
    archive measure = {.mode = ARCHIVE_MEASURE};
    layer_archive(&measure, layer);
    archive copy = {ARCHIVE_WRITE, arena_allocate(arena, measure.at, 1), measure.at};
    if (!copy.bytes)
        return false;
    layer_archive(&copy, layer);
    layer_archive(&(archive){ARCHIVE_READ, copy.bytes, copy.size}, layer);
    return true;
}

bool survey_explore(survey *self, uint32_t count) {
    arena *memory = self->effort->memory;
    count = robot_shape_turns(self->robot) ? count : 1;
    exploration work = {self, arena_new(memory, layer, count), count};
    crew crew = {0};
    bool done = work.layers && parallel_for(&crew, memory->budget, count, explore_one, &work);
    for (uint32_t i = 0; done && i < count; i++)
        done = keep_layer(&work.layers[i], memory) && add_made(self, work.layers[i]);
    crew_free(&crew);
    self->atlas.explored = count;
    return done;
}
