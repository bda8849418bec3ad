#include "api/answer.h"

#include "api/problem.h"
#include "base/clock.h"
#include "planners/trip.h"

static void write_owner(text *out, const query *query, uint32_t owner) {
    const obstacle *obstacle = obstacle_owning(query->scene, query->overlay, owner);
    if (obstacle && !obstacle->id)
        write_number_field(out, "obstacle", owner);
    else
        write_string_field(out, "obstacle", obstacle ? obstacle->id : "boundary");
}

static void write_refusal(text *out, const query *query, const refusal *refusal) {
    write_open(out, '{');
    write_problem_fields(out, &refusal->error);
    if (refusal->error.code == ERROR_START_BLOCKED || refusal->error.code == ERROR_GOAL_BLOCKED)
        write_owner(out, query, refusal->owner);
    if (refusal->has_nearest) {
        write_key(out, "nearest_free");
        write_pose(out, refusal->nearest, robot_has_heading(query->recipe.robot));
    }
    write_close(out, '}');
}

/* A request while it is answered. */
typedef struct {
    const setting *setting;
    const request *request;
    query query;
    char roadmap_id[ROADMAP_ID_ROOM];
    answer *answer;
    error *err;
} answering;

static void write_provenance(text *out, const answering *answering) {
    write_string_field(out, "planner", answering->query.recipe.planner->name);
    write_string_field(out, "roadmap", answering->roadmap_id);
    write_number_field(out, "scene_revision", (double)answering->setting->revision);
}

static void write_plan(text *out, const answering *answering, const plan *plan, int64_t took) {
    static const char *const statuses[] = {
        [PLAN_FOUND] = "found", [PLAN_NO_PATH] = "no_path", [PLAN_NOT_FOUND] = "not_found"};
    write_open(out, '{');
    write_string_field(out, "status", statuses[plan->status]);
    if (plan->status == PLAN_NOT_FOUND)
        write_string_field(out, "reason", plan->reason);
    if (plan->status == PLAN_FOUND) {
        write_key(out, "path");
        write_poses(out, plan->path.items, plan->path.count,
                    robot_has_heading(answering->query.recipe.robot));
        write_number_field(out, "length", plan->measure.length);
        write_number_field(out, "rotation", plan->measure.rotation);
        write_number_field(out, "cost", plan->measure.cost);
    }
    write_provenance(out, answering);
    write_open_field(out, "stats", '{');
    write_number_field(out, "time_us", ceil((double)took / MICROSECOND));
    write_number_field(out, "motion_checks", (double)plan->motion_checks);
    write_number_field(out, "samples", 0);
    write_close(out, '}');
    write_close(out, '}');
}

/* Writes the plan, or else fills in the refusal. */
static bool answer_trip(const answering *answering, const trip *trip, refusal *refusal) {
    int64_t began = clock_now();
    plan plan;
    budget_ok(answering->query.work->arena.budget);
    if (!trip_plan(&answering->query, trip->start, trip->goal, &plan, refusal))
        return false;
    write_plan(answering->answer->body, answering, &plan, clock_now() - began);
    answering->answer->found += plan.status == PLAN_FOUND;
    answering->answer->stopped_at_gate += plan.stopped_at_gate;
    return true;
}

static bool answer_path(const answering *answering) {
    refusal refusal;
    if (!answer_trip(answering, &answering->request->trips.items[0], &refusal)) {
        write_refusal(answering->answer->body, &answering->query, &refusal);
        answering->answer->status = error_status(refusal.error.code);
        answering->answer->content_type = PROBLEM_TYPE;
    }
    return true;
}

static void answer_in_batch(const answering *answering, size_t index) {
    const trip *trip = &answering->request->trips.items[index];
    text *out = answering->answer->body;
    refusal refusal;
    if (!trip->fault && answer_trip(answering, trip, &refusal))
        return;
    write_open(out, '{');
    write_string_field(out, "status", "error");
    write_key(out, "error");
    if (trip->fault) {
        write_problem(out, trip->fault);
    } else {
        error_nest(&refusal.error, "/queries/%zu", index);
        write_refusal(out, &answering->query, &refusal);
    }
    write_close(out, '}');
}

static bool answer_batch(const answering *answering) {
    text *out = answering->answer->body;
    arena *arena = &answering->query.work->arena;
    write_open(out, '{');
    write_open_field(out, "results", '[');
    for (size_t i = 0; i < answering->request->trips.count; i++) {
        arena_mark mark = arena_here(arena);
        answer_in_batch(answering, i);
        arena_rewind(arena, mark);
    }
    write_close(out, ']');
    write_close(out, '}');
    return true;
}

static bool answer_matrix(const answering *answering) {
    const matrix_ends *ends = &answering->request->matrix;
    arena *arena = &answering->query.work->arena;
    double *costs = arena_new(arena, double, ends->source_count * ends->target_count);
    if (!costs || !trip_costs(&answering->query, ends, costs))
        return fail_spent(arena->budget, answering->err);
    text *out = answering->answer->body;
    write_open(out, '{');
    write_open_field(out, "costs", '[');
    for (size_t row = 0; row < ends->source_count; row++) {
        write_open(out, '[');
        for (size_t column = 0; column < ends->target_count; column++)
            write_number(out, *costs++);
        write_close(out, ']');
    }
    write_close(out, ']');
    write_provenance(out, answering);
    write_close(out, '}');
    return true;
}

static bool answer_check(const answering *answering) {
    const query *query = &answering->query;
    const path *path = &answering->request->checked;
    verdict verdict =
        trip_check(&query->terrain, query->recipe.robot, path->items, path->count, &query->work->arena);
    if (verdict.collision.owner == OWNER_UNDECIDED)
        return fail_spent(query->work->arena.budget, answering->err);
    text *out = answering->answer->body;
    write_open(out, '{');
    write_flag_field(out, "valid", verdict_valid(verdict));
    if (!verdict_valid(verdict))
        write_number_field(out, "step", (double)verdict.collision.step);
    if (verdict.misstep) {
        write_string_field(out, "obstacle", NULL);
        write_string_field(out, "reason", verdict.misstep);
    } else if (!verdict_valid(verdict)) {
        write_owner(out, query, verdict.collision.owner);
    }
    write_number_field(out, "scene_revision", (double)answering->setting->revision);
    write_close(out, '}');
    return true;
}

bool answer_request(const setting *setting, const request *request, answer *answer, error *err) {
    static bool (*const answerers[])(const answering *) = {[REQUEST_PATH] = answer_path,
                                                           [REQUEST_PATHS] = answer_batch,
                                                           [REQUEST_MATRIX] = answer_matrix,
                                                           [REQUEST_CHECK] = answer_check};
    answering answering = {setting, request, .answer = answer, .err = err};
    answering.query = (query){.scene = setting->scene,
                              .terrain = terrain_of(setting->scene, NULL),
                              .recipe = request->recipe,
                              .map = setting->roadmap ? setting->roadmap->map : NULL,
                              .weights = request->weights,
                              .simplify = request->simplify,
                              .work = setting->work};
    if (setting->roadmap)
        roadmap_id_print(recipe_key(&request->recipe, setting->scene->geometry), answering.roadmap_id);
    answer->status = 200;
    answer->content_type = JSON_TYPE;
    return answerers[request->kind](&answering) &&
           (!answer->body->failed || fail_spent(answer->body->budget, err));
}

bool write_graph(text *out, const roadmap *roadmap, const recipe *recipe, arena *scratch) {
    graph_view graph = {0};
    if (!recipe->planner->graph(roadmap->map, recipe, &graph, scratch))
        return false;
    write_open(out, '{');
    write_key(out, "vertices");
    write_poses(out, graph.vertices.items, graph.vertices.count, robot_shape_turns(recipe->robot));
    write_open_field(out, "edges", '[');
    for (size_t i = 0; i < graph.edges.count; i++) {
        write_open(out, '[');
        write_number(out, graph.edges.items[i].from);
        write_number(out, graph.edges.items[i].to);
        write_number(out, graph.edges.items[i].cost);
        write_close(out, ']');
    }
    write_close(out, ']');
    write_close(out, '}');
    return true;
}
