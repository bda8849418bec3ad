#include "planners/clearance/crossing.h"

#include "geometry/sweep/sweep.h"
#include "geometry/voronoi/distance.h"

/* The units that an end is given beyond the robot's pad, if it has fewer. */
enum { LEAST_ROOM = 16 };

/* How often a chord may be split, each time with about a quarter of the sag. */
enum { MOST_SPLITS = 14 };

static uint32_t summit_of(const voronoi *diagram, uint32_t cell) {
    uint32_t from = diagram->cells[cell].vertex, to = voronoi_end_vertex(diagram, cell);
    return diagram->vertices[to].radius >= diagram->vertices[from].radius ? to : from;
}

/* The cell whose ridge rises highest from the vertex, or NO_INDEX. */
static uint32_t way_up(const voronoi *diagram, uint32_t vertex) {
    uint32_t best = NO_INDEX;
    double highest = diagram->vertices[vertex].radius;
    for (uint32_t i = diagram->first_leaving[vertex]; i < diagram->first_leaving[vertex + 1]; i++) {
        double radius = diagram->vertices[voronoi_end_vertex(diagram, diagram->leaving[i])].radius;
        best = radius > highest ? diagram->leaving[i] : best;
        highest = greater(radius, highest);
    }
    return best;
}

static bool climb_ridges(const voronoi *diagram, uint32_t cell, double needed, berth *found) {
    while (cell != NO_INDEX && diagram->vertices[summit_of(diagram, cell)].radius < needed)
        cell = way_up(diagram, summit_of(diagram, cell));
    if (cell == NO_INDEX)
        return false;
    ridge ridge = ridge_of(diagram, cell);
    double share = ridge_share_at(&ridge, needed);
    *found = (berth){ridge_at(&ridge, share), cell, share, true};
    return true;
}

bool berth_near(const voronoi *diagram, vec2 p, double needed, double wanted, berth *found) {
    voronoi_place place;
    if (!voronoi_locate(diagram, p, &place))
        return false;
    ridge ridge = ridge_of(diagram, place.cell);
    disc top = ridge_at(&ridge, place.share);
    if (top.radius < needed)
        return climb_ridges(diagram, place.cell, needed, found);
    *found =
        (berth){{p, lesser(place.distance, top.radius)}, place.cell, place.share, place.distance < wanted};
    if (found->moved) {
        vec2 foot = voronoi_foot(diagram, diagram->cells[place.cell].site, top.center);
        found->room.radius = lesser(wanted, top.radius);
        found->room.center = vec_lerp(foot, top.center, found->room.radius / top.radius);
    }
    return true;
}

/* The diagram's obstacles are a little larger than the true ones, so an end that is near one is moved out to
 * about the clearance that it truly has. */
static bool enter(crossing *crossing, size_t index) {
    const query *query = crossing->query;
    const frame *frame = &crossing->map->frame;
    vec2 end = crossing->ends[index];
    double truly = terrain_near_point(&query->terrain, end, INFINITY).distance * frame->scale;
    double needed = crossing->pad + LEAST_ROOM,
           wanted = greater(truly - 1e-3 * (truly - crossing->inset), needed);
    berth *berth = &crossing->berths[index];
    return berth_near(crossing->diagram, frame_to_grid(frame, end), needed, wanted, berth) &&
           (!berth->moved ||
            sweep_step(&query->terrain, &query->recipe.robot->body, (pose){end, 0},
                       (pose){crossing_entry(crossing, index), 0}, crossing->arena) == OWNER_NONE);
}

plan_status crossing_open(crossing *made, const query *query, const clearance_map *map, const vec2 ends[2]) {
    const robot *robot = query->recipe.robot;
    *made = (crossing){query,
                       map,
                       &map->diagram,
                       &query->work->arena,
                       robot->radius * map->frame.scale,
                       robot->body.pad * map->frame.scale + 1,
                       {ends[0], ends[1]}};
    if (!enter(made, 0) || !enter(made, 1))
        return PLAN_NOT_FOUND;
    /* Going up a spoke and then up its ridge only gains room. */
    const berth *berths = made->berths;
    double between = clearance_map_bottleneck(map, summit_of(made->diagram, berths[0].cell),
                                              summit_of(made->diagram, berths[1].cell));
    made->bottleneck = lesser(between, lesser(berths[0].room.radius, berths[1].room.radius));
    return made->bottleneck > made->pad ? PLAN_FOUND : PLAN_NO_PATH;
}

/* A little beyond the radius, so that the runs on either side have room to sag. */
static bool move_out(const crossing *crossing, double radius, vec2 *p) {
    berth out;
    if (!berth_near(crossing->diagram, frame_to_grid(&crossing->map->frame, *p), radius,
                    1.002 * radius + LEAST_ROOM, &out))
        return false;
    *p = crossing_metres(crossing, out.room.center);
    return true;
}

static bool add_clear_run(const crossing *crossing, vec2_array *line, vec2 to, double radius, int splits) {
    const frame *frame = &crossing->map->frame;
    vec2 from = line->items[line->count - 1];
    nearness nearest = terrain_near_run(&crossing->query->terrain, from, to, radius / frame->scale);
    if (!budget_ok_every(crossing->arena->budget, 64, line->count))
        return false;
    if (!nearest.edge)
        return array_push(crossing->arena, line, to);
    vec2 worst = vec_lerp(from, to, nearest.share);
    return splits > 0 && move_out(crossing, radius, &worst) &&
           add_clear_run(crossing, line, worst, radius, splits - 1) &&
           add_clear_run(crossing, line, to, radius, splits - 1);
}

bool crossing_keep_clear(const crossing *crossing, vec2_array *line, double radius) {
    vec2_array clear = {0};
    if (!array_reserve(crossing->arena, &clear, line->count) ||
        !array_push(crossing->arena, &clear, line->items[0]))
        return false;
    for (size_t i = 1; i < line->count; i++) {
        vec2 to = line->items[i];
        bool strays =
            i + 1 < line->count &&
            terrain_near_point(&crossing->query->terrain, to, radius / crossing->map->frame.scale).edge;
        if ((strays && !move_out(crossing, radius, &to)) ||
            !add_clear_run(crossing, &clear, to, radius, MOST_SPLITS))
            return false;
    }
    *line = clear;
    return true;
}
