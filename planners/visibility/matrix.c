/* Many trips at once. Each end is joined to the hubs once; a cell then costs one pass over the hubs that
 * its two ends share, and one walk to see whether they see each other. */
#include "planners/visibility/hub_join.h"

typedef ARRAY(label) label_array;

typedef struct {
    vec2 at;
    site site;
    bool usable; /* else its trips are left to be planned one by one */
    label_array hubs;
} matrix_end;

typedef struct {
    const query *query;
    const visibility_map *map;
    float *reached;
    sight sight;
    portal_array portals;
    arena *arena;
} joiner;

static void collect(float *reached, uint32_t hub, label_array *hubs) {
    hubs->items[hubs->count] = (label){hub, reached[hub]};
    hubs->count += reached[hub] < INFINITY;
    reached[hub] = INFINITY;
}

/* Lists the least distance from the end to each hub that it reaches. */
static bool join_end(joiner *joiner, vec2 at, matrix_end *end) {
    const visibility_map *map = joiner->map;
    entrance entrance;
    end->at = at;
    end->hubs.count = 0;
    end->usable = find_entrance(joiner->query, at, &entrance) && !entrance.is_waypoint;
    if (!end->usable)
        return true;
    end->site = entrance.site;
    if (!find_portals(map, end->site, &joiner->sight, &joiner->portals, joiner->arena) ||
        !array_reserve(joiner->arena, &end->hubs, (size_t)map->graph.corner_count + 1))
        return false;
    for (size_t i = 0; i < joiner->portals.count; i++)
        portal_spread(map, &joiner->portals.items[i], joiner->reached);
    for (size_t i = 0; i < joiner->portals.count; i++) {
        label_range range = portal_labels(map, &joiner->portals.items[i]);
        collect(joiner->reached, portal_hub(map, &joiner->portals.items[i]), &end->hubs);
        for (const label *label = range.first; label < range.end; label++)
            collect(joiner->reached, label->hub, &end->hubs);
    }
    return budget_ok(joiner->arena->budget);
}

/* For each hub, the targets that reach it: labels whose `hub` is the target's column. */
typedef struct {
    uint32_t *first; /* for each hub, and two more */
    label *entries;
} buckets;

static bool fill_buckets(buckets *buckets, const matrix_end *targets, size_t count, size_t hubs,
                         arena *arena) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += targets[i].hubs.count;
    label_array entries = {0};
    buckets->first = arena_zeroed(arena, uint32_t, hubs + 2);
    if (!buckets->first || !array_reserve(arena, &entries, total + 1))
        return false;
    buckets->entries = entries.items;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < targets[i].hubs.count; j++)
            buckets->first[targets[i].hubs.items[j].hub + 2]++;
    for (size_t hub = 0; hub < hubs; hub++)
        buckets->first[hub + 2] += buckets->first[hub + 1];
    for (uint32_t column = 0; column < count; column++) {
        for (size_t j = 0; j < targets[column].hubs.count; j++) {
            label to_hub = targets[column].hubs.items[j];
            entries.items[buckets->first[to_hub.hub + 1]++] = (label){column, to_hub.distance};
        }
    }
    return true;
}

static void lengths_through_hubs(const buckets *buckets, const label_array *hubs, float *lengths,
                                 size_t count) {
    for (size_t i = 0; i < count; i++)
        lengths[i] = INFINITY;
    for (const label *from = hubs->items; from < hubs->items + hubs->count; from++)
        for (uint32_t i = buckets->first[from->hub]; i < buckets->first[from->hub + 1]; i++)
            lower_to(&lengths[buckets->entries[i].hub], from->distance + buckets->entries[i].distance);
}

double cell_cost(const query *query, vec2 from, vec2 to, double length) {
    if (isnan(length) || (length == INFINITY && runs_clear(query, from, to)))
        length = vec_distance(from, to);
    return length == INFINITY ? INFINITY : query->weights.length * length;
}

static void fill_cell(const query *query, const matrix_end *from, const matrix_end *to, float through_hubs,
                      double *cost) {
    const visibility_map *map = query->map;
    if (mesh_component(&map->mesh, from->site.triangle) != mesh_component(&map->mesh, to->site.triangle))
        *cost = cell_cost(query, from->at, to->at, INFINITY);
    else if (sight_between(&map->mesh, from->site, to->site.at))
        *cost = cell_cost(query, from->at, to->at, NAN);
    else if (through_hubs < INFINITY)
        *cost = cell_cost(query, from->at, to->at, through_hubs / map->frame.scale);
}

static bool join_targets(joiner *joiner, const matrix_ends *ends, matrix_end *targets, matrix_end *spare) {
    for (size_t i = 0; i < ends->target_count; i++) {
        if (!join_end(joiner, pose_of(ends->targets[i].at).at, spare))
            return false;
        targets[i] = *spare;
        targets[i].hubs.items =
            arena_copy(joiner->arena, spare->hubs.items, spare->hubs.count, sizeof(label));
        if (!targets[i].hubs.items)
            return false;
    }
    return true;
}

static bool costs_by_labels(const query *query, const matrix_ends *ends, double *costs) {
    const visibility_map *map = query->map;
    arena *arena = &query->work->arena;
    size_t columns = ends->target_count;
    joiner joiner = {query, map, workspace_unreached(query->work, map->graph.corner_count), .arena = arena};
    matrix_end source = {0}, *targets = arena_new(arena, matrix_end, columns);
    float *lengths = arena_new(arena, float, columns);
    buckets buckets;
    if (!joiner.reached || !targets || !lengths || !join_targets(&joiner, ends, targets, &source) ||
        !fill_buckets(&buckets, targets, columns, map->graph.corner_count, arena))
        return false;
    for (size_t row = 0; row < ends->source_count; row++, costs += columns) {
        if (!join_end(&joiner, pose_of(ends->sources[row].at).at, &source))
            return false;
        lengths_through_hubs(&buckets, &source.hubs, lengths, columns);
        for (size_t i = 0; source.usable && i < columns; i++)
            if (targets[i].usable)
                fill_cell(query, &source, &targets[i], lengths[i], &costs[i]);
    }
    return true;
}

/* A whole search for each source pays only over a row of some length. */
enum { LEAST_TARGETS_TO_SEARCH = 8 };

bool visibility_costs(const query *query, const matrix_ends *ends, double *costs) {
    if (robot_has_heading(query->recipe.robot) && query->weights.rotation > 0)
        return true;
    if (((const visibility_map *)query->map)->labels.complete && !query->terrain.layers[1])
        return costs_by_labels(query, ends, costs);
    return ends->target_count < LEAST_TARGETS_TO_SEARCH || costs_by_search(query, ends, costs);
}
