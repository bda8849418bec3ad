#include "planners/rvg/probe.h"

#include "geometry/sweep/sweep.h"

/* A slide looks for room at this many places in each stretch, and a stretch is two outer radii. */
enum { LOOKS = 16, MOST_STRETCHES = 1024 };

bool probe_step(probe *probe, pose from, pose to) {
    probe->checks++;
    return sweep_step(&probe->terrain, probe->body, from, to, probe->arena) == OWNER_NONE;
}

static terrain overlay_alone(const probe *probe) {
    return (terrain){{probe->terrain.layers[1]}, probe->terrain.slack};
}

static bool disc_hits(const probe *probe, const terrain *terrain, vec2 a, vec2 b) {
    body disc = body_round(greater(outer_radius(probe->body), terrain->slack));
    return sweep_step(terrain, &disc, (pose){a, 0}, (pose){b, 0}, probe->arena) != OWNER_NONE;
}

bool probe_nears_overlay(const probe *probe, vec2 a, vec2 b) {
    terrain overlay = overlay_alone(probe);
    return overlay.layers[0] && disc_hits(probe, &overlay, a, b);
}

uint32_t probe_overlay_step(probe *probe, pose from, pose to) {
    terrain overlay = overlay_alone(probe);
    probe->checks++;
    return sweep_step(&overlay, probe->body, from, to, probe->arena);
}

typedef struct {
    probe *probe;
    vec2 at;
    point on_grid;
    bool trusts_layers;
    int halvings;
} pivot;

static bool turns_freely(const pivot *pivot, int32_t heading, int32_t turn) {
    dial dial = pivot->probe->map->dial;
    double from = dial_radians(dial, heading);
    return probe_step(pivot->probe, (pose){pivot->at, from},
                      (pose){pivot->at, from + dial_angle(dial, turn)});
}

/* The ticks, up to about `most`, that the robot can turn in the direction of `sense`, which is 1 or -1. */
static int32_t free_turn(const pivot *pivot, int32_t heading, int sense, int32_t most) {
    const rvg_map *map = pivot->probe->map;
    int32_t turned = 0, step = sense > 0 ? SLICE_TICKS - 1 - heading % SLICE_TICKS : heading % SLICE_TICKS;
    for (; turned < most; step = SLICE_TICKS) {
        int32_t next = ticks_wrap(heading + sense * step, map->dial.full);
        if (!(pivot->trusts_layers &&
              layer_holds(&map->layers[dial_layer(map->dial, next)], pivot->on_grid)) &&
            !turns_freely(pivot, heading, sense * step))
            break;
        heading = next;
        turned += step;
    }
    for (int i = 0; i < pivot->halvings && turned < most; i++) {
        step /= 2;
        if (turns_freely(pivot, heading, sense * step)) {
            heading = ticks_wrap(heading + sense * step, map->dial.full);
            turned += step;
        }
    }
    return turned;
}

swing probe_swing(probe *probe, pose at, int halvings) {
    dial dial = probe->map->dial;
    if (!disc_hits(probe, &probe->terrain, at.at, at.at))
        return (swing){0, ALL_ROUND};
    pivot pivot = {probe, at.at, point_of(probe->map, at.at), !probe_nears_overlay(probe, at.at, at.at),
                   halvings};
    int32_t heading = dial_ticks(dial, at.heading), most = dial.period - 1;
    int32_t left = free_turn(&pivot, heading, 1, most), right = free_turn(&pivot, heading, -1, most - left);
    return left + right >= most ? (swing){0, ALL_ROUND}
                                : (swing){dial_fold(dial, heading - right), left + right};
}

static direction direction_of(vec2 unit) {
    return (direction){(float)unit.x, (float)unit.y};
}

rvg_node probe_corner(probe *probe, uint32_t layer, point at, vec2 before, vec2 after) {
    const rvg_map *map = probe->map;
    before = vec_unit(before);
    after = vec_unit(after);
    rvg_node node = {at,         {0, ALL_ROUND}, direction_of(before), direction_of(after), (uint16_t)layer,
                     NODE_CORNER};
    if (layer == disc_layer(map))
        return node;
    pose there = {metres_of(map, at), dial_radians(map->dial, swing_of_layer(layer).low + SLICE_TICKS / 2)};
    vec2 outwards = vec_unit(vec_right(vec_sub(before, after)));
    vec2 beside = vec_step(there.at, outwards, 0.6 * outer_radius(probe->body));
    node.swing = probe_swing(probe, there, 0);
    node.kind = disc_hits(probe, &probe->terrain, beside, beside) ? NODE_CRAMPED : NODE_CORNER;
    return node;
}

static pose slid(pose from, vec2 along, double distance) {
    return (pose){vec_step(from.at, along, distance), from.heading};
}

double probe_room(probe *probe, pose from, vec2 along, double most, int halvings) {
    if (probe_step(probe, from, slid(from, along, most)))
        return most;
    double room = 0;
    for (int i = 1; i <= halvings; i++) {
        double further = room + ldexp(most, -i);
        room = probe_step(probe, slid(from, along, room), slid(from, along, further)) ? further : room;
    }
    return room;
}

static bool layer_admits(const probe *probe, uint32_t layer, vec2 at) {
    return layer_holds(&probe->map->layers[layer], point_of(probe->map, at)) &&
           !probe_nears_overlay(probe, at, at);
}

bool probe_in_aisle(probe *probe, pose at, vec2 along) {
    double aside = outer_radius(probe->body);
    return !probe_step(probe, at, slid(at, vec_right(along), aside)) &&
           !probe_step(probe, at, slid(at, vec_right(along), -aside));
}

static void add_distance(slide *slide, double distance) {
    if (distance > (slide->count > 0 ? slide->distances[slide->count - 1] : 0))
        slide->distances[slide->count++] = distance;
}

/* The stops are where the robot's own layer first holds it, and where the slide ends. One that is blocked
 * stops halfway too, where the robot is likely to swing furthest. */
slide probe_slide(probe *probe, pose from, vec2 along, double most) {
    const rvg_map *map = probe->map;
    uint32_t own = dial_layer(map->dial, dial_ticks(map->dial, from.heading));
    double stretch = lesser(
        greater(2 * outer_radius(probe->body), 2.0 * GRID_HALF / MOST_STRETCHES / map->frame.scale), most);
    double done = 0, room = stretch;
    bool inside = layer_admits(probe, own, from.at),
         in_aisle = most == INFINITY && probe_in_aisle(probe, from, along);
    slide found = {0};
    for (int i = 0; i < 2 * MOST_STRETCHES && room == stretch && done < most && !found.opens; i++) {
        room = probe_room(probe, slid(from, along, done), along, stretch, 6);
        for (int look = 1; look <= LOOKS && look * stretch / LOOKS <= room; look++) {
            double distance = done + look * stretch / LOOKS;
            vec2 at = vec_step(from.at, along, distance);
            bool has_room = layer_admits(probe, disc_layer(map), at);
            if (has_room || (!inside && (inside = layer_admits(probe, own, at))))
                add_distance(&found, distance);
            if (has_room)
                return found;
        }
        done += room;
        found.opens = in_aisle && !probe_in_aisle(probe, slid(from, along, done), along);
    }
    if (room < stretch)
        add_distance(&found, done / 2);
    add_distance(&found, done);
    return found;
}
