/* PRM* on 5,000 vertices, beside OMPL's: the build, and 100 random trips without shortcuts. Times are CPU
 * time.
 *
 *   bench_prm PEER FOLDER NAME...
 *
 * PEER is the program in tests/bench/ompl, or - to leave it out. FOLDER is like tests/scenes/rigid. */
#include "api/configuration_json.h"
#include "planners/sampled/map.h"
#include "tests/bench/peer.h"
#include "tests/bench/trips.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TRIPS = 100 };

typedef struct {
    double build, costs[TRIPS], microseconds[TRIPS];
    size_t colliding;
} outcome;

static void write_trips(bench *bench, const robot *robot, const path *ends, int file) {
    text out = {&bench->budget};
    write_open(&out, '[');
    for (size_t i = 0; i < ends->count; i += 2) {
        write_open(&out, '{');
        write_key(&out, "start");
        write_configuration(&out, robot, path_at(ends, robot, i));
        write_key(&out, "goal");
        write_configuration(&out, robot, path_at(ends, robot, i + 1));
        write_close(&out, '}');
    }
    write_close(&out, ']');
    bench_require(bench, write(file, out.bytes, out.size) == (ssize_t)out.size && close(file) == 0);
    text_free(&out);
}

static outcome ask_peer(bench *bench, const char *peer, const rigid_problem *problem, const robot *robot,
                        const path *ends) {
    char trips[] = "/tmp/cairn-trips-XXXXXX";
    write_trips(bench, robot, ends, mkstemp(trips));
    json_t *reply = peer_run(
        bench, peer,
        "--planner prm_star --vertices 5000 --scene '%s.scene.json' --robot '%s.robot.json' --queries %s",
        problem->files, problem->files, trips);
    unlink(trips);
    outcome theirs = {json_number_value(json_field(reply, "build_seconds"))};
    for (size_t i = 0; i < TRIPS; i++) {
        const json_t *answer = json_array_get(json_field(reply, "queries"), i),
                     *cost = json_field(answer, "cost");
        theirs.costs[i] = cost ? json_number_value(cost) : INFINITY;
        theirs.microseconds[i] = 1e6 * json_number_value(json_field(answer, "seconds"));
        theirs.colliding += json_is_true(json_field(answer, "collides"));
    }
    json_decref(reply);
    return theirs;
}

static void compare(const rigid_problem *problem, outcome *ours, outcome *theirs) {
    double median = median_of(theirs->microseconds, TRIPS);
    printf("OMPL: built in %.2f s, median query %.0f us, %zu paths collide\n", theirs->build, median,
           theirs->colliding);
    bench_at_least("times faster to build", theirs->build / ours->build,
                   problem->scene->dimension == 2 ? 5 : 10);
    bench_at_least("times faster to query", median / median_of(ours->microseconds, TRIPS), 10);
    bench_at_most("cost over OMPL's", cost_ratio(ours->costs, theirs->costs, TRIPS), 1.03);
}

static void run_problem(const char *peer, const char *folder, const char *name) {
    bench bench = {0};
    bench_open(&bench);
    rigid_problem problem = rigid_problem_read(&bench, folder, name);
    recipe recipe = rigid_recipe(&bench, &problem, "prm_star", "{}");
    roadmap roadmap;
    outcome ours = {INFINITY}, shortened;
    for (int pass = 0; pass < 3; pass++)
        ours.build = lesser(ours.build, bench_build(&bench, problem.scene, &recipe, &roadmap).cpu);
    query query = bench_query(&bench, problem.scene, &recipe, &roadmap);
    path ends = random_ends(&bench, &query, TRIPS);
    run_trips(&query, &ends, shortened.costs, shortened.microseconds);
    query.simplify = false;
    run_trips(&query, &ends, ours.costs, ours.microseconds);
    printf("%s: %lu edges in %.3f s, %.0f %% of checks spared; median query %.0f us, or %.0f us with "
           "shortcuts to %.3f of the cost\n",
           name, (unsigned long)roadmap.counts.edges, ours.build,
           100.0 * (double)((const sampled_map *)roadmap.map)->spared_checks /
               (double)roadmap.counts.motion_checks,
           median_of(ours.microseconds, TRIPS), median_of(shortened.microseconds, TRIPS),
           cost_ratio(shortened.costs, ours.costs, TRIPS));
    if (strcmp(peer, "-") != 0) {
        outcome theirs = ask_peer(&bench, peer, &problem, recipe.robot, &ends);
        compare(&problem, &ours, &theirs);
    }
    bench_close(&bench);
}

int main(int count, char **arguments) {
    for (int i = 3; i < count; i++)
        run_problem(arguments[1], arguments[2], arguments[i]);
    return count > 3 ? EXIT_SUCCESS : (fputs("usage: bench_prm PEER FOLDER NAME...\n", stderr), EXIT_FAILURE);
}
