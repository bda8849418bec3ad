#include "tests/unit/test_tether_oracle.h"

#include "base/heap.h"
#include "planners/tether/range.h"

static uint32_t new_word(tether_oracle *oracle) {
    word_node fresh;
    memset(&fresh, 0xff, sizeof fresh);
    if (!array_push(&test_arena, &oracle->words, fresh))
        cr_assert_fail();
    return (uint32_t)oracle->words.count - 1;
}

static uint32_t word_along(tether_oracle *oracle, uint32_t word, const sight_line *line, bool backwards) {
    for (uint32_t i = 0; i < line->letter_count; i++) {
        uint8_t letter = backwards ? line->letters[line->letter_count - 1 - i] ^ 1 : line->letters[i];
        if (oracle->words.items[word].then[letter] == NO_INDEX) {
            uint32_t longer = new_word(oracle);
            oracle->words.items[longer].then[letter ^ 1] = word;
            oracle->words.items[word].then[letter] = longer;
        }
        word = oracle->words.items[word].then[letter];
    }
    return word;
}

static sight_line line_between(const tether_oracle *oracle, vec2 from, vec2 to) {
    sight_line line = {.length = vec_distance(from, to)};
    bool leftwards = to.x < from.x;
    for (size_t i = 0; i < oracle->rays.count; i++) {
        size_t ray = leftwards ? oracle->rays.count - 1 - i : i;
        vec2 foot = oracle->rays.items[ray];
        if ((from.x < foot.x) != (to.x < foot.x) && (vec_side(from, to, foot) > 0) == leftwards)
            line.letters[line.letter_count++] = (uint8_t)(2 * ray + leftwards);
    }
    return line;
}

uint32_t word_after(tether_oracle *oracle, uint32_t word, vec2 from, vec2 to) {
    sight_line line = line_between(oracle, from, to);
    return word_along(oracle, word, &line, false);
}

uint32_t word_of(tether_oracle *oracle, uint32_t word, chain line) {
    for (size_t i = 1; i < line.count; i++)
        word = word_after(oracle, word, line.points[i - 1], line.points[i]);
    return word;
}

static sight_lines lines_from(const tether_oracle *oracle, const shortest_paths *paths, vec2 from) {
    sight_lines lines = {0};
    for (uint32_t to = 0; to < paths->corners.count; to++) {
        sight_line line = line_between(oracle, from, paths->corners.items[to]);
        line.to = to;
        if (oracle_sees(paths, from, paths->corners.items[to]) && !array_push(&test_arena, &lines, line))
            cr_assert_fail();
    }
    return lines;
}

static sight_graph graph_of(const tether_oracle *oracle, const GEOSGeometry *area) {
    sight_graph graph = {oracle_shortest_paths(area)};
    graph.from = arena_new(&test_arena, sight_lines, graph.paths.corners.count);
    for (size_t i = 0; i < graph.paths.corners.count; i++)
        graph.from[i] = lines_from(oracle, &graph.paths, graph.paths.corners.items[i]);
    return graph;
}

static double *entry_of(number_array *table, size_t index) {
    while (table->count <= index)
        if (!array_push(&test_arena, table, INFINITY))
            cr_assert_fail();
    return &table->items[index];
}

static lookout lookout_at(const tether_oracle *oracle, vec2 at) {
    return (lookout){at, lines_from(oracle, &oracle->cable.paths, at),
                     oracle_sees(&oracle->cable.paths, oracle->base, at)};
}

static double taut_at(tether_oracle *oracle, const lookout *place, uint32_t word) {
    const sight_lines *lines = &place->lines;
    bool is_straight = place->sees_base && word_after(oracle, 0, oracle->base, place->at) == word;
    double best = is_straight ? vec_distance(oracle->base, place->at) : INFINITY;
    for (const sight_line *line = lines->items; line < lines->items + lines->count; line++) {
        size_t state = word_along(oracle, word, line, false) * oracle->cable.paths.corners.count + line->to;
        best = state < oracle->taut.count ? lesser(best, oracle->taut.items[state] + line->length) : best;
    }
    return best;
}

double oracle_taut_length(tether_oracle *oracle, vec2 end, uint32_t word) {
    lookout place = lookout_at(oracle, end);
    return taut_at(oracle, &place, word);
}

typedef struct {
    tether_oracle *oracle;
    const sight_graph *graph;
    number_array best;
    heap open;
} dijkstra;

static void relax(dijkstra *search, const sight_lines *lines, uint32_t word, double length) {
    for (const sight_line *line = lines->items; line < lines->items + lines->count; line++) {
        size_t state =
            word_along(search->oracle, word, line, false) * search->graph->paths.corners.count + line->to;
        double *best = entry_of(&search->best, state);
        if (length + line->length >= *best)
            continue;
        *best = length + line->length;
        if (!heap_push(&test_arena, &search->open, *best, (uint32_t)state))
            cr_assert_fail();
    }
}

static void find_all_classes(tether_oracle *oracle) {
    dijkstra search = {oracle, &oracle->cable};
    size_t corners = oracle->cable.paths.corners.count;
    sight_lines first = lines_from(oracle, &oracle->cable.paths, oracle->base);
    for (relax(&search, &first, 0, 0); search.open.count > 0;) {
        heap_entry next = heap_pop(&search.open);
        if (next.key <= oracle->limit && next.key == search.best.items[next.item])
            relax(&search, &oracle->cable.from[next.item % corners], (uint32_t)(next.item / corners),
                  next.key);
    }
    oracle->taut = search.best;
}

static bool holds(tether_oracle *oracle, const lookout *place, uint32_t word) {
    return taut_at(oracle, place, word) <= oracle->limit;
}

double oracle_optimum(tether_oracle *oracle, vec2 start, uint32_t word, vec2 goal) {
    const shortest_paths *paths = &oracle->robot.paths;
    size_t count = paths->corners.count;
    lookout end = lookout_at(oracle, goal);
    if (oracle_sees(paths, start, goal) && holds(oracle, &end, word_after(oracle, word, start, goal)))
        return vec_distance(start, goal);
    dijkstra search = {oracle, &oracle->robot};
    sight_lines first = lines_from(oracle, paths, start), last = lines_from(oracle, paths, goal);
    double best = INFINITY;
    for (relax(&search, &first, word, 0); search.open.count > 0 && search.open.items[0].key < best;) {
        heap_entry next = heap_pop(&search.open);
        uint32_t corner = (uint32_t)(next.item % count), class = (uint32_t)(next.item / count);
        if (next.key > search.best.items[next.item] || !holds(oracle, &oracle->lookouts[corner], class))
            continue;
        relax(&search, &oracle->robot.from[corner], class, next.key);
        for (const sight_line *line = last.items; line < last.items + last.count; line++)
            if (line->to == corner && holds(oracle, &end, word_along(oracle, class, line, true)))
                best = lesser(best, next.key + line->length);
    }
    return best;
}

/* Takes an obstacle, grown by the robot's box, out of the robot's area, and gives it a ray. */
static GEOSGeometry *add_obstacle(tether_oracle *oracle, GEOSGeometry *area, chain ring, box2 robot) {
    vec2 foot = {0, 0}, *points = arena_new(&test_arena, vec2, 4 * ring.count);
    const vec2 corners[] = {robot.min, {robot.max.x, robot.min.y}, robot.max, {robot.min.x, robot.max.y}};
    for (size_t i = 0; i < 4 * ring.count; i++) {
        points[i] = vec_sub(ring.points[i / 4], corners[i % 4]);
        foot = vec_step(foot, ring.points[i / 4], 0.25 / (double)ring.count);
    }
    foot.x += 1e-3 * sqrt(2.0 + (double)oracle->rays.count);
    cr_assert(oracle->rays.count < MOST_RAYS && array_push(&test_arena, &oracle->rays, foot));
    vec2 *rays = oracle->rays.items;
    for (size_t i = oracle->rays.count - 1; i > 0 && rays[i - 1].x > foot.x; i--) {
        rays[i] = rays[i - 1];
        rays[i - 1] = foot;
    }
    GEOSGeometry *grown = oracle_keep(GEOSConvexHull(oracle_polygon(&(chain){points, 4 * ring.count}, 1)));
    return oracle_keep(GEOSDifference(area, grown));
}

tether_oracle tether_oracle_of(const query *query) {
    tether_oracle oracle = {query->recipe.point, query->recipe.parameters[TETHER_LENGTH]};
    new_word(&oracle);
    chain footprint = query->recipe.robot->footprint;
    box2 robot = footprint.count > 0 ? chain_box(footprint) : (box2){{0, 0}, {0, 0}};
    vec2 low = vec_sub(query->scene->extent.min, robot.min),
         high = vec_sub(query->scene->extent.max, robot.max);
    GEOSGeometry *area =
        oracle_polygon(&(chain){(vec2[]){low, {high.x, low.y}, high, {low.x, high.y}}, 4}, 1);
    const obstacle *next;
    for (uint32_t owner = 0; (next = obstacle_owning(query->scene, query->overlay, owner)); owner++)
        area = add_obstacle(&oracle, area, next->lines[0], robot);
    GEOSGeometry *free_space = oracle_free_space(query->scene, query->overlay);
    oracle.cable = graph_of(&oracle, free_space);
    oracle.robot = footprint.count > 0 ? graph_of(&oracle, oracle_keep(GEOSIntersection(area, free_space)))
                                       : oracle.cable;
    find_all_classes(&oracle);
    oracle.lookouts = arena_new(&test_arena, lookout, oracle.robot.paths.corners.count);
    for (size_t i = 0; i < oracle.robot.paths.corners.count; i++)
        oracle.lookouts[i] = lookout_at(&oracle, oracle.robot.paths.corners.items[i]);
    return oracle;
}
