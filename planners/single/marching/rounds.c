/* FMT* and MPLB made anytime: each round doubles the samples, and the best path of any round stands. */
#include "planners/single/marching/march.h"
#include "planners/single/methods.h"

enum { FIRST_SAMPLES = 128 };

/* With a limit, the rounds are its halves, so that the last has just so many. */
static size_t next_round_size(const search *search) {
    if (search->most_samples == SIZE_MAX)
        return search->samples ? 2 * search->samples : FIRST_SAMPLES;
    size_t size = search->most_samples;
    while (size / 2 > search->samples && size / 2 >= FIRST_SAMPLES)
        size /= 2;
    return size;
}

static bool run_rounds(search *search, bool bounded, state_route *route) {
    disk_graph graph = disk_graph_make(search);
    index_array best = {0}; /* in the query's arena, since it outlasts its round */
    double least = INFINITY, *to_go = NULL;
    march_result found;
    search_limit(search, search_parameter(search, MARCH_SAMPLES), search_parameter(search, MARCH_BUDGET_MS));
    while (search_wants_samples(search) && disk_graph_next_round(&graph, next_round_size(search)) &&
           (!bounded || march_bounds(&graph, least, &to_go)) &&
           march(&graph, to_go, bounded ? least : INFINITY, &found)) {
        if (found.cost >= least)
            continue;
        least = found.cost;
        search->has_path = true;
        best.count = 0;
        for (uint32_t at = found.goal; at != NO_INDEX; at = found.parents[at])
            if (!array_push(&search->query->work->arena, &best, at))
                return false;
    }
    for (size_t i = best.count; i-- > 0;)
        if (!array_push(&search->arena, route, cloud_state(&graph.cloud, best.items[i])))
            return false;
    return true;
}

bool fmt_search(search *search, state_route *route) {
    return run_rounds(search, false, route);
}

bool mplb_search(search *search, state_route *route) {
    return run_rounds(search, true, route);
}
