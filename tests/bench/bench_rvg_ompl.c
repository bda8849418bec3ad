/* The rvg planner beside OMPL's RRT*, which gets ten times rvg's build time for each query. Both minimise
 * length alone.
 *
 *   bench_rvg_ompl PEER FOLDER NAME...
 *
 * PEER is the program in tests/bench/ompl. FOLDER holds robot.json, NAME.scene.json and NAME.queries.json. */
#include "server/cli/files.h"
#include "tests/bench/peer.h"

#include <stdio.h>

typedef struct {
    size_t solved, free, shorter; /* paths of RRT*; those that do not collide; and of those, that beat ours */
    double ratios;                /* the sum, over the free paths, of its length over ours */
} score;

static score score_answers(const query *query, bench_trips trips, const json_t *answers) {
    score found = {0};
    for (size_t i = 0; i < trips.count; i++) {
        const json_t *answer = json_array_get(answers, i), *length = json_field(answer, "length");
        plan ours = bench_plan(query, trips.items[i]);
        found.solved += length != NULL;
        if (!length || json_is_true(json_field(answer, "collides")))
            continue;
        double ratio = ours.status == PLAN_FOUND ? json_number_value(length) / ours.measure.length : 0;
        found.free++;
        found.shorter += ratio < 1;
        found.ratios += ratio;
    }
    return found;
}

static score run_map(const char *peer, const char *folder, const char *name) {
    bench bench = {0};
    bench_open(&bench);
    char path[4096];
    snprintf(path, sizeof path, "%s/robot.json", folder);
    json_t *robot = json_argument(&bench.reader, "robot", path);
    bench_require(&bench, robot && json_dumpb(robot, memset(path, 0, sizeof path), sizeof path - 1, 0) > 0);
    json_decref(robot);
    recipe recipe = bench_recipe(&bench, "rvg", path, "{}");
    snprintf(path, sizeof path, "%s/%s.scene.json", folder, name);
    const scene *scene = bench_scene(&bench, path);
    roadmap roadmap;
    double seconds = 10 * bench_build(&bench, scene, &recipe, &roadmap).cpu;
    query query = bench_query(&bench, scene, &recipe, &roadmap);
    query.weights.rotation = 0;
    snprintf(path, sizeof path, "%s/%s.queries.json", folder, name);
    bench_trips trips = bench_read_trips(&bench, path);
    json_t *reply = peer_run(&bench, peer,
                             "--planner rrt_star --rotation-weight 0 --seconds %g --robot '%s/robot.json' "
                             "--scene '%s/%s.scene.json' --queries '%s/%s.queries.json'",
                             seconds, folder, folder, name, folder, name);
    score found = score_answers(&query, trips, json_field(reply, "queries"));
    printf("| %s | %.2f | %zu of %zu | %zu | %zu | %.3f |\n", name, seconds, found.solved, trips.count,
           found.free, found.shorter, found.ratios / (double)found.free);
    json_decref(reply);
    bench_close(&bench);
    return found;
}

int main(int count, char **words) {
    double least = INFINITY;
    if (count < 4) {
        fprintf(stderr, "usage: bench_rvg_ompl PEER FOLDER NAME...\n");
        return 1;
    }
    printf("| Map | Seconds a query | Solved | Free | Shorter | Length over rvg's "
           "|\n|---|---|---|---|---|---|\n");
    for (int i = 3; i < count; i++) {
        score found = run_map(words[1], words[2], words[i]);
        least = found.free > 0 ? lesser(least, found.ratios / (double)found.free) : least;
    }
    bench_at_least("mean length of RRT* over rvg's, on its best map", least, 1);
    return 0;
}
