#include "planners/rvg/tidy.h"

/* A shortcut spans at most this many steps. Passes repeat, so longer ones are found in parts. */
enum { LONGEST_SHORTCUT = 6, MOST_PASSES = 4 };

/* A corner is cut only if that saves this share of the robot's outer radius. */
#define LEAST_GAIN 0.005

static pose last_of(const path *path) {
    return path->items[path->count - 1];
}

static double cost_between(const tidier *tidier, const path *path, size_t first, size_t last) {
    return steps_cost(tidier->weights, path->items + first, last - first + 1);
}

static bool append_hop(const tidier *tidier, path *path, const hop *hop, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!path_extend(path, hop->poses[i], tidier->probe->arena))
            return false;
    return true;
}

/* The furthest pose that a hop from `first` reaches in fewer moves, or the next pose. */
static size_t find_shortcut(const tidier *tidier, const path *path, size_t first, size_t span, hop *found) {
    const pose *poses = path->items;
    size_t last = first + span < path->count ? first + span : path->count - 1;
    for (; last > first + 1; last--) {
        bool is_goal = last + 1 == path->count;
        if (tidier->robot->drive == DRIVE_DIFFERENTIAL && !is_goal &&
            vec_equal(poses[last].at, poses[last + 1].at))
            continue;
        size_t runs = 0;
        for (size_t i = first; i < last; i++)
            runs += !vec_equal(poses[i].at, poses[i + 1].at);
        /* A differential robot's single run can only be improved by driving it the other way round. */
        double margin = tidier->robot->drive == DRIVE_DIFFERENTIAL && runs == 1 ? -1e-9 : 1e-12;
        if (hop_find(tidier, poses[first], poses[last], is_goal && tidier->ends_any_way,
                     cost_between(tidier, path, first, last) * (1 + margin), found))
            return last;
    }
    *found = (hop){{poses[last]}, 1};
    return last;
}

static bool take_shortcuts(const tidier *tidier, path *old, size_t span) {
    path new = {0};
    if (!path_extend(&new, old->items[0], tidier->probe->arena))
        return false;
    for (size_t at = 0; at + 1 < old->count;) {
        hop hop;
        at = find_shortcut(tidier, old, at, span, &hop);
        /* The turn that ends a hop is left for the next one to do better. */
        bool defers_turn = hop.count == 3 && at + 1 < old->count;
        if (defers_turn)
            old->items[--at] = hop.poses[1];
        if (!budget_ok(tidier->probe->arena->budget) ||
            !append_hop(tidier, &new, &hop, hop.count - defers_turn))
            return false;
    }
    *old = new;
    return true;
}

static bool is_free_at_heading(probe *probe, const path *path, size_t first, size_t last, double heading) {
    pose from = path->items[first - 1];
    for (size_t i = first; i <= last + 1 && i < path->count; i++) {
        pose to = {path->items[i].at, i <= last ? heading : path->items[i].heading};
        if (!probe_step(probe, from, to))
            return false;
        from = to;
    }
    return true;
}

/* Where an omni robot turns, holds a heading and turns back, it tries not turning so far. */
static void flatten_turns(const tidier *tidier, path *path) {
    pose *poses = path->items;
    for (size_t first = 1, last = 1; first < path->count; first = ++last) {
        while (last + 1 < path->count && poses[last + 1].heading == poses[first].heading)
            last++;
        bool is_goal = last + 1 == path->count;
        double before = poses[first - 1].heading, after = is_goal ? before : poses[last + 1].heading;
        double in = angle_wrap(poses[first].heading - before), out = angle_wrap(after - poses[first].heading);
        if ((is_goal && !tidier->ends_any_way) || in * out >= 0)
            continue;
        double heading = fabs(in) < fabs(out) ? before : after;
        if (is_free_at_heading(tidier->probe, path, first, last, heading))
            for (size_t i = first; i <= last; i++)
                poses[i].heading = heading;
    }
}

static pose pose_towards(pose from, pose to, double distance) {
    double share = distance / vec_distance(from.at, to.at);
    return (pose){vec_lerp(from.at, to.at, share),
                  angle_wrap(from.heading + share * angle_wrap(to.heading - from.heading))};
}

/* The layers' corners stand an outer radius from the obstacles' corners, and an omni robot can pass nearer
 * by turning as it goes round. `in` and `out` are at one place. Replaces them with the ends of a cut. */
static void cut_corner(const tidier *tidier, pose before, pose *in, pose *out, pose after) {
    double radius = outer_radius(tidier->probe->body);
    double back = lesser(vec_distance(before.at, in->at) / 2, 4 * radius);
    double on = lesser(vec_distance(out->at, after.at) / 2, 4 * radius);
    bool turns = in->heading != out->heading;
    for (int tries = 0; tries < 3 && back > 0 && on > 0; tries++, back /= 2.5, on /= 2.5) {
        pose from = pose_towards(*in, before, back), to = pose_towards(*out, after, on);
        if (!turns && back + on - vec_distance(from.at, to.at) < LEAST_GAIN * radius)
            return;
        if (probe_step(tidier->probe, from, to)) {
            *in = from;
            *out = to;
            return;
        }
    }
}

static bool cut_corners(const tidier *tidier, path *old) {
    arena *arena = tidier->probe->arena;
    path new = {0};
    for (size_t i = 0; i < old->count; i++) {
        pose in = old->items[i];
        i += i > 0 && i + 2 < old->count && vec_equal(in.at, old->items[i + 1].at);
        pose out = old->items[i];
        if (i > 0 && i + 1 < old->count)
            cut_corner(tidier, last_of(&new), &in, &out, old->items[i + 1]);
        if (!budget_ok(arena->budget) || !path_extend(&new, in, arena) || !path_extend(&new, out, arena))
            return false;
    }
    *old = new;
    return true;
}

static bool shorten(const tidier *tidier, path *path) {
    for (size_t pass = 0, before = SIZE_MAX; pass < MOST_PASSES && path->count < before; pass++) {
        before = path->count;
        if (!take_shortcuts(tidier, path, LONGEST_SHORTCUT))
            return false;
    }
    return true;
}

bool path_tidy(const tidier *tidier, path *path) {
    if (tidier->robot->drive == DRIVE_DIFFERENTIAL)
        return shorten(tidier, path);
    if (!take_shortcuts(tidier, path, LONGEST_SHORTCUT))
        return false;
    flatten_turns(tidier, path);
    return cut_corners(tidier, path) && take_shortcuts(tidier, path, 2);
}
