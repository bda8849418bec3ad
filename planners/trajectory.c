#include "planners/trajectory.h"

#include "planners/trajectory_leg.h"

typedef struct {
    double pace;
    double jolt; /* the seconds that its change of velocity would take within the limits, at full speed */
} junction;

typedef struct {
    ARRAY(leg) legs;
    junction *junctions; /* before each leg, and after the last */
    double interval;
    const robot *robot;
} timing;

/* The seconds to coast on each side of a junction. With a change that takes c seconds, the triangle's
 * mass within that time of its peak must be c / interval. */
static double coast_time(const timing *timing, double jolt, double pace) {
    return timing->interval * (1 - sqrt(greater(0, 1 - pace * jolt / timing->interval)));
}

/* The greatest pace, up to the junction's own, for which weight * pace^2 and the coasting fit in `room`. */
static double pace_within(const timing *timing, junction at, double weight, double room) {
    double low = 0, high = at.pace;
    for (int halvings = 0; halvings < 50 && low < high; halvings++) {
        double pace = halvings == 0 ? high : (low + high) / 2;
        *(pace * (weight * pace + coast_time(timing, at.jolt, pace)) <= room ? &low : &high) = pace;
    }
    return low;
}

/* Against passing at full speed. */
static double time_lost(const timing *timing, const leg *before, const leg *after, double jolt, double pace) {
    double slowing = (1 - pace) * (1 - pace) / 2 * (1 / before->most_gain + 1 / after->most_gain);
    return slowing + 2 * coast_time(timing, jolt, pace) * (1 - pace);
}

/* A corner so sharp that passing it gains next to nothing gets a clean stop. */
static junction junction_between(const timing *timing, const leg *before, const leg *after) {
    junction best = {.jolt = legs_jolt(timing->robot, before, after)};
    if (best.jolt == INFINITY)
        return (junction){0, 0};
    double fastest = best.jolt > timing->interval ? timing->interval / best.jolt : 1;
    double least = time_lost(timing, before, after, best.jolt, 0);
    least -= lesser(timing->interval / 4, least / 10);
    for (int sixteenths = 1; sixteenths <= 16; sixteenths++) {
        double pace = fastest * sixteenths / 16, lost = time_lost(timing, before, after, best.jolt, pace);
        best.pace = lost < least ? pace : best.pace;
        least = lesser(least, lost);
    }
    best.pace = pace_within(timing, best, 0, lesser(before->span, after->span) / 2);
    return best;
}

/* Slows one end of a leg to what can be reached from the other. */
static void limit_by(const timing *timing, const leg *leg, junction other, junction *end) {
    double weight = 1 / (2 * leg->most_gain);
    double room = leg->span + other.pace * (weight * other.pace - coast_time(timing, other.jolt, other.pace));
    end->pace = pace_within(timing, *end, weight, room);
}

static void set_paces(timing *timing) {
    const leg *legs = timing->legs.items;
    size_t count = timing->legs.count;
    for (size_t i = 1; i < count; i++)
        timing->junctions[i] = junction_between(timing, &legs[i - 1], &legs[i]);
    for (size_t i = count; i-- > 0;)
        limit_by(timing, &legs[i], timing->junctions[i + 1], &timing->junctions[i]);
    for (size_t i = 0; i < count; i++)
        limit_by(timing, &legs[i], timing->junctions[i], &timing->junctions[i + 1]);
}

/* Coasting, speeding up, cruising, slowing down and coasting. */
enum { PHASES = 5 };

typedef struct {
    double duration, pace, gain;
} phase;

static double plan_phases(const timing *timing, size_t index, phase phases[PHASES]) {
    junction first = timing->junctions[index], last = timing->junctions[index + 1];
    double gain = timing->legs.items[index].most_gain, from = first.pace, to = last.pace;
    double coast_in = coast_time(timing, first.jolt, from), coast_out = coast_time(timing, last.jolt, to);
    double free = timing->legs.items[index].span - from * coast_in - to * coast_out,
           ends = (from * from + to * to) / 2;
    double peak = clamped(sqrt(greater(0, gain * free + ends)), greater(from, to), 1);
    phases[0] = (phase){coast_in, from, 0};
    phases[1] = (phase){(peak - from) / gain, from, gain};
    phases[2] = (phase){peak > 0 ? greater(0, free - (peak * peak - ends) / gain) / peak : 0, peak, 0};
    phases[3] = (phase){(peak - to) / gain, peak, -gain};
    phases[4] = (phase){coast_out, to, 0};
    return coast_in + phases[1].duration + phases[2].duration + phases[3].duration + coast_out;
}

static double share_after(const leg *leg, const phase phases[PHASES], double time) {
    double progress = 0;
    for (size_t i = 0; i < PHASES; i++) {
        double spent = clamped(time, 0, phases[i].duration);
        progress += spent * (phases[i].pace + phases[i].gain * spent / 2);
        time -= spent;
    }
    return clamped(progress / leg->span, 0, 1);
}

/* 3 intervals of 0.1 s end at 0.3. */
static double sample_time(size_t index, double interval) {
    double time = (double)index * interval, tidy = round(time * 1e9) / 1e9;
    return fabs(tidy - time) <= 1e-15 * time ? tidy : time;
}

static bool sample(const timing *timing, const double *end, trajectory *result, arena *arena, error *err) {
    const robot *robot = timing->robot;
    phase phases[PHASES];
    double duration = 0, began = 0;
    for (size_t i = 0; i < timing->legs.count; i++)
        duration += plan_phases(timing, i, phases);
    double intervals = ceil(duration / timing->interval * (1 - 1e-12));
    if (!(intervals < MOST_TRAJECTORY_SAMPLES &&
          intervals * (double)robot->width < 8.0 * MOST_TRAJECTORY_SAMPLES))
        return fail(
            err, ERROR_TOO_LARGE,
            "the trajectory takes %.6g s, and the limit is a million samples or 8 million numbers: raise dt",
            duration);
    size_t last = (size_t)intervals, count = 0;
    result->times = arena_new(arena, double, last + 1);
    result->poses =
        (path){.numbers = arena_new(arena, double, (last + 1) * robot->width), .capacity = last + 1};
    if (!result->times || !result->poses.numbers)
        return fail_spent(arena->budget, err);
    for (size_t i = 0; i < timing->legs.count; i++) {
        const leg *leg = &timing->legs.items[i];
        double ended = began + plan_phases(timing, i, phases);
        for (; count < last && (result->times[count] = sample_time(count, timing->interval)) < ended; count++)
            steps_of(robot)->blend(robot, leg->from, leg->to,
                                   share_after(leg, phases, result->times[count] - began),
                                   path_at(&result->poses, robot, count));
        began = ended;
    }
    result->times[result->poses.count = count] = duration;
    return path_push(&result->poses, robot, end, arena);
}

bool trajectory_make(trajectory *result, const path *path, const robot *robot, double interval, arena *arena,
                     error *err) {
    *result = (trajectory){0};
    timing timing = {
        .junctions = arena_zeroed(arena, junction, path->count), .interval = interval, .robot = robot};
    bool made = timing.junctions != NULL;
    for (size_t i = 1; made && i < path->count; i++) {
        leg next = leg_between(robot, path_at(path, robot, i - 1), path_at(path, robot, i));
        made = next.span < 1e-100 || array_push(arena, &timing.legs, next);
    }
    if (!made)
        return fail_spent(arena->budget, err);
    set_paces(&timing);
    return sample(&timing, path_at(path, robot, path->count - 1), result, arena, err);
}
