/* The voronoi planner's line: a route that keeps the bottleneck's clearance, pulled taut. */
#include "geometry/sweep/sweep.h"
#include "geometry/voronoi/distance.h"
#include "planners/clearance/funnel.h"
#include "planners/clearance/route.h"

/* The share of the best clearance that is given up, so that doors which differ by rounding tie, and curves
 * can be drawn in straight runs. */
#define GIVE 5e-4

/* Gates keep a further share of the radius from the walls, and at least 1e-5 of the scene. They follow each
 * other round a corner within an angle whose cosine makes up for that. */
#define GATE_MARGIN 0.01
#define LEAST_GATE_MARGIN (2e-5 * GRID_HALF)
#define GATE_COSINE 0.975

enum { MOST_HALVINGS = 12 };

typedef struct {
    disc room;
    vec2 feet[2]; /* left and right */
} station;

typedef struct {
    const crossing *crossing;
    ARRAY(station) stations;
    ridge ridge;
    uint32_t sites[2];
} walk;

static station station_at(const walk *walk, double share) {
    disc room = ridge_at(&walk->ridge, share);
    const voronoi *diagram = walk->crossing->diagram;
    return (station){room,
                     {voronoi_foot(diagram, walk->sites[0], room.center),
                      voronoi_foot(diagram, walk->sites[1], room.center)}};
}

static bool turns_far(const station *a, const station *b) {
    for (size_t side = 0; side < 2; side++)
        if (vec_dot(vec_sub(a->room.center, a->feet[side]), vec_sub(b->room.center, b->feet[side])) <
            GATE_COSINE * a->room.radius * b->room.radius)
            return true;
    return false;
}

static bool walk_on(walk *walk, double from, double to, int halvings) {
    station next = station_at(walk, to);
    if (halvings > 0 && turns_far(&walk->stations.items[walk->stations.count - 1], &next))
        return walk_on(walk, from, (from + to) / 2, halvings - 1) &&
               walk_on(walk, (from + to) / 2, to, halvings - 1);
    return array_push(walk->crossing->arena, &walk->stations, next);
}

static bool walk_route(walk *walk, const leg_array *legs) {
    const voronoi *diagram = walk->crossing->diagram;
    for (size_t i = 0; i < legs->count; i++) {
        leg leg = legs->items[i];
        walk->ridge = ridge_of(diagram, leg.cell);
        walk->sites[0] = diagram->cells[diagram->cells[leg.cell].twin].site;
        walk->sites[1] = diagram->cells[leg.cell].site;
        station first = station_at(walk, leg.from);
        if (!budget_ok_every(walk->crossing->arena->budget, 256, i) ||
            !array_push(walk->crossing->arena, &walk->stations, first) ||
            !walk_on(walk, leg.from, leg.to, MOST_HALVINGS))
            return false;
    }
    return true;
}

/* A post that is only rounding away from the one before is that one, or the funnel would see it turn back. */
static vec2 gate_post(const station *station, size_t side, double radius, vec2 before) {
    vec2 post = radius < station->room.radius
                    ? vec_lerp(station->feet[side], station->room.center, radius / station->room.radius)
                    : station->room.center;
    return vec_distance(post, before) < 1 + 1e-6 * radius ? before : post;
}

/* An end that is nearer to its wall than the posts are would be beside the gates, so it goes up its spoke. */
static vec2 between_posts(const crossing *crossing, size_t end, double radius) {
    berth raised = crossing->berths[end];
    berth_near(crossing->diagram, raised.room.center, 0, 1.0001 * radius, &raised);
    return raised.room.center;
}

/* A gate is a chord of a free disc. An end lies in the first disc, and in each later one whose gate it is
 * already beyond, so those gates can go. */
static bool pull_taut(const walk *walk, double radius, vec2_array *line) {
    const crossing *crossing = walk->crossing;
    size_t first = 0, end = walk->stations.count;
    gate *gates = arena_new(crossing->arena, gate, end), last = {{INFINITY, 0}, {INFINITY, 0}};
    if (!gates)
        return false;
    radius += greater(GATE_MARGIN * radius, LEAST_GATE_MARGIN);
    for (size_t i = 0; i < end; i++)
        gates[i] = last = (gate){gate_post(&walk->stations.items[i], 0, radius, last.left),
                                 gate_post(&walk->stations.items[i], 1, radius, last.right)};
    vec2 start = between_posts(crossing, 0, radius), goal = between_posts(crossing, 1, radius);
    while (first < end && gate_passed(gates[first], start) > 0)
        first++;
    while (first < end && gate_passed(gates[end - 1], goal) < 0)
        end--;
    return array_push(crossing->arena, line, start) &&
           gates_pull_taut(start, gates + first, end - first, goal, line, crossing->arena) &&
           array_push(crossing->arena, line, goal);
}

static bool follow_ridges(const walk *walk, vec2_array *line) {
    for (size_t i = 0; i < walk->stations.count; i++) {
        vec2 at = walk->stations.items[i].room.center;
        if (vec_distance(at, line->items[line->count - 1]) > 1 &&
            !array_push(walk->crossing->arena, line, at))
            return false;
    }
    return true;
}

static bool draw(const walk *walk, bool taut, double radius, vec2_array *line) {
    const crossing *crossing = walk->crossing;
    line->count = 0;
    if (!array_push(crossing->arena, line, crossing->berths[0].room.center) ||
        !(taut ? pull_taut(walk, radius, line) : follow_ridges(walk, line)))
        return false;
    for (size_t i = 1; i < line->count; i++)
        line->items[i] = crossing_metres(crossing, line->items[i]);
    line->items[0] = crossing_entry(crossing, 0);
    return array_push(crossing->arena, line, crossing_entry(crossing, 1)) &&
           crossing_keep_clear(crossing, line, radius);
}

static bool is_clear(const crossing *crossing, vec2 from, vec2 to, double metres, plan *result) {
    const query *query = crossing->query;
    const body *body = &query->recipe.robot->body;
    result->motion_checks++;
    if (metres < body->pad + query->terrain.slack)
        return sweep_step(&query->terrain, body, (pose){from, 0}, (pose){to, 0}, crossing->arena) ==
               OWNER_NONE;
    return !terrain_near_run(&query->terrain, from, to, metres).edge;
}

static bool drop_needless(const crossing *crossing, double metres, vec2_array *line, plan *result) {
    size_t kept = 1;
    for (size_t i = 1; i < line->count; i++) {
        if (!budget_ok_every(crossing->arena->budget, 64, i))
            return false;
        if (i + 1 == line->count ||
            !is_clear(crossing, line->items[kept - 1], line->items[i + 1], metres, result))
            line->items[kept++] = line->items[i];
    }
    line->count = kept;
    return true;
}

static bool join_ends(const crossing *crossing, const vec2_array *inner, vec2_array *line) {
    if (!array_reserve(crossing->arena, line, inner->count + 2))
        return false;
    line->items[0] = crossing->ends[0];
    line->count = crossing->berths[0].moved;
    for (size_t i = 0; i < inner->count; i++)
        line->items[line->count++] = inner->items[i];
    return !crossing->berths[1].moved || array_push(crossing->arena, line, crossing->ends[1]);
}

bool safest_line(const crossing *crossing, vec2_array *line, plan *result) {
    const query *query = crossing->query;
    double best = crossing->bottleneck,
           give = lesser(GIVE * (best - crossing->inset), (best - crossing->pad) / 2);
    double radius = best - give, metres = radius / crossing->map->frame.scale;
    for (size_t end = 0; end < 2; end++)
        metres = terrain_near_point(&query->terrain, crossing->ends[end], metres).distance;
    if (query->simplify && is_clear(crossing, crossing->ends[0], crossing->ends[1], metres, result))
        return array_push(crossing->arena, line, crossing->ends[0]) &&
               array_push(crossing->arena, line, crossing->ends[1]);
    leg_array legs = {0};
    walk walk = {crossing};
    vec2_array inner = {0};
    if (route_find(crossing, best - give / 2, &legs) && walk_route(&walk, &legs) &&
        ((query->simplify && draw(&walk, true, radius, &inner)) || draw(&walk, false, radius, &inner)))
        return join_ends(crossing, &inner, line) &&
               (!query->simplify || drop_needless(crossing, metres, line, result));
    return !budget_stopped(crossing->arena->budget);
}
