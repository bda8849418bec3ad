/* Fails each allocation in turn, ours, jansson's and SQLite's, across requests and builds. Each time the
 * reply is the right one or a clear error, nothing is half stored, and the sanitizer finds nothing. */
#include "base/clock.h"
#include "server/build.h"
#include "server/routes/routes.h"
#include "storage/jobs.h"
#include "tests/unit/fixture.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[] = "/dev/shm/cairn-test-XXXXXX";
static service daemon_state;
static workspace work;
static budget idle;
static sqlite3_mem_methods sqlite_own;

/* All three kinds count down together. */
static atomic_size_t *countdown = &daemon_state.request_memory.countdown;

static bool counts_down(void) {
    return *countdown > 0 && --*countdown == 0;
}

/* It makes thousands for each request, nearly all to parse SQL, and has tests of its own: so one in sixteen.
 */
static unsigned sqlite_allocations;

static void *sqlite_allocate(int size) {
    return ++sqlite_allocations % 16 == 0 && counts_down() ? NULL : sqlite_own.xMalloc(size);
}

static void open_service(void) {
    fixture_open();

    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &sqlite_own);
    sqlite3_mem_methods failing = sqlite_own;
    failing.xMalloc = sqlite_allocate;
    cr_assert_eq(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing), SQLITE_OK);
    service_init(&daemon_state, (size_t)1 << 30, 1e6);
    cr_assert(mkdtemp(folder) && service_open(&daemon_state, folder, &test_error), "%s", test_error.detail);
    cr_assert_not_null(freopen("/dev/null", "w", stderr));
    idle.memory = &daemon_state.request_memory;
    work.arena = arena_make(&idle);
}

static void close_service(void) {
    workspace_free(&work);
    service_close(&daemon_state);
    unlink(json_text("%s/cairn.db", folder));
    unlink(json_text("%s/cairn.lock", folder));
    rmdir(folder);
    fixture_close();
}

TestSuite(faults, .init = open_service, .fini = close_service, .timeout = 300);

typedef struct {
    int status;
    const char *body;
} reply;

/* As the workers would, with allocation number `failing` failed; 0 for none. *reached tells if there was one.
 */
static reply ask(const char *method, const char *path, const char *body, size_t failing, bool *reached) {
    exchange exchange = {
        .role = ROLE_ADMIN, .received = clock_now(), .budget.memory = &daemon_state.request_memory};
    exchange.body.budget = exchange.reply.budget = work.arena.budget = &exchange.budget;
    text_add(&exchange.body, json_text("%s", body));
    cr_assert(routes_match(&exchange, method, path, &test_error));
    exchange.lane = exchange.route->lane;
    sqlite_allocations = 0;
    *countdown = failing;
    do {
        exchange_run(&exchange, &daemon_state, &work);
        arena_rewind(&work.arena, (arena_mark){0});
    } while (exchange.outcome == OUTCOME_AGAIN);
    *reached = failing > 0 && atomic_exchange(countdown, 0) == 0;
    reply result = {exchange.status, arena_string(&test_arena, exchange.reply.bytes, exchange.reply.size)};
    char *times = strstr(result.body, "\"stats\"");
    *(times ? times : &(char){0}) = '\0';
    text_free(&exchange.body);
    text_free(&exchange.reply);
    return result;
}

static reply ask_plainly(const char *method, const char *path, const char *body) {
    reply result = ask(method, path, body, 0, &(bool){false});
    cr_assert_lt(result.status, 300, "%s", result.body);
    return result;
}

static bool blames_memory(reply result) {
    return (result.status == 413 || result.status == 503) && strstr(result.body, "memory");
}

/* Gives the job's state afterwards. */
static job_state build_next(size_t failing, bool *reached) {
    store *store = daemon_state.store;
    store_begin(store);
    job_array open = store_open_jobs(store, &test_arena);
    cr_assert(store_end(store, &test_error) && open.count == 1);
    budget building = {.memory = &daemon_state.request_memory};
    arena small = arena_make(&idle);
    idle.state = BUDGET_OPEN;
    sqlite_allocations = 0;
    *countdown = failing;
    atomic_bool crowded = false;
    build_run(&daemon_state, open.items, &building, &crowded, &small, &test_error);
    *reached = failing > 0 && atomic_exchange(countdown, 0) == 0;
    arena_free(&small);
    store_begin(store);
    job after = store_job(store, open.items[0].id, &test_arena);
    cr_assert(store_end(store, &test_error) && (after.state != JOB_FAILED || strstr(after.error, "memory")),
              "%zu: %s", failing, after.error);
    return after.state;
}

#define ROOM                                                                                             \
    "{'boundary': [[0,0],[9,0],[9,9],[0,9]], 'places': {'dock': [1,4,0]}, 'obstacles': [{'id': 'a post " \
    "whose name is longer than the first buffer for tokens', "                                           \
    "'polygon': [[4,3],[5,3],[5,%d],[4,5]]}]}"
#define SITE "/v1/scenes/site"
#define ORDER "{'robot': 'cart'}"

static void set_up_site(void) {
    ask_plainly("PUT", SITE, json_text(ROOM, 5));
    ask_plainly("PUT", "/v1/robots/cart",
                "{'footprint': [[0,0],[0.4,0],[0,0.4]], 'drive': 'translate', 'limits': {'speed': 1, "
                "'acceleration': 1}}");
    ask_plainly("POST", SITE "/roadmaps", ORDER);
}

Test(faults, a_write_is_made_whole_or_not_at_all) {
    set_up_site();
    const char *const writes[][3] = {{SITE, json_text(ROOM, 5), json_text(ROOM, 6)},
                                     {"/v1/robots/cart", "{'radius': 0.1}", "{'radius': 0.2}"},
                                     {SITE "/closures/spill", "{'circle': {'center': [1,1], 'radius': 1}}",
                                      "{'polygon': [[1,1],[2,1],[2,2]]}"}};
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        const char *states[2];
        for (size_t j = 2; j-- > 0;) {
            ask_plainly("PUT", writes[i][0], writes[i][1 + j]);
            states[j] = ask_plainly("GET", writes[i][0], "").body;
            states[j] = i == 0 ? strstr(states[j], "boundary") : states[j];
        }
        size_t failing = 1;
        for (size_t now = 0, more = 1; more; failing++) {
            bool reached;
            reply result = ask("PUT", writes[i][0], writes[i][1 + !now], failing, &reached);
            now ^= result.status < 300;
            cr_assert(result.status < 300 || blames_memory(result), "%zu: %s", failing, result.body);
            cr_assert(strstr(ask_plainly("GET", writes[i][0], "").body, states[now]), "%zu: %s", failing,
                      result.body);
            more = reached;
        }
        cr_expect_gt(failing, 30);
    }
}

Test(faults, a_query_is_answered_rightly_or_blames_memory) {
    set_up_site();
    cr_assert_eq(build_next(0, &(bool){false}), JOB_READY);
    ask_plainly("PUT", SITE "/closures/spill", "{'circle': {'center': [4.5,5.5], 'radius': 1}}");
    const char *const queries[][2] = {
        {SITE "/path", "{'robot': 'cart', 'start': 'dock', 'goal': [4.9,4], 'snap': 1, 'via': [[8,5]], "
                       "'trajectory': {'dt': 2}}"},
        {SITE "/matrix", "{'robot': 'cart', 'sources': ['dock'], 'targets': [[8,4],[8,8]], 'avoid': "
                         "[{'polygon': [[6,6],[7,6],[7,7]]}]}"},
        {SITE "/check", "{'robot': {}, 'path': [[1,3],[8,3],[1,4]]}"}};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        const char *right = ask_plainly("POST", queries[i][0], queries[i][1]).body;
        size_t failing = 1;
        for (bool reached = true; reached; failing++) {
            cache_drop(&daemon_state.cache, "");
            reply result = ask("POST", queries[i][0], queries[i][1], failing, &reached);
            cr_assert(strcmp(result.body, right) == 0 || blames_memory(result), "query %zu, %zu: %s", i,
                      failing, result.body);
        }
        cr_expect_gt(failing, 30);
    }
}

Test(faults, a_build_that_runs_out_fails_or_stays_open_and_can_be_made_again) {
    set_up_site();
    size_t failing = 1;
    for (bool reached = true; reached; failing++) {
        job_state state = build_next(failing, &reached);
        if (state == JOB_READY) {
            cache_drop(&daemon_state.cache, "");
            reply planned =
                ask_plainly("POST", SITE "/path", "{'robot': 'cart', 'start': 'dock', 'goal': [8,4]}");
            cr_assert(strstr(planned.body, "\"found\""), "%zu: %s", failing, planned.body);
            ask_plainly("DELETE", SITE, "");
        }
        if (state != JOB_QUEUED)
            set_up_site();
    }
    cr_expect_gt(failing, 100);
}

/* A planner gets the first whose robot it serves. */
static const char *const small_problems[][3] = {
    {"{'radius': 0.3}", "[1,4]", "[8,4]"},
    {"{'footprint': [[0,0],[0.4,0],[0,0.4]]}", "[1,4,0]", "[8,4]"},
    {"{'chain': {'links': [0.4,0.4]}}", "[[1,4],[1.4,4],[1.8,4]]",
     "[{'joint': 0, 'center': [7,4], 'radius': 1}]"}};

static const char *small_parameters(const planner *planner) {
    const char *const sizes[][2] = {{"tether", "'base': [1,1], 'length': 14"},
                                    {"rvg", "'resolution': 4"},
                                    {"grid", "'cell': 0.5"},
                                    {"mms", "'layers': 4"}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (strcmp(planner->name, sizes[i][0]) == 0)
            return json_text("{%s}", sizes[i][1]);
    for (size_t i = 0; i < planner->parameter_count; i++)
        if (strcmp(planner->parameters[i].name, "samples") == 0)
            return json_text("{'samples': %g}", greater(100, planner->parameters[i].least));
    return "{}";
}

/* The cost, or NaN if memory ran out. */
static double build_and_plan(query query, const char *const *problem, size_t failing) {
    allowance counted = {.limit = SIZE_MAX};
    budget own = {.memory = &counted};
    workspace memory = {.arena = arena_make(&own)};
    roadmap roadmap = {0};
    plan plan = {0};
    refusal refusal = {.error.code = ERROR_TOO_LARGE};
    query_avoid(&query, "[{'circle': {'center': [4.5,2.5], 'radius': 0.7}}]");
    query.work = &memory;
    counted.countdown = failing;
    bool built =
        !query.recipe.planner->build || roadmap_build(&roadmap, query.scene, &query.recipe, &memory.arena);
    query.map = roadmap.map;
    bool planned = built && trip_plan(&query, target_from(&query, problem[1]),
                                      target_from(&query, problem[2]), &plan, &refusal);
    bool gave_up = planned && plan.status == PLAN_NOT_FOUND && strstr(plan.reason, "memory");
    cr_assert(planned ? !plan.stopped_at_gate &&
                            (plan.status == PLAN_FOUND || gave_up || own.state == BUDGET_OPEN)
                      : own.state == BUDGET_MEMORY && refusal.error.code == ERROR_TOO_LARGE,
              "%s, %zu", query.recipe.planner->name, failing);
    workspace_free(&memory);
    query_lift(&query);
    cr_assert_eq(counted.used, 0, "%s, %zu", query.recipe.planner->name, failing);
    return failing > 0 && counted.countdown == 0 ? NAN : plan.measure.cost;
}

/* Each of the first hundred, and then ever more sparsely: later ones repeat the same few places. */
Test(faults, every_planner_stops_cleanly) {
    const scene *scene = scene_of(json_text(ROOM, 5));
    for (size_t i = 0; i < planner_count; i++) {
        size_t problem = 0;
        while (!planners[i]->serves(robot_of(small_problems[problem][0])))
            problem++;
        query query =
            query_of(scene, planners[i]->name, small_problems[problem][0], small_parameters(planners[i]));
        double right = build_and_plan(query, small_problems[problem], 0), cost = NAN;
        for (size_t failing = 1; isnan(cost); failing += 1 + (failing > 100 ? failing / 40 : 0))
            cost = build_and_plan(query, small_problems[problem], failing);
        cr_expect_eq(cost, right, "%s", planners[i]->name);
    }
}
