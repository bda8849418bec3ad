/* What spanners and edge contraction trade: size, query time and cost against PRM* on the same 5,000
 * vertices, over 200 random trips without shortcuts. A radian costs 0.01 m, so that drift bounds position.
 * Size is 6 numbers a vertex and 3 an edge.
 *
 *   bench_sparse FOLDER PLOT.svg NAME...
 *
 * The plot is of the first scene. */
#include "tests/bench/peer.h"
#include "tests/bench/plot.h"
#include "tests/bench/trips.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRIPS = 200, SETTINGS = 4, FAMILIES = 3 };

static const struct {
    const char *planner, *parameter;
    double values[SETTINGS];
} families[FAMILIES] = {{"irs", "stretch", {1.25, 1.5, 2, 3}},
                        {"srs", "stretch", {3, 5, 9, 17}},
                        {"rsec", "drift", {0.02, 0.04, 0.08, 0.16}}};

typedef struct {
    double edges, size, build, query, found, costs[TRIPS], shortened[TRIPS];
} outcome;

static outcome measure(bench *bench, const rigid_problem *problem, const char *planner,
                       const char *parameters) {
    recipe recipe = bench_recipe(bench, planner, problem->robot, parameters);
    recipe.weights = (weights){1, 0.01};
    roadmap roadmap;
    outcome result = {.build = bench_build(bench, problem->scene, &recipe, &roadmap).cpu};
    result.edges = (double)roadmap.counts.edges;
    result.size = 6 * (double)roadmap.counts.vertices + 3 * result.edges;
    query query = bench_query(bench, problem->scene, &recipe, &roadmap);
    path ends = random_ends(bench, &query, TRIPS);
    double microseconds[TRIPS];
    run_trips(&query, &ends, result.shortened, microseconds);
    query.simplify = false;
    run_trips(&query, &ends, result.costs, microseconds);
    result.query = median_of(microseconds, TRIPS);
    for (size_t i = 0; i < TRIPS; i++)
        result.found += isfinite(result.costs[i]);
    return result;
}

static void print_row(const char *name, const outcome *own, const outcome *dense) {
    printf("| %s | %.0f | %.1f | %.2f | %.0f | %+.1f | %+.1f | %.0f |\n", name,
           100 * (1 - own->edges / dense->edges), dense->size / own->size, own->build, own->query,
           100 * (cost_ratio(own->costs, dense->costs, TRIPS) - 1),
           100 * (cost_ratio(own->shortened, dense->shortened, TRIPS) - 1), own->found);
}

static void run_problem(bench *bench, const rigid_problem *problem, const char *plot_path) {
    outcome dense = measure(bench, problem, "prm_star", "{}");
    printf("%s\n| | %% of edges dropped | times smaller | build s | query us | %% cost | with shortcuts | "
           "found |\n",
           problem->files);
    print_row("prm_star", &dense, &dense);
    vec2 points[2][FAMILIES][1 + SETTINGS];
    plot_line lines[2][FAMILIES];
    for (size_t f = 0; f < FAMILIES; f++) {
        for (size_t i = 0; i <= SETTINGS; i++) {
            double value = families[f].values[i - (i > 0)];
            outcome own = i == 0 ? dense
                                 : measure(bench, problem, families[f].planner,
                                           bench_text(bench, "{\"%s\": %g}", families[f].parameter, value));
            if (i > 0)
                print_row(bench_text(bench, "%s, %s %g", families[f].planner, families[f].parameter, value),
                          &own, &dense);
            points[0][f][i] =
                (vec2){dense.size / own.size, 100 * (cost_ratio(own.costs, dense.costs, TRIPS) - 1)};
            points[1][f][i] = (vec2){dense.size / own.size, own.query};
        }
        for (size_t side = 0; side < 2; side++)
            lines[side][f] = (plot_line){families[f].planner, {points[side][f], 1 + SETTINGS}};
    }
    const plot_axis smaller = {"times smaller than prm_star", true};
    const plot plots[] = {{"Path cost", smaller, {"% above prm_star"}, lines[0], FAMILIES},
                          {"Query time", smaller, {"microseconds"}, lines[1], FAMILIES}};
    bench_require(bench, !plot_path || plots_write(plot_path, plots, 2));
}

int main(int count, char **arguments) {
    for (int i = 3; i < count; i++) {
        bench bench = {0};
        bench_open(&bench);
        rigid_problem problem = rigid_problem_read(&bench, arguments[1], arguments[i]);
        run_problem(&bench, &problem, i == 3 ? arguments[2] : NULL);
        bench_close(&bench);
    }
    return count > 3 ? EXIT_SUCCESS
                     : (fputs("usage: bench_sparse FOLDER PLOT.svg NAME...\n", stderr), EXIT_FAILURE);
}
