/* Joins a pose, such as an end of a trip, to an atlas. */
#include "planners/mms/shaft.h"

/* A pose that touches an obstacle may be this many grid units from its layer, even for a tiny robot. */
#define TOUCH_UNITS 64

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
