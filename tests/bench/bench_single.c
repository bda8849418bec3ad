/* The single-query planners beside OMPL's, and the claims of their papers. Every figure is a median over the
 * seeds, in CPU time, of paths without shortcuts that have passed the final check. */
#include "tests/bench/peer.h"
#include "tests/bench/plot.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_SEEDS = 101, MOST_RUNGS = 16, CLAIM_SAMPLES = 4000, MARCH_SAMPLES = 8000 };

static const char *const names[] = {"maze",      "trap",       "scatter", "floors",
                                    "hole-wide", "hole-tight", "flat",    "solids"};

typedef struct {
    bench bench;
    const char *folder, *peer;
    size_t seeds;
} setup;

typedef struct {
    const char *label, *planner, *parameters; /* each followed by a comma */
} variant;

static const variant focused = {"rrt_star", "rrt_star", ""},
                     uniform = {"rrt_star, focus 0", "rrt_star", "\"focus\":0,"}, rrg = {"rrg", "rrg", ""},
                     lbt = {"lbt_rrt", "lbt_rrt", ""}, lazy = {"lbt_rrt, lazy", "lbt_rrt", "\"lazy\":true,"},
                     fmt = {"fmt", "fmt", ""}, mplb = {"mplb", "mplb", ""};

typedef struct {
    double seconds, cost, checks;
    size_t colliding;
} outcome;

static outcome run(setup *self, const rigid_problem *problem, const char *planner, const char *parameters) {
    recipe recipe = rigid_recipe(&self->bench, problem, planner, parameters);
    query query = bench_query(&self->bench, problem->scene, &recipe, NULL);
    double seconds[MOST_SEEDS], costs[MOST_SEEDS], checks[MOST_SEEDS];
    query.simplify = false;
    for (size_t i = 0; i < self->seeds; i++) {
        query.seed = i + 1;
        double began = cpu_seconds();
        plan planned = bench_plan_between(&query, problem->start, problem->goal);
        seconds[i] = cpu_seconds() - began;
        costs[i] = planned.status == PLAN_FOUND ? planned.measure.cost : INFINITY;
        checks[i] = (double)planned.motion_checks;
    }
    return (outcome){median_of(seconds, self->seeds), median_of(costs, self->seeds),
                     median_of(checks, self->seeds)};
}

static outcome run_with(setup *self, const rigid_problem *problem, const variant *variant, double samples) {
    return run(self, problem, variant->planner,
               bench_text(&self->bench, "{%s\"samples\":%.0f}", variant->parameters, samples));
}

static outcome run_peer(setup *self, const rigid_problem *problem, const char *planner) {
    double seconds[MOST_SEEDS], costs[MOST_SEEDS];
    size_t colliding = 0;
    for (size_t i = 0; i < self->seeds; i++) {
        json_t *printed = peer_run(&self->bench, self->peer,
                                   "--scene %s.scene.json --robot %s.robot.json --queries %s.query.json "
                                   "--planner %s --seconds 5 --seed %zu",
                                   problem->files, problem->files, problem->files, planner, i + 1);
        const json_t *answer = json_array_get(json_object_get(printed, "queries"), 0),
                     *cost = json_object_get(answer, "cost");
        seconds[i] = json_number_value(json_object_get(answer, "seconds"));
        costs[i] = cost ? json_number_value(cost) : INFINITY;
        colliding += json_is_true(json_object_get(answer, "collides"));
        json_decref(printed);
    }
    return (outcome){median_of(seconds, self->seeds), median_of(costs, self->seeds), .colliding = colliding};
}

/* The first run, with ever more samples, whose cost is so low. It gives up after one of two seconds. */
static outcome run_until(setup *self, const rigid_problem *problem, const variant *variant, double cost) {
    outcome last = {0, INFINITY};
    for (int rung = 0; (isinf(last.cost) || last.cost > cost) && last.seconds < 2; rung++)
        last = run_with(self, problem, variant, 250 << rung);
    return last;
}

static void compare_first_paths(setup *self, const rigid_problem *problem, const char *name) {
    outcome own = run(self, problem, "rrt_connect", "{}"), other = run_peer(self, problem, "rrt_connect");
    printf("%s: rrt_connect %.3g ms, rrt %.3g ms; OMPL's RRTConnect %.3g ms, with %zu colliding paths\n",
           name, 1e3 * own.seconds, 1e3 * run(self, problem, "rrt", "{}").seconds, 1e3 * other.seconds,
           other.colliding);
    bench_at_least("times quicker than OMPL", other.seconds / own.seconds,
                   problem->scene->dimension == 3 ? 3 : 1);
}

static void compare_best_paths(setup *self, const rigid_problem *problem, const char *name) {
    outcome other = run_peer(self, problem, "rrt_star"), own = run_until(self, problem, &focused, other.cost);
    printf("%s: OMPL's RRTstar costs %.2f after 5 s, with %zu colliding paths; rrt_star %.2f after %.3g s\n",
           name, other.cost, other.colliding, own.cost, own.seconds);
    bench_at_most("seconds to reach OMPL's cost", own.cost <= other.cost ? own.seconds : INFINITY, 1);
}

static void test_lbt_claim(setup *self, const rigid_problem *problem, const char *name) {
    outcome star = run_with(self, problem, &uniform, CLAIM_SAMPLES);
    for (const variant *const *each = (const variant *[]){&lbt, &lazy, NULL}; *each; each++) {
        outcome own = run_with(self, problem, *each, CLAIM_SAMPLES);
        printf("%s: %s over rrt_star with no focus: cost %.3f, motion checks %.2f, time %.2f\n", name,
               (*each)->label, own.cost / star.cost, own.checks / star.checks, own.seconds / star.seconds);
    }
}

/* With the same samples they reach about the same cost. */
static void test_mplb_claim(setup *self, const rigid_problem *problem, const char *name) {
    outcome plain = run_with(self, problem, &fmt, MARCH_SAMPLES),
            bounded = run_with(self, problem, &mplb, MARCH_SAMPLES);
    printf("%s: mplb over fmt: cost %.3f, motion checks %.2f\n", name, bounded.cost / plain.cost,
           bounded.checks / plain.checks);
    bench_at_least("times sooner than fmt, as the paper claims", plain.seconds / bounded.seconds, 2);
}

static plot_line cost_by_time(setup *self, const rigid_problem *problem, const variant *variant) {
    plot_line line = {variant->label, {arena_new(&self->bench.arena, vec2, MOST_RUNGS)}};
    bench_require(&self->bench, line.points.points != NULL);
    for (outcome last = {0}; last.seconds < 0.15 && line.points.count < MOST_RUNGS; line.points.count++) {
        last = run_with(self, problem, variant, 500 << line.points.count);
        line.points.points[line.points.count] = (vec2){1e3 * last.seconds, last.cost};
    }
    return line;
}

static bool draw(setup *self, const char *path) {
    static const char *const shown[] = {"scatter", "solids"};
    static const variant *const variants[] = {&focused, &uniform, &rrg, &lbt, &lazy, &fmt, &mplb};
    plot_line lines[COUNT_OF(shown)][COUNT_OF(variants)];
    plot plots[COUNT_OF(shown)];
    for (size_t i = 0; i < COUNT_OF(shown); i++) {
        rigid_problem problem = rigid_problem_read(&self->bench, self->folder, shown[i]);
        for (size_t j = 0; j < COUNT_OF(variants); j++)
            lines[i][j] = cost_by_time(self, &problem, variants[j]);
        plots[i] = (plot){shown[i], {"CPU time, ms", true}, {"cost"}, lines[i], COUNT_OF(variants)};
    }
    return plots_write(path, plots, COUNT_OF(plots));
}

static bool is_among(const char *name, char **words) {
    while (*words && strcmp(*words, name) != 0)
        words++;
    return *words != NULL;
}

/* On the problems that the words name, or on all if they name none. */
static void run_part(setup *self, void (*part)(setup *, const rigid_problem *, const char *), char **words) {
    bool chosen = false;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        chosen |= is_among(names[i], words);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (chosen && !is_among(names[i], words))
            continue;
        rigid_problem problem = rigid_problem_read(&self->bench, self->folder, names[i]);
        part(self, &problem, names[i]);
    }
}

int main(int argc, char **argv) {
    size_t seeds = argc > 4 ? strtoul(argv[3], NULL, 10) : 0;
    if (seeds == 0 || seeds > MOST_SEEDS) {
        fprintf(stderr, "usage: bench_single FOLDER OMPL_PEER SEEDS [first] [best] [lbt] [mplb] [PROBLEM...] "
                        "[PLOT.svg]\n");
        return EXIT_FAILURE;
    }
    setup self = {.folder = argv[1], .peer = argv[2], .seeds = seeds};
    char **words = argv + 4, *last = argv[argc - 1];
    bench_open(&self.bench);
    if (is_among("first", words))
        run_part(&self, compare_first_paths, words);
    if (is_among("best", words))
        run_part(&self, compare_best_paths, words);
    if (is_among("lbt", words))
        run_part(&self, test_lbt_claim, words);
    if (is_among("mplb", words))
        run_part(&self, test_mplb_claim, words);
    bench_require(&self.bench, !strstr(last, ".svg") || draw(&self, last) ||
                                   fail(&self.bench.error, ERROR_INVALID, "cannot write %s", last));
    bench_close(&self.bench);
    return EXIT_SUCCESS;
}
