/* How the visibility planner grows with a warehouse: racks of 10 by 2, with aisles of 2 between them.
 *
 *   bench_growth [COLUMNS ROWS]... */
#include "api/scene_json.h"
#include "planners/visibility/map.h"
#include "tests/bench/harness.h"

#include <stdio.h>
#include <stdlib.h>

static void write_warehouse(text *out, long columns, long rows) {
    long width = 12 * columns + 2, height = 4 * rows + 2;
    text_format(out, "{\"boundary\":[[0,0],[%ld,0],[%ld,%ld],[0,%ld]],\"obstacles\":[", width, width, height,
                height);
    for (long i = 0; i < columns * rows; i++) {
        long x = 2 + 12 * (i % columns), y = 2 + 4 * (i / columns);
        text_format(out, "%s{\"polygon\":[[%ld,%ld],[%ld,%ld],[%ld,%ld],[%ld,%ld]]}", i ? "," : "", x, y,
                    x + 10, y, x + 10, y + 2, x, y + 2);
    }
    text_add(out, "]}");
}

static void measure(long columns, long rows, const char *robot) {
    bench bench = {0};
    bench_open(&bench);
    text document = {.budget = &bench.budget};
    write_warehouse(&document, columns, rows);
    scene scene;
    bench_require(&bench, scene_from_document(&bench.reader, text_span(&document), &scene));
    recipe recipe = bench_recipe(&bench, "visibility", robot, "{}");
    roadmap roadmap;
    timing built = bench_build(&bench, &scene, &recipe, &roadmap);
    query query = bench_query(&bench, &scene, &recipe, &roadmap);
    printf("| %ld | %s | %lu | %lu | %s | %.1f | %.1f | %.0f |\n", columns * rows, robot,
           roadmap.counts.vertices, roadmap.counts.edges,
           ((const visibility_map *)roadmap.map)->labels.complete ? "yes" : "no", built.cpu,
           (double)roadmap.size / 1e6,
           bench_time_trips(&query, bench_random_trips(&bench, &query, 200), 0.5));
    fflush(stdout);
    text_free(&document);
    bench_close(&bench);
}

int main(int count, char **words) {
    printf("| Racks | Robot | Corners | Edges | Labels | Build CPU s | MB | Query us "
           "|\n|---|---|---|---|---|---|---|---|\n");
    for (int i = 1; i + 1 < count; i += 2) {
        measure(strtol(words[i], NULL, 10), strtol(words[i + 1], NULL, 10), "{}");
        measure(strtol(words[i], NULL, 10), strtol(words[i + 1], NULL, 10), "{\"radius\": 0.22}");
    }
    return 0;
}
