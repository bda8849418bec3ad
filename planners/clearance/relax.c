#include "planners/clearance/relax.h"

/* Knots are set `spacing` apart in cost, and then moved sideways by shares of their clearance that halve from
 * `widest` to `finest`. A stage leaves an excess of about spacing^2 / 10, and serves epsilons below its own.
 */
typedef struct {
    double spacing, widest, finest, epsilon;
} stage;

static const stage stages[] = {{0.4, 0.16, 0.04, INFINITY},
                               {0.2, 0.04, 0.01, INFINITY},
                               {0.1, 0.01, 0.002, INFINITY},
                               {0.05, 0.002, 0.0005, 0.05}};

/* A move is repeated while it gains this share of its size times the cost, up to MOST_ROUNDS times. */
#define WORTHWHILE 0.02
enum { MOST_ROUNDS = 8 };

typedef struct {
    const terrain *terrain;
    double radius, least; /* the robot's, and the clearance that it must keep */
    arena *arena;
} field;

/* Where a knot may go: nowhere, to the right or to the left. */
typedef struct {
    knot options[3];
    uint8_t before[3]; /* the best choice of the knot before, for each of these */
} choice;

static knot knot_near(const field *field, knot known, vec2 at) {
    double reach = 1.01 * (known.clearance + field->radius) + vec_distance(known.at, at);
    return (knot){at, terrain_near_point(field->terrain, at, reach).distance - field->radius};
}

/* As if the clearance changed evenly. A run that the free discs at its ends do not cover is not to be had. */
static double run_cost(knot from, knot to) {
    double length = vec_distance(from.at, to.at), sum = from.clearance + to.clearance;
    double contrast = (to.clearance - from.clearance) / sum;
    return length <= 0.9 * sum && fabs(contrast) < 1 ? 2 * length / sum * (1 + contrast * contrast / 3)
                                                     : INFINITY;
}

static double line_cost(const knot_array *knots) {
    double cost = 0;
    for (size_t i = 1; i < knots->count; i++)
        cost += run_cost(knots->items[i - 1], knots->items[i]);
    return cost;
}

static bool respace(const field *field, knot_array *knots, double spacing) {
    double total = line_cost(knots), paid = 0;
    if (total == INFINITY)
        return true;
    size_t runs = (size_t)(total / spacing) + 1;
    knot_array even = {arena_new(field->arena, knot, runs + 1), 0, runs + 1};
    if (!even.items)
        return false;
    even.items[even.count++] = knots->items[0];
    for (size_t i = 1; i < knots->count; i++) {
        knot from = knots->items[i - 1], to = knots->items[i];
        double cost = run_cost(from, to), due;
        while (even.count < runs && (due = total * (double)even.count / (double)runs - paid) < cost)
            even.items[even.count++] = knot_near(field, from, vec_lerp(from.at, to.at, due / cost));
        paid += cost;
        if (!budget_ok_every(field->arena->budget, 256, i))
            return false;
    }
    even.items[even.count++] = knots->items[knots->count - 1];
    *knots = even;
    return true;
}

static void list_options(const field *field, const knot *own, double size, choice *choice) {
    vec2 aside = vec_right(vec_unit(vec_sub(own[1].at, own[-1].at)));
    for (size_t i = 1; i < 3; i++) {
        knot moved =
            knot_near(field, *own, vec_step(own->at, aside, (i == 1 ? size : -size) * own->clearance));
        choice->options[i] = moved.clearance > field->least ? moved : *own;
    }
}

/* Makes the best of all combinations of moves, by dynamic programming. Gives the new cost. */
static double shift(const field *field, knot_array *knots, double size, choice *choices) {
    double costs[3] = {0, 0, 0};
    for (size_t i = 0; i < knots->count; i++) {
        choice *own = &choices[i];
        *own = (choice){{knots->items[i], knots->items[i], knots->items[i]}};
        if (i > 0 && i + 1 < knots->count)
            list_options(field, &knots->items[i], size, own);
        if (!budget_ok_every(field->arena->budget, 256, i))
            return INFINITY;
        const double before[] = {costs[0], costs[1], costs[2]};
        for (size_t to = 0; i > 0 && to < 3; to++) {
            costs[to] = INFINITY;
            for (uint8_t from = 0; from < 3; from++) {
                double cost = before[from] + run_cost(own[-1].options[from], own->options[to]);
                own->before[to] = cost < costs[to] ? from : own->before[to];
                costs[to] = lesser(cost, costs[to]);
            }
        }
    }
    for (size_t i = knots->count, chosen = 0; i-- > 0 && costs[0] < INFINITY;
         chosen = choices[i].before[chosen])
        knots->items[i] = choices[i].options[chosen];
    return costs[0];
}

static bool run_stage(const field *field, knot_array *knots, stage stage) {
    for (double size = stage.widest; size >= stage.finest;) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            /* Large moves bunch the knots. */
            if (size == stage.widest && (round == 0 || size > 0.1) && !respace(field, knots, stage.spacing))
                return false;
            arena_mark mark = arena_here(field->arena);
            choice *choices = arena_new(field->arena, choice, knots->count);
            double before = line_cost(knots), after = choices ? shift(field, knots, size, choices) : INFINITY;
            arena_rewind(field->arena, mark);
            if (!(before - after > WORTHWHILE * size * lesser(before, 10)))
                break;
        }
        size /= 2;
    }
    return !budget_stopped(field->arena->budget);
}

bool knots_relax(const crossing *crossing, double epsilon, knot_array *knots) {
    const robot *robot = crossing->query->recipe.robot;
    field field = {&crossing->query->terrain, robot->radius, robot->clearance, crossing->arena};
    knot_array all = {0};
    for (size_t first = 0, end = 1; first < knots->count; first = end++) {
        while (end < knots->count && !knots->items[end].pinned)
            end++;
        knot_array part = {knots->items + first, end - first};
        for (size_t i = 0; part.count > 2 && i < COUNT_OF(stages) && epsilon < stages[i].epsilon; i++)
            if (!run_stage(&field, &part, stages[i]))
                return false;
        for (size_t i = 0; i < part.count; i++)
            if (!array_push(field.arena, &all, part.items[i]))
                return false;
    }
    *knots = all;
    return true;
}

static bool chord_fits(const knot *knots, size_t from, size_t to, double tolerance) {
    for (size_t i = from + 1; i < to; i++) {
        double most = tolerance * knots[i].clearance;
        if (segment_gap2(knots[from].at, knots[to].at, knots[i].at) > most * most)
            return false;
    }
    return true;
}

bool knots_thin(const knot_array *knots, double tolerance, vec2_array *line, arena *arena) {
    size_t last = knots->count - 1;
    for (size_t from = 0; array_push(arena, line, knots->items[from].at);) {
        if (from == last)
            return true;
        size_t to = from + 1;
        for (size_t stride = 1; stride > 0;) {
            bool fits = to + stride <= last && chord_fits(knots->items, from, to + stride, tolerance);
            to += fits ? stride : 0;
            stride = fits ? 2 * stride : stride / 2;
        }
        from = to;
    }
    return false;
}
