/* Point queries on a folder of maps, beside plain A* over the same graph and, if given, the peers.
 *
 *   bench_visibility [--peers FILE] FOLDER...
 *
 * A map is NAME.map or NAME.scene.json, beside NAME.queries.json. The peers' file is JSON:
 * {"NAME": {"polyanya_us", "eps_us", "eps_build_s", "ehl_mb"}}, each figure optional. */
#include "planners/visibility/map.h"
#include "server/cli/files.h"
#include "tests/bench/harness.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    char name[128];
    double query_us, build_s, megabytes;
} figures;

static size_t count_wrong(const query *query, bench_trips trips) {
    size_t wrong = 0;
    for (size_t i = 0; i < trips.count; i++) {
        plan plan = bench_plan(query, trips.items[i]);
        wrong += plan.status != PLAN_FOUND ||
                 fabs(plan.measure.length - trips.items[i].length) > 1e-6 * query->scene->diagonal;
    }
    return wrong;
}

static double time_without_labels(query query, bench_trips trips) {
    visibility_map plain = *(const visibility_map *)query.map;
    plain.labels.complete = 0;
    query.map = &plain;
    return bench_time_trips(&query, trips, 0.3);
}

static figures measure(const char *queries_path) {
    figures found;
    char path[PATH_MAX];
    int stem = (int)(strlen(queries_path) - strlen(".queries.json"));
    snprintf(path, sizeof path, "%.*s", stem, queries_path);
    snprintf(found.name, sizeof found.name, "%s", strrchr(path, '/') + 1);
    snprintf(path, sizeof path, "%.*s.map", stem, queries_path);
    if (access(path, R_OK) != 0)
        snprintf(path, sizeof path, "%.*s.scene.json", stem, queries_path);
    bench bench = {0};
    bench_open(&bench);
    const scene *scene = bench_scene(&bench, path);
    recipe recipe = bench_recipe(&bench, "visibility", "{}", "{}");
    roadmap roadmap;
    found.build_s = bench_build(&bench, scene, &recipe, &roadmap).cpu;
    found.megabytes = (double)roadmap.size / 1e6;
    query query = bench_query(&bench, scene, &recipe, &roadmap);
    bench_trips trips = bench_read_trips(&bench, queries_path);
    found.query_us = bench_time_trips(&query, trips, 1);
    printf("| %s | %lu | %lu | %.2f | %.2f | %.1f | %.0f | %zu |\n", found.name, roadmap.counts.vertices,
           roadmap.counts.edges, found.build_s, found.megabytes, found.query_us,
           time_without_labels(query, trips), count_wrong(&query, trips));
    fflush(stdout);
    bench_close(&bench);
    return found;
}

static void compare(const char *map, const char *what, double ours, const json_t *theirs, double share) {
    char line[256];
    snprintf(line, sizeof line, "%.128s, %s", map, what);
    if (theirs)
        bench_at_most(line, ours, share * json_number_value(theirs));
}

static void compare_with_peers(const figures *maps, size_t count, const json_t *peers) {
    double log_sum = 0, compared = 0;
    for (const figures *map = maps; map < maps + count; map++) {
        const json_t *peer = json_object_get(peers, map->name), *polyanya = json_field(peer, "polyanya_us");
        bool hardest = strcmp(map->name, "warehouse-20-40-10-2-2") == 0;
        compare(map->name, hardest ? "us against a hundredth of Polyanya" : "us against Polyanya",
                map->query_us, polyanya, hardest ? 0.01 : 1);
        compare(map->name, "us against End Point Search", map->query_us, json_field(peer, "eps_us"), 1);
        compare(map->name, "build seconds against End Point Search", map->build_s,
                json_field(peer, "eps_build_s"), 1);
        compare(map->name, "MB against a tenth of Hub Labeling", map->megabytes, json_field(peer, "ehl_mb"),
                0.1);
        log_sum += polyanya ? log(json_number_value(polyanya) / map->query_us) : 0;
        compared += polyanya != NULL;
    }
    if (compared > 0)
        bench_at_least("times faster than Polyanya, geometric mean", exp(log_sum / compared), 10);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    bool has_peers = count > 2 && strcmp(words[1], "--peers") == 0;
    json_t *peers = json_argument(&bench.reader, "peers", has_peers ? words[2] : "{}");
    bench_require(&bench, peers && (count > 1 || fail(&bench.error, ERROR_INVALID, "give a folder of maps")));
    ARRAY(figures) maps = {0};
    printf("| Map | Corners | Edges | Build CPU s | MB | Query us | A* us | Wrong "
           "|\n|---|---|---|---|---|---|---|---|\n");
    for (int i = has_peers ? 3 : 1; i < count; i++) {
        char pattern[PATH_MAX];
        snprintf(pattern, sizeof pattern, "%s/*.queries.json", words[i]);
        glob_t found = {0};
        glob(pattern, 0, NULL, &found);
        for (size_t j = 0; j < found.gl_pathc; j++)
            bench_require(&bench, array_push(&bench.arena, &maps, measure(found.gl_pathv[j])));
        globfree(&found);
    }
    compare_with_peers(maps.items, maps.count, peers);
    json_decref(peers);
    bench_close(&bench);
    return 0;
}
