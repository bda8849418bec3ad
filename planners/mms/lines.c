/* Vertical lines: turning on the spot. */
#include "planners/mms/shaft.h"

#include "base/sort.h"

/* Lines are spread one to a square with this side, in robot's reaches. */
#define LINE_SPACING 2.0

/* Bridges each explored layer that a line crosses to the next. Returns how many it got past in *passed. */
static bool climb(survey *survey, station from, uint32_t most, uint32_t *passed) {
    shaft line;
    bool done = shaft_open(&line, survey, from, (shaft_bounds){.high = M_PI_2});
    *passed = 0;
    for (size_t i = 0; done && i < line.landings.count && *passed < most; i++) {
        station next = line.landings.items[i].station;
        if (next.layer != (from.layer + 1) % survey->atlas.explored)
            continue;
        done = atlas_add_bridge(&survey->atlas, from, NULL, 0, next, survey->effort->memory);
        from = next;
        ++*passed;
    }
    shaft_close(&line);
    return done;
}

static bool add_line(survey *survey, vec2 at) {
    const atlas *atlas = &survey->atlas;
    for (uint32_t i = 0, passed; i < atlas->explored; i += passed ? passed : 1) {
        station from, next;
        passed = 0;
        if (atlas_locate(atlas, i, at, &from) && atlas_locate(atlas, (i + 1) % atlas->explored, at, &next) &&
            !climb(survey, from, atlas->explored - i, &passed))
            return false;
    }
    return true;
}

typedef struct {
    ARRAY(heart) places;
    ARRAY(keyed) squares;
} spread;

static bool add_places(const survey *survey, const mesh *mesh, spread *found, arena *scratch) {
    const frame *frame = &survey->atlas.frame;
    double side = greater(LINE_SPACING * survey->reach * frame->scale, GRID_HALF / 256.0);
    for (uint32_t i = 0; i < mesh->triangles.triangle_count; i++) {
        if (mesh_component(mesh, i) == NO_INDEX)
            continue;
        heart place;
        vec2 center = triangle_incenter(&mesh->triangles, i, &place.room);
        place.at = atlas_metres(&survey->atlas, point_near(center));
        uint64_t square =
            (uint64_t)((center.x + GRID_LIMIT) / side) << 12 | (uint64_t)((center.y + GRID_LIMIT) / side);
        keyed entry = {square, (uint32_t)found->places.count};
        if (!array_push(scratch, &found->squares, entry) || !array_push(scratch, &found->places, place))
            return false;
    }
    return budget_ok(scratch->budget);
}

/* In each square, where a layer has its roomiest triangle. */
bool survey_spread_lines(survey *survey) {
    if (survey->atlas.explored < 2)
        return true;
    arena *scratch = &survey->effort->scratch;
    arena_mark mark = arena_here(scratch);
    spread found = {0};
    bool done = true;
    for (uint32_t i = 0; done && i < survey->atlas.explored; i++)
        done = add_places(survey, &survey->atlas.layers.items[i].mesh, &found, scratch);
    done = done && sort_keyed(found.squares.items, found.squares.count, scratch);
    for (size_t i = 0; done && i < found.squares.count;) {
        heart best = {.room = -1};
        for (uint64_t key = found.squares.items[i].key;
             i < found.squares.count && found.squares.items[i].key == key; i++)
            if (found.places.items[found.squares.items[i].item].room > best.room)
                best = found.places.items[found.squares.items[i].item];
        done = add_line(survey, best.at);
    }
    arena_rewind(scratch, mark);
    return done;
}
