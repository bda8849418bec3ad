#include "planners/sampled/sampled.h"

#include "planners/sampled/draft.h"

#include <string.h>

/* Each planner's list has these in this order, and the last as far as it has one. */
enum { SAMPLES, CONNECT, SEED, STRETCH, K = CONNECT, DRIFT = STRETCH };

static bool serves_contraction(const robot *robot) {
    for (size_t i = 0; i < robot_member_count(robot); i++)
        if (robot_has_wheels(robot_member(robot, i)))
            return false;
    return robot->kind != ROBOT_LINKAGE;
}

/* Past six dimensions a few thousand samples say little, and a tree does better. */
static bool suits(const robot *robot) {
    return robot->kind != ROBOT_LINKAGE &&
           robot_member_count(robot) <= (robot_dimension(robot) == 2 ? 2U : 1U);
}

static bool check_odd_stretch(const recipe *recipe, const scene *scene, arena *scratch, error *err) {
    (void)scene;
    (void)scratch;
    return fmod(recipe->parameters[STRETCH], 2) == 1 ||
           fail(err, ERROR_INVALID, "the stretch of srs must be odd; irs takes any") ||
           fail_within(err, "/params/stretch");
}

static bool make_edges(draft *draft, const recipe *recipe, double diagonal) {
    const planner *planner = recipe->planner;
    bool has_second_phase = planner == &irs_planner || planner == &rsec_planner;
    if (!draft_connect(draft, planner != &irs_planner, has_second_phase ? 0.25F : 0.85F))
        return false;
    if (planner == &irs_planner)
        return draft_span_incrementally(draft, recipe->parameters[STRETCH]);
    if (planner == &srs_planner)
        return draft_span_by_clusters(draft, recipe->parameters[STRETCH]);
    return planner != &rsec_planner || draft_contract(draft, recipe->parameters[DRIFT] * diagonal);
}

/* Numbers the vertices in the order of their index's leaves. */
static bool lay_out(sampled_map *map, const draft *draft, arena *scratch) {
    const space *space = &draft->space;
    cloud arrived = map->vertices = cloud_make(space);
    uint32_t *order = arena_new(scratch, uint32_t, draft->count),
             *number_of = arena_new(scratch, uint32_t, draft->count);
    if (!order || !number_of || !cloud_add(&arrived, space, draft->states, draft->count, scratch))
        return false;
    cloud_list(&arrived, space, 0, order);
    for (uint32_t i = 0; i < draft->count; i++) {
        number_of[order[i]] = i;
        memcpy(draft_state(draft, i), cloud_state(&arrived, order[i]), space->stride * sizeof(double));
    }
    map->neighbours = prm_star_neighbours(space, draft->count) + 1;
    return cloud_add(&map->vertices, space, draft->states, draft->count, draft->arena) &&
           graph_make(&map->graph, draft->count, space->directed, draft->edges, number_of, draft->arena);
}

static bool build(void *bytes, const scene *scene, const recipe *recipe, roadmap_counts *counts,
                  arena *memory) {
    sampled_map *map = bytes;
    const double *parameters = recipe->parameters;
    draft draft = {.seed = (uint64_t)parameters[SEED],
                   .rule = recipe->planner == &prm_planner ? NEAREST_FIXED
                           : parameters[CONNECT] == 0      ? NEAREST_GROWING
                                                           : WITHIN_RADIUS,
                   .k = (size_t)parameters[K],
                   .arena = memory};
    arena scratch = arena_make(memory->budget);
    bool built =
        space_open(&draft.space, recipe->robot, scene, terrain_of(scene, NULL), recipe->weights, memory) &&
        draft_sample(&draft, (size_t)parameters[SAMPLES]) && make_edges(&draft, recipe, scene->diagonal) &&
        lay_out(map, &draft, &scratch);
    arena_free(&scratch);
    crew_free(&draft.crew);
    draft_return_space(&draft, &draft.space);
    map->spared_checks = draft.spared_checks;
    *counts = (roadmap_counts){draft.count, map->graph.arc_count / (map->graph.directed ? 1 : 2),
                               draft.motion_checks};
    return built && landmarks_build(map, &draft.space, memory) && !budget_stopped(memory->budget);
}

static bool archive_map(void *bytes, archive *archive, arena *arena) {
    (void)arena;
    sampled_map *map = bytes;
    cloud_archive(archive, &map->vertices);
    graph_archive(archive, &map->graph);
    archive_value(archive, map->neighbours);
    archive_value(archive, map->spared_checks);
    archive_array(archive, map->landmarks, map->graph.vertex_count);
    return true;
}

static bool view_graph(const void *bytes, const recipe *recipe, graph_view *view, arena *arena) {
    const sampled_map *map = bytes;
    const graph *graph = &map->graph;
    view->directed = graph->directed;
    if (!array_reserve(arena, &view->edges, graph->arc_count / (graph->directed ? 1 : 2)))
        return false;
    for (uint32_t from = 0; from < graph->vertex_count; from++) {
        if (!path_push(&view->vertices, recipe->robot, cloud_state(&map->vertices, from), arena))
            return false;
        for (const arc *arc = graph->arcs + graph->first_arc[from];
             arc < graph->arcs + graph->first_arc[from + 1]; arc++)
            if (graph->directed || from < arc->to)
                view->edges.items[view->edges.count++] = (graph_edge){from, arc->to, arc->cost};
    }
    return true;
}

#define SAMPLES_PARAMETER \
    [SAMPLES] = {"samples", "The number of free vertices.", 5000, 100, 2e6, PARAMETER_WHOLE}
#define SEED_PARAMETER [SEED] = {"seed", "Of the random numbers.", 1, 0, 0x1p53, PARAMETER_WHOLE}
#define STAR_PARAMETERS                                                                                      \
    SAMPLES_PARAMETER, SEED_PARAMETER,                                                                       \
        [CONNECT] = {"connect", "Whether a vertex is joined to its nearest few, or to all within a radius.", \
                     .type = PARAMETER_CHOICE, .words = connections}

static const char *const connections[] = {"k", "radius", NULL};

static const parameter prm_parameters[] = {
    SAMPLES_PARAMETER, SEED_PARAMETER,
    [K] = {"k", "The number of earlier vertices that each tries to join.", 10, 1, 1000, PARAMETER_WHOLE}};
static const parameter prm_star_parameters[] = {STAR_PARAMETERS};
static const parameter srs_parameters[] = {
    STAR_PARAMETERS, [STRETCH] = {
                         "stretch",
                         "An edge that is dropped has a way round within this many times its cost. Odd.", 3,
                         1, 99, PARAMETER_WHOLE}};
static const parameter irs_parameters[] = {
    STAR_PARAMETERS, [STRETCH] = {"stretch",
                                  "An edge that is dropped has a way round within this many times its cost.",
                                  2, 1, 99}};
static const parameter rsec_parameters[] = {
    STAR_PARAMETERS, [DRIFT] = {
                         "drift",
                         "The most that a vertex is moved, in cost, as a share of the scene's diagonal.",
                         0.16, 0.001, 1}};

#define SAMPLED_PLANNER(list)                                                                           \
    .parameters = (list), .parameter_count = COUNT_OF(list), .revision = 1, .shaped_by_drive = true,    \
    .shaped_by_weights = true, .map_size = sizeof(sampled_map), .build = build, .archive = archive_map, \
    .graph = view_graph, .plan = sampled_plan

static const char *const all_robots[] = {"all", NULL};

const planner prm_planner = {"prm", "Finds a path ever more surely as the samples grow.", all_robots,
                             .serves = any_robot, SAMPLED_PLANNER(prm_parameters)};
const planner prm_star_planner = {"prm_star",     "Nears the least cost as the samples grow.",
                                  all_robots,     .serves = any_robot,
                                  .suits = suits, SAMPLED_PLANNER(prm_star_parameters)};
const planner srs_planner = {"srs",
                             "Within the stretch of prm_star's cost, on fewer edges.",
                             all_robots,
                             .serves = any_robot,
                             .check = check_odd_stretch,
                             SAMPLED_PLANNER(srs_parameters)};
const planner irs_planner = {"irs",
                             "Within the stretch of prm_star's cost, on far fewer edges and motion checks.",
                             all_robots, .serves = any_robot, SAMPLED_PLANNER(irs_parameters)};
const planner rsec_planner = {
    "rsec", "The roadmap of prm_star, many times smaller; no vertex moves beyond the drift.",
    (const char *const[]){"omni", "translate", "team of those", NULL}, .serves = serves_contraction,
    SAMPLED_PLANNER(rsec_parameters)};
