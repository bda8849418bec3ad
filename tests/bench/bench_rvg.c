/* The rvg planner beside its targets.
 *
 *   bench_rvg reference FOLDER     the authors' planner on the maps in tests/scenes/rvg
 *   bench_rvg fine FOLDER          360 layers on the first hard map there
 *   bench_rvg cart MAP [DRIVE]     a cart on a ROS map, without and with closures
 *
 * Each is a run of its own, so that the peak of memory is its own. */
#include "base/random.h"
#include "base/sort.h"
#include "server/cli/files.h"
#include "tests/bench/harness.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { CART_TRIPS = 200, CLOSURES = 20 };

#define RECTANGLE "{\"footprint\": [[-0.75, -0.5], [0.75, -0.5], [0.75, 0.5], [-0.75, 0.5]]}"
#define CART \
    "{\"footprint\": [[-0.25, -0.17], [0.25, -0.17], [0.25, 0.17], [-0.25, 0.17]], \"drive\": \"%s\"}"

static double peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss * 1024 / 1e6;
}

typedef struct {
    const char *folder, *name, *resolution;
} paper_case;

/* Sums over the cases. Speeds are how many times faster than the reference. */
typedef struct {
    double least_build_speed, least_query_speed, length_ratios, compared, missed;
} tally;

static const char *file_of(bench *bench, paper_case which, const char *ending) {
    char *path = arena_new(&bench->arena, char, PATH_MAX);
    bench_require(bench, path != NULL);
    snprintf(path, PATH_MAX, "%s/%s%s", which.folder, which.name, ending);
    return path;
}

/* The least CPU time of `builds` builds goes in *seconds. */
static query build_case(bench *bench, paper_case which, int builds, double *seconds) {
    char parameters[64];
    snprintf(parameters, sizeof parameters, "{\"resolution\": %s}", which.resolution);
    const scene *scene = bench_scene(bench, file_of(bench, which, ".scene.json"));
    recipe recipe = bench_recipe(bench, "rvg", RECTANGLE, parameters);
    roadmap roadmap = {0};
    for (*seconds = INFINITY; builds > 0; builds--)
        *seconds = lesser(*seconds, bench_build(bench, scene, &recipe, &roadmap).cpu);
    query query = bench_query(bench, scene, &recipe, &roadmap);
    query.weights.rotation = 0;
    printf("| %s | %s | %lu | %lu | %.1f ", which.name, which.resolution, roadmap.counts.vertices,
           roadmap.counts.edges, *seconds * 1e3);
    return query;
}

/* The reference's times are medians too. */
static double median_us(bench *bench, const query *query, bench_trips trips, double seconds) {
    keyed *times = arena_new(&bench->arena, keyed, trips.count);
    bench_require(bench, times != NULL);
    for (size_t i = 0; i < trips.count; i++)
        times[i].key = (uint64_t)(1e3 * bench_time_trips(query, (bench_trips){trips.items + i, 1, 1},
                                                         seconds / (double)trips.count));
    bench_require(bench, sort_keyed(times, trips.count, &bench->arena));
    uint64_t middle_two = times[(trips.count - 1) / 2].key + times[trips.count / 2].key;
    return (double)middle_two / 2e3;
}

/* The mean of our length over the reference's at the resolution, on the trips that both found. */
static double compare_lengths(bench *bench, const query *query, paper_case which, bench_trips trips,
                              tally *all) {
    json_t *list = json_argument(&bench->reader, "queries", file_of(bench, which, ".queries.json"));
    tally before = *all;
    for (size_t i = 0; i < trips.count; i++) {
        const json_t *theirs = json_field(json_field(json_array_get(list, i), "reference"), which.resolution);
        plan plan = bench_plan(query, trips.items[i]);
        all->missed += theirs && plan.status != PLAN_FOUND;
        if (theirs && plan.status == PLAN_FOUND) {
            all->length_ratios += plan.measure.length / json_number_value(theirs);
            all->compared++;
        }
    }
    json_decref(list);
    return (all->length_ratios - before.length_ratios) / (all->compared - before.compared);
}

static void run_case(paper_case which, const json_t *times, tally *all) {
    bench bench = {0};
    bench_open(&bench);
    bench.budget.threads = 1;
    double build;
    query query = build_case(&bench, which, 5, &build);
    bench_trips trips = bench_read_trips(&bench, file_of(&bench, which, ".queries.json"));
    double query_us = median_us(&bench, &query, trips, 0.5);
    double build_speed = json_number_value(json_array_get(times, 0)) / build;
    double query_speed = json_number_value(json_array_get(times, 1)) * 1e6 / query_us;
    printf("| %.0f | %.0f | %.0f | %.4f |\n", build_speed, query_us, query_speed,
           compare_lengths(&bench, &query, which, trips, all));
    all->least_build_speed = lesser(all->least_build_speed, build_speed);
    all->least_query_speed = lesser(all->least_query_speed, query_speed);
    bench_close(&bench);
}

static json_t *reference_times(bench *bench, const char *folder) {
    json_t *maps =
        json_argument(&bench->reader, "times", file_of(bench, (paper_case){folder, "reference"}, ".json"));
    bench_require(bench, maps != NULL);
    return maps;
}

static void run_reference(bench *bench, const char *folder) {
    json_t *maps = reference_times(bench, folder), *resolutions, *times;
    paper_case which = {folder};
    tally all = {INFINITY, INFINITY};
    printf("| Map | Resolution | Nodes | Edges | Build ms | Times faster | Query us | Times faster | Length "
           "ratio |\n"
           "|---|---|---|---|---|---|---|---|---|\n");
    json_object_foreach(maps, which.name, resolutions) {
        json_object_foreach(resolutions, which.resolution, times) {
            run_case(which, times, &all);
        }
    }
    json_decref(maps);
    bench_at_least("builds, times faster, the least", all.least_build_speed, 30);
    bench_at_least("queries, times faster, the least", all.least_query_speed, 500);
    bench_at_most("length over the reference's, the mean", all.length_ratios / all.compared, 1);
    bench_at_most("trips that only the reference found", all.missed, 0);
}

static void run_fine(bench *bench, const char *folder) {
    json_t *maps = reference_times(bench, folder);
    double build, theirs = json_number_value(json_array_get(json_field(json_field(maps, "hard-1"), "18"), 0));
    json_decref(maps);
    paper_case which = {folder, "hard-1", "360"};
    query query = build_case(bench, which, 1, &build);
    bench_trips trips = bench_read_trips(bench, file_of(bench, which, ".queries.json"));
    which.resolution = "18";
    printf("ms | query %.0f us | %.4f of the reference's length at 18 |\n",
           median_us(bench, &query, trips, 0.1), compare_lengths(bench, &query, which, trips, &(tally){0}));
    bench_at_most("360 layers, CPU seconds against the reference's 18", build, theirs);
    bench_at_most("360 layers, peak MB", peak_megabytes(), 300);
}

/* Pallets of 1.2 by 0.8 m, each on the path of a trip. */
static const overlay *drop_pallets(bench *bench, const query *query, bench_trips trips) {
    obstacle *pallets = arena_new(&bench->arena, obstacle, CLOSURES);
    overlay *made = arena_new(&bench->arena, overlay, 1);
    bench_require(bench, pallets && made);
    rng rng = {1};
    for (size_t i = 0; i < CLOSURES; i++) {
        path way = bench_plan(query, trips.items[i]).path;
        size_t step = rng_below(&rng, (uint32_t)way.count - 1);
        vec2 at = vec_lerp(way.items[step].at, way.items[step + 1].at, rng_between(&rng, 0, 1));
        const vec2 corners[] = {{at.x - 0.6, at.y - 0.4},
                                {at.x + 0.6, at.y - 0.4},
                                {at.x + 0.6, at.y + 0.4},
                                {at.x - 0.6, at.y + 0.4}};
        chain ring = {arena_copy(&bench->arena, corners, 4, sizeof(vec2)), 4};
        pallets[i] = (obstacle){OBSTACLE_POLYGON, NULL, arena_copy(&bench->arena, &ring, 1, sizeof ring), 1};
        bench_require(bench, ring.points && pallets[i].lines);
    }
    bench_require(bench, overlay_make(made, query->scene, pallets, CLOSURES, &bench->arena, &bench->error));
    return made;
}

/* The two take turns, trip by trip, so that both meet the same load on the machine. */
static double slowdown(const query *closed, const query *plain, bench_trips trips) {
    double with = 0, without = 0;
    for (size_t i = 0; i < trips.count; i++) {
        with += bench_time_trips(closed, (bench_trips){trips.items + i, 1, 1}, 0.01);
        without += bench_time_trips(plain, (bench_trips){trips.items + i, 1, 1}, 0.01);
    }
    return with / without;
}

static void run_closures(bench *bench, const query *plain, bench_trips trips) {
    query closed = *plain;
    closed.overlay = drop_pallets(bench, plain, trips);
    closed.terrain = terrain_of(plain->scene, closed.overlay);
    bench_trips kinds[2] = {0};
    size_t lost = 0;
    for (size_t i = 0; i < trips.count; i++) {
        double cost = bench_plan(plain, trips.items[i]).measure.cost;
        plan plan = bench_plan(&closed, trips.items[i]);
        lost += plan.status == PLAN_NOT_FOUND && plan.reason;
        if (plan.status == PLAN_FOUND)
            bench_require(bench,
                          array_push(&bench->arena, &kinds[plan.measure.cost != cost], trips.items[i]));
    }
    printf("with %d closures: %zu trips untouched, %zu diverted, %zu not found\n", CLOSURES, kinds[0].count,
           kinds[1].count, lost);
    bench_at_most("an untouched query over the same without closures", slowdown(&closed, plain, kinds[0]),
                  1.5);
    bench_at_most("a diverted query over the same without closures", slowdown(&closed, plain, kinds[1]), 10);
}

static void run_cart(bench *bench, const char *map, const char *drive) {
    char robot[256];
    snprintf(robot, sizeof robot, CART, drive);
    const scene *scene = bench_scene(bench, map);
    recipe recipe = bench_recipe(bench, "rvg", robot, "{}");
    roadmap roadmap;
    double build = bench_build(bench, scene, &recipe, &roadmap).cpu, length = 0, cost = 0, poses = 0;
    query query = bench_query(bench, scene, &recipe, &roadmap);
    bench_trips trips = bench_random_trips(bench, &query, CART_TRIPS);
    for (size_t i = 0; i < trips.count; i++) {
        plan plan = bench_plan(&query, trips.items[i]);
        length += plan.measure.length / CART_TRIPS;
        cost += plan.measure.cost / CART_TRIPS;
        poses += (double)plan.path.count / CART_TRIPS;
    }
    printf("%lu nodes, %lu edges, %.1f MB; mean path %.3f m, cost %.3f, %.1f waypoints\n",
           roadmap.counts.vertices, roadmap.counts.edges, (double)roadmap.size / 1e6, length, cost, poses);
    bench_at_most("build, CPU seconds", build, 10);
    bench_at_most("peak MB", peak_megabytes(), 200);
    bench_at_most("mean query, ms", bench_time_trips(&query, trips, 2) / 1e3, 2);
    run_closures(bench, &query, trips);
}

int main(int count, char **words) {
    bench bench = {0};
    bench_open(&bench);
    if (count == 3 && strcmp(words[1], "reference") == 0)
        run_reference(&bench, words[2]);
    else if (count == 3 && strcmp(words[1], "fine") == 0)
        run_fine(&bench, words[2]);
    else if (count >= 3 && strcmp(words[1], "cart") == 0)
        run_cart(&bench, words[2], count > 3 ? words[3] : "omni");
    else
        bench_require(&bench,
                      fail(&bench.error, ERROR_INVALID, "give reference FOLDER, fine FOLDER or cart MAP"));
    bench_close(&bench);
    return 0;
}
