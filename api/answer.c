#include "api/answer.h"

#include "api/configuration_json.h"
#include "api/problem.h"
#include "base/clock.h"
#include "planners/trip.h"

const char *const plan_status_names[] = {[PLAN_FOUND] = "found",
                                         [PLAN_NO_PATH] = "no_path",
                                         [PLAN_NOT_FOUND] = "not_found",
                                         [PLAN_REFUSED] = "error"};

static void write_owner(text *out, const query *query, uint32_t owner) {
    const obstacle *obstacle = obstacle_owning(query->scene, query->overlay, owner);
    if (obstacle && !obstacle->id)
        write_number_field(out, "obstacle", owner);
    else
        write_string_field(out, "obstacle",
                           obstacle              ? obstacle->id
                           : owner == OWNER_SELF ? "self"
                                                 : "boundary");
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
    write_string_field(out, "roadmap", answering->setting->roadmap ? answering->roadmap_id : NULL);
    write_number_field(out, "scene_revision", (double)answering->setting->revision);
}

static void write_trajectory(text *out, const trajectory *samples, const robot *robot) {
    write_number_field(out, "duration", samples->times[samples->poses.count - 1]);
    write_open_field(out, "trajectory", '[');
    for (size_t i = 0; i < samples->poses.count; i++) {
        write_open(out, '{');
        write_number_field(out, "t", samples->times[i]);
        write_key(out, "pose");
        write_configuration(out, robot, path_at(&samples->poses, robot, i));
        write_close(out, '}');
    }
    write_close(out, ']');
}

static void write_cable(text *out, chain cable) {
    double length = 0;
    for (size_t i = 1; i < cable.count; i++)
        length += vec_distance(cable.points[i - 1], cable.points[i]);
    write_open_field(out, "tether", '{');
    write_key(out, "path");
    write_chain(out, cable);
    write_number_field(out, "length", length);
    write_close(out, '}');
}

static void write_found(text *out, const plan *plan, const robot *robot) {
    write_key(out, "path");
    write_path(out, robot, &plan->path);
    write_number_field(out, "length", plan->measure.length);
    write_number_field(out, "rotation", plan->measure.rotation);
    write_number_field(out, "cost", plan->measure.cost);
    if (plan->has_clearance)
        write_number_field(out, "min_clearance", plan->min_clearance);
    if (plan->cable.count > 0)
        write_cable(out, plan->cable);
}

/* `samples` may be empty. */
static void write_plan(text *out, const answering *answering, const plan *plan, const trajectory *samples,
                       int64_t took) {
    write_open(out, '{');
    write_string_field(out, "status", plan_status_names[plan->status]);
    if (plan->status == PLAN_NOT_FOUND)
        write_string_field(out, "reason", plan->reason);
    if (plan->status == PLAN_FOUND)
        write_found(out, plan, answering->query.recipe.robot);
    if (samples->times)
        write_trajectory(out, samples, answering->query.recipe.robot);
    write_provenance(out, answering);
    write_open_field(out, "stats", '{');
    write_number_field(out, "time_us", ceil((double)took / MICROSECOND));
    write_number_field(out, "motion_checks", (double)plan->motion_checks);
    write_number_field(out, "samples", (double)plan->samples);
    write_close(out, '}');
    write_close(out, '}');
}

/* Replaces the usual JSON, which is all that the body holds, with another format. */
static void rewrite_plan(const answering *answering, const plan *plan, const trajectory *samples) {
    const setting *setting = answering->setting;
    text *body = answering->answer->body, usual = *body;
    *body = (text){.budget = usual.budget, .failed = usual.failed};
    setting->format->write(body, &(found_path){&answering->query, plan, samples->times ? samples : NULL,
                                               setting->scene_name, setting->options, text_span(&usual)});
    answering->answer->content_type = setting->format->content_type;
    text_free(&usual);
}

/* Writes the plan, or else fills in the refusal. */
static bool answer_trip(const answering *answering, const trip *trip, refusal *refusal) {
    const query *query = &answering->query;
    const path_format *format = answering->setting->format;
    answer *answer = answering->answer;
    int64_t began = clock_now();
    plan *plan = &answer->last;
    trajectory samples = {0};
    budget_ok(query->work->arena.budget);
    if (!trip_plan(query, trip->start, trip->goal, plan, refusal) ||
        (plan->status == PLAN_FOUND && answering->request->interval > 0 &&
         !trajectory_make(&samples, &plan->path, query->recipe.robot, answering->request->interval,
                          &query->work->arena, &refusal->error)))
        return false;
    write_plan(answer->body, answering, plan, &samples, clock_now() - began);
    if (plan->status == PLAN_FOUND && format && format->write)
        rewrite_plan(answering, plan, &samples);
    answer->stopped_at_gate += plan->stopped_at_gate;
    answer->plans[plan->status]++;
    return true;
}

static bool answer_path(const answering *answering) {
    refusal refusal;
    if (!answer_trip(answering, &answering->request->trips.items[0], &refusal)) {
        write_refusal(answering->answer->body, &answering->query, &refusal);
        answering->answer->plans[PLAN_REFUSED]++;
        answering->answer->status = error_status(answering->answer->refusal = refusal.error.code);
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
    answering->answer->plans[PLAN_REFUSED]++;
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
    if (!costs)
        return fail_spent(arena->budget, answering->err);
    if (!trip_costs(&answering->query, ends, costs, answering->err))
        return false;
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
    verdict verdict = trip_check(&query->terrain, query->recipe.robot, path, &query->work->arena);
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

/* The request's own obstacles come first, so that an error's index is theirs. */
static bool lay_obstacles(const setting *setting, const request *request, overlay *own, error *err) {
    arena *arena = &setting->work->arena;
    obstacle_array all = request->avoid;
    array_unshare(&all);
    for (size_t i = 0; setting->closures && i < setting->closures->count; i++)
        if (!array_push(arena, &all, setting->closures->obstacles[i]))
            return fail_spent(arena->budget, err);
    if (!overlay_make(own, setting->scene, all.items, all.count, arena, err))
        return fail_within(err, "/avoid");
    own->lasting_part = setting->closures;
    return true;
}

static query query_for(const setting *setting, const request *request, const overlay *overlay) {
    return (query){.scene = setting->scene,
                   .overlay = overlay,
                   .terrain = terrain_of(setting->scene, overlay),
                   .recipe = request->recipe,
                   .map = setting->roadmap ? setting->roadmap->map : NULL,
                   .weights = request->recipe.weights,
                   .simplify = request->simplify,
                   .seed = request->seed,
                   .cable = request->cable,
                   .work = setting->work,
                   .snap = request->snap,
                   .via = request->via,
                   .via_count = request->via_count,
                   .separates_turns = setting->format && setting->format->separates_turns};
}

bool answer_request(const setting *setting, const request *request, answer *answer, error *err) {
    static bool (*const answerers[])(const answering *) = {[REQUEST_PATH] = answer_path,
                                                           [REQUEST_PATHS] = answer_batch,
                                                           [REQUEST_MATRIX] = answer_matrix,
                                                           [REQUEST_CHECK] = answer_check};
    if (setting->format && !path_format_serves(setting->format, request->recipe.robot, err))
        return false;
    overlay own = {0};
    if (request->avoid.count > 0 && !lay_obstacles(setting, request, &own, err))
        return false;
    answering answering = {setting, request,
                           query_for(setting, request, own.count > 0 ? &own : setting->closures),
                           .answer = answer, .err = err};
    if (setting->roadmap)
        roadmap_id_print(recipe_key(&request->recipe, setting->scene->geometry), answering.roadmap_id);
    answer->status = 200;
    answer->content_type = JSON_TYPE;
    bool answered = answerers[request->kind](&answering) &&
                    (!answer->body->failed || fail_spent(answer->body->budget, err));
    overlay_close(&own);
    return answered;
}

bool write_graph(text *out, const roadmap *roadmap, const recipe *recipe, arena *scratch) {
    graph_view graph = {0};
    if (!recipe->planner->graph(roadmap->map, recipe, &graph, scratch))
        return false;
    write_open(out, '{');
    write_key(out, "vertices");
    robot shown = *recipe->robot; /* a roadmap that serves every drive has no headings */
    shown.drive =
        recipe->planner->shaped_by_drive || robot_shape_turns(&shown) ? shown.drive : DRIVE_TRANSLATE;
    write_path(out, &shown, &graph.vertices);
    write_flag_field(out, "directed", graph.directed);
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
