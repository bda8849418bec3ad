/* Vertical lines: turning on the spot. */
#include "planners/mms/shaft.h"

#include "base/sort.h"

/* Lines are spread one to a square with this side, in robot's reaches. */
#define LINE_SPACING 2.0

/* A pose that touches an obstacle may be this many grid units from its layer, even for a tiny robot. */
#define TOUCH_UNITS 64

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

/* To the nearest layer on each side, even if they are joined, and to every other component. */
static bool attach_by_line(survey *survey, station from, bool *met) {
    shaft line;
    bool done = shaft_open(&line, survey, from, (shaft_bounds){.low = -M_PI_2, .high = M_PI_2});
    size_t before = survey->atlas.bridges.count;
    const landing *nearest[2] = {NULL, NULL};
    for (size_t i = 0; i < line.landings.count; i++) {
        const landing *next = &line.landings.items[i];
        if (next->station.layer < survey->atlas.explored && (next->spot.tick < 0 || !nearest[1]))
            nearest[next->spot.tick >= 0] = next;
    }
    for (size_t side = 0; side < 2; side++)
        done = done && (!nearest[side] || shaft_bridge(&line, nearest[side]));
    done = done && shaft_join(&line);
    *met = survey->atlas.bridges.count > before;
    shaft_close(&line);
    return done;
}

/* Layers keep a few units from obstacles, so a pose that touches one steps aside into the layer. It may
 * have to go far along a wall to leave a narrow corner. */
static bool attach_to_layer(survey *survey, station from, uint32_t index) {
    const atlas *atlas = &survey->atlas;
    site nearest;
    if (!mesh_nearest_site(&atlas->layers.items[index].mesh, frame_to_grid(&atlas->frame, from.pose.at),
                           survey->reach * atlas->frame.scale + TOUCH_UNITS, &nearest))
        return true;
    station to = atlas_station(atlas, index, atlas_metres(atlas, nearest.at), nearest.triangle);
    if (point_equal(nearest.at, atlas_point(atlas, from.pose.at)))
        to.pose.at = from.pose.at;
    return !survey_step_is_free(survey, from.pose, to.pose) ||
           atlas_add_bridge(&survey->atlas, from, NULL, 0, to, survey->effort->memory);
}

static bool find_in_layer(const atlas *atlas, pose pose, station *found) {
    for (size_t rank = atlas_rank(atlas, pose.heading); rank < atlas->by_heading.count; rank++) {
        uint32_t index = atlas->by_heading.items[rank];
        if (atlas->layers.items[index].heading != pose.heading)
            break;
        if (index < atlas->explored && atlas_locate(atlas, index, pose.at, found))
            return true;
    }
    return false;
}

bool survey_attach(survey *survey, pose pose, bool insists, station *attached) {
    atlas *atlas = &survey->atlas;
    bool met = false;
    pose.heading = angle_wrap(pose.heading);
    if (find_in_layer(atlas, pose, attached))
        return true;
    if (!atlas_add_pose(atlas, pose, attached, survey->effort->memory))
        return false;
    if (!robot_shape_turns(survey->robot))
        return attach_to_layer(survey, *attached, 0);
    if (!attach_by_line(survey, *attached, &met))
        return false;
    uint32_t index = (uint32_t)atlas->layers.count;
    return met || !insists ||
           (survey_add_layer(survey, pose.heading, survey_window(survey, pose.at)) &&
            attach_to_layer(survey, *attached, index) && survey_connect(survey, index));
}
