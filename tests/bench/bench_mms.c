/* The time to a first path against the tightness of the passage: mms beside planners that sample points.
 *
 *   bench_mms FOLDER SECONDS SEEDS PLOT.svg [OMPL_PEER]
 *
 * Times are CPU seconds on one thread, build and query together, and the median over the seeds: at least nine
 * for mms, whose runs are short. A roadmap of points is doubled until it has a path, and only the last one is
 * charged for. A planner that runs out of SECONDS in most runs of one scene is not run on the tighter ones.
 */
#include "api/configuration_json.h"
#include "api/scene_json.h"
#include "tests/bench/peer.h"
#include "tests/bench/plot.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { LEAST_MMS_SEEDS = 9, MOST_SEEDS = 99, FIRST_SAMPLES = 500, MOST_SAMPLES = 2000000, LEVELS = 3 };

static const int slacks[LEVELS] = {10, 3, 1};

typedef struct {
    bench bench;
    const char *folder, *peer;
    double seconds;
    int seeds;
} contest;

typedef struct {
    json_t *file;
    scene scene;
    const char *robot;
    bool is_team;
} problem;

static const char *spelled(bench *bench, const json_t *value) {
    char *made = json_dumps(value, JSON_COMPACT);
    if (!made)
        abort();
    const char *kept = bench_text(bench, "%s", made);
    free(made);
    return kept;
}

/* False if there is no such file. */
static bool problem_read(contest *self, const char *name, problem *read) {
    bench *bench = &self->bench;
    if (!(read->file = json_load_file(bench_text(bench, "%s/%s.json", self->folder, name), 0, NULL)))
        return false;
    read->robot = spelled(bench, json_field(read->file, "robot"));
    read->is_team = json_field(json_field(read->file, "robot"), "team") != NULL;
    bench_require(bench, scene_from_document(&bench->reader,
                                             span_of(spelled(bench, json_field(read->file, "scene"))),
                                             &read->scene));
    return true;
}

/* One build and one query, with `wall` seconds by the clock. Returns their CPU time. */
static double attempt(contest *self, const problem *problem, const char *planner, const char *parameters,
                      int seed, double wall, bool *found) {
    bench *bench = &self->bench;
    recipe recipe = bench_recipe(bench, planner, problem->robot, parameters);
    target ends[2];
    for (size_t i = 0; i < 2; i++)
        bench_require(bench, read_target(&bench->reader, json_field(problem->file, i ? "goal" : "start"),
                                         &problem->scene, recipe.robot, true, &ends[i]));
    arena_mark mark = arena_here(&bench->arena);
    double began = cpu_seconds();
    roadmap roadmap = {0};
    if (recipe.planner->build)
        bench_build(bench, &problem->scene, &recipe, &roadmap);
    query query = bench_query(bench, &problem->scene, &recipe, &roadmap);
    query.seed = (uint64_t)seed;
    bench->budget.deadline = clock_now() + (int64_t)(wall * SECOND);
    *found = bench_plan_between(&query, ends[0], ends[1]).status == PLAN_FOUND;
    double spent = cpu_seconds() - began;
    bench->budget.deadline = 0;
    bench->budget.state = BUDGET_OPEN;
    arena_rewind(&bench->arena, mark);
    return spent;
}

/* Deadlines go by the clock, so on a busy machine a run is made again until it has had its CPU time. */
static double run_to_deadline(contest *self, const problem *problem, const char *planner,
                              const char *parameters, int seed) {
    double wall = 1.2 * self->seconds;
    for (int tries = 0; tries < 4; tries++) {
        bool found;
        double spent = attempt(self, problem, planner, parameters, seed, wall, &found);
        if (found || spent >= self->seconds)
            return found ? spent : INFINITY;
        wall *= 1.3 * self->seconds / spent;
    }
    return INFINITY;
}

static double run_mms(contest *self, const problem *problem, int seed) {
    return run_to_deadline(self, problem, "mms", bench_text(&self->bench, "{\"seed\": %d}", seed), seed);
}

static double run_rrt_connect(contest *self, const problem *problem, int seed) {
    return run_to_deadline(self, problem, "rrt_connect", "{}", seed);
}

static double run_prm(contest *self, const problem *problem, int seed) {
    double spent = 0;
    for (int samples = FIRST_SAMPLES; samples <= MOST_SAMPLES && spent < self->seconds; samples *= 2) {
        bool found;
        const char *parameters = bench_text(&self->bench, "{\"samples\": %d, \"seed\": %d}", samples, seed);
        spent = attempt(self, problem, "prm", parameters, seed, 60, &found);
        if (found)
            return spent;
    }
    return INFINITY;
}

/* OMPL checks a motion at steps. A centimetre keeps it from jumping the walls, though not from cutting them.
 */
static double run_peer(contest *self, const problem *problem, int seed, const char *options, double *spent) {
    bench *bench = &self->bench;
    char folder[] = "/tmp/bench_mms.XXXXXX";
    bench_require(bench, mkdtemp(folder) != NULL);
    const char *files[3];
    for (size_t i = 0; i < 3; i++) {
        files[i] = bench_text(bench, "%s/%zu.json", folder, i);
        json_dump_file(i == 2 ? problem->file : json_field(problem->file, i ? "robot" : "scene"), files[i],
                       0);
    }
    json_t *reply = peer_run(bench, self->peer, "--scene %s --robot %s --queries %s --step 0.01 --seed %d %s",
                             files[0], files[1], files[2], seed, options);
    const json_t *answer = json_array_get(json_field(reply, "queries"), 0);
    *spent = json_number_value(json_field(reply, "build_seconds")) +
             json_number_value(json_field(answer, "seconds"));
    bool found = json_field(answer, "path") != NULL;
    json_decref(reply);
    for (size_t i = 0; i < 3; i++)
        unlink(files[i]);
    rmdir(folder);
    return found ? *spent : INFINITY;
}

static double run_ompl_rrt_connect(contest *self, const problem *problem, int seed) {
    double spent;
    return run_peer(self, problem, seed,
                    bench_text(&self->bench, "--planner rrt_connect --seconds %g", self->seconds), &spent);
}

static double run_ompl_prm_star(contest *self, const problem *problem, int seed) {
    double spent = 0, result = INFINITY;
    for (int vertices = FIRST_SAMPLES; isinf(result) && spent < self->seconds; vertices *= 2)
        result = run_peer(self, problem, seed,
                          bench_text(&self->bench, "--planner prm_star --vertices %d --seconds %g", vertices,
                                     self->seconds),
                          &spent);
    return result;
}

static const struct {
    const char *name;
    double (*run)(contest *self, const problem *problem, int seed);
    bool is_peer;
} runners[] = {{"mms", run_mms},
               {"prm", run_prm},
               {"rrt_connect", run_rrt_connect},
               {"OMPL PRM*", run_ompl_prm_star, true},
               {"OMPL RRTConnect", run_ompl_rrt_connect, true}};

enum { MMS, PRM, RUNNERS = COUNT_OF(runners) };

/* Stops once most seeds have failed, since the median is then known. */
static double median_time(contest *self, const problem *problem, size_t runner) {
    double times[MOST_SEEDS];
    int failed = 0, seeds = runner == MMS && self->seeds < LEAST_MMS_SEEDS ? LEAST_MMS_SEEDS : self->seeds;
    for (int seed = 0; seed < seeds; seed++) {
        times[seed] = runners[runner].run(self, problem, seed + 1);
        if (isinf(times[seed]) && 2 * ++failed >= seeds)
            return INFINITY;
    }
    return median_of(times, (size_t)seeds);
}

/* Prints a row of the table. `times` has the looser scene's on entry. False if there is no such scene. */
static bool run_scene(contest *self, const char *name, double times[RUNNERS]) {
    problem problem;
    if (!problem_read(self, name, &problem))
        return false;
    printf("| `%s` |", name);
    for (size_t i = 0; i < RUNNERS; i++) {
        bool runs = isfinite(times[i]) && !(runners[i].is_peer && (!self->peer || problem.is_team));
        times[i] = runs ? median_time(self, &problem, i) : NAN;
        printf(isnan(times[i]) ? " |" : isinf(times[i]) ? " none |" : " %.1f |", 1e3 * times[i]);
    }
    printf("\n");
    fflush(stdout);
    json_decref(problem.file);
    return true;
}

typedef struct {
    const char *name;
    double target; /* times faster than prm, at 3 % */
    vec2 points[RUNNERS][LEVELS];
    plot_line lines[RUNNERS];
} family;

static plot run_family(contest *self, family *own) {
    double times[RUNNERS] = {0};
    size_t levels = 0;
    for (; levels < LEVELS &&
           run_scene(self, bench_text(&self->bench, "%s-%d", own->name, slacks[levels]), times);
         levels++)
        for (size_t i = 0; i < RUNNERS; i++)
            own->points[i][levels] = (vec2){slacks[levels], 1e3 * times[i]};
    for (size_t i = 0; i < RUNNERS; i++)
        own->lines[i] = (plot_line){runners[i].name, {own->points[i], levels}};
    return (plot){own->name, {"room to spare, %", true}, {"CPU ms to a path", true}, own->lines, RUNNERS};
}

int main(int count, char **arguments) {
    contest self = {.seconds = count > 4 ? strtod(arguments[2], NULL) : 0,
                    .seeds = count > 4 ? (int)strtol(arguments[3], NULL, 10) : 0};
    if (count > 6 || !(self.seconds > 0) || self.seeds < 1 || self.seeds > MOST_SEEDS) {
        fprintf(stderr, "usage: bench_mms FOLDER SECONDS SEEDS PLOT.svg [OMPL_PEER]\n");
        return EXIT_FAILURE;
    }
    self.folder = arguments[1];
    self.peer = arguments[5];
    bench_open(&self.bench);
    self.bench.budget.threads = 1;
    printf("| Scene |");
    for (size_t i = 0; i < RUNNERS; i++)
        printf(" %s |", runners[i].name);
    printf("\n");
    family families[] = {{"tunnel", 27}, {"snake", 27}, {"flower", 27}, {"pacman", 40}};
    plot plots[COUNT_OF(families)];
    for (size_t i = 0; i < COUNT_OF(families); i++)
        plots[i] = run_family(&self, &families[i]);
    for (const char *const *name = (const char *const[]){"swap", "helmet", "assembly", NULL}; *name; name++)
        run_scene(&self, *name, (double[RUNNERS]){0});
    for (const family *own = families; own < families + COUNT_OF(families); own++) {
        double theirs = own->points[PRM][1].y;
        bench_at_least(bench_text(&self.bench, "%s-3: times faster than prm%s", own->name,
                                  isfinite(theirs) ? "" : ", which ran out of time"),
                       (isfinite(theirs) ? theirs : 1e3 * self.seconds) / own->points[MMS][1].y, own->target);
    }
    bool written = plots_write(arguments[4], plots, COUNT_OF(plots));
    bench_close(&self.bench);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
