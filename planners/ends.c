#include "planners/ends.h"

#include "geometry/placement.h"
#include "geometry/sweep.h"

#include <string.h>

/* Round shapes grow by this share of their radius in the search for the nearest free place. */
#define NEAREST_ARC_TOLERANCE 0.01

/* What blocks an end. One without a heading gets a free one, tried a degree at a time from its own. */
static uint32_t blocker_of(const query *query, spot *end) {
    const robot *robot = query->recipe.robot;
    arena *scratch = &query->work->arena;
    uint32_t owner = sweep_pose(&query->terrain, &robot->body, end->pose, scratch);
    if (owner == OWNER_NONE || end->has_heading || !robot_shape_turns(robot))
        return owner;
    double first = round(end->pose.heading * 180 / M_PI);
    for (int tried = 0; tried < 360; tried++) {
        int offset = tried % 2 ? (tried + 1) / 2 : -tried / 2;
        pose turned = {end->pose.at, angle_wrap((first + offset) * M_PI / 180)};
        if (sweep_pose(&query->terrain, &robot->body, turned, scratch) == OWNER_NONE) {
            end->pose = turned;
            return OWNER_NONE;
        }
    }
    return owner;
}

static bool find_nearest_free(const query *query, pose blocked, double radius, pose *nearest) {
    arena *scratch = &query->work->arena;
    placement placement;
    nearest->heading = blocked.heading;
    const planner *planner = query->recipe.planner;
    if (planner->nearest && !planner->nearest(query, blocked.at, radius, &nearest->at))
        return false;
    if (planner->nearest &&
        sweep_pose(&query->terrain, &query->recipe.robot->body, *nearest, scratch) == OWNER_NONE)
        return true;
    return placement_make(&placement, &query->recipe.robot->body, blocked.heading, query->scene->extent,
                          NEAREST_ARC_TOLERANCE, scratch) &&
           placement_nearest(&placement, &query->terrain, blocked.at, radius, &nearest->at, scratch);
}

uint32_t end_settle(const query *query, spot *end) {
    uint32_t owner = blocker_of(query, end);
    pose nearest;
    if (owner == OWNER_NONE || query->snap == 0 ||
        !find_nearest_free(query, end->pose, query->snap + query->terrain.slack, &nearest))
        return owner;
    end->pose = nearest;
    return OWNER_NONE;
}

void end_refuse(const query *query, pose end, uint32_t owner, const char *field, refusal *refusal) {
    refusal->owner = owner;
    refusal->has_nearest = find_nearest_free(query, end, INFINITY, &refusal->nearest);
    error_code code = strcmp(field, "start") == 0 ? ERROR_START_BLOCKED : ERROR_GOAL_BLOCKED;
    const obstacle *obstacle = obstacle_owning(query->scene, query->overlay, owner);
    const char *advice =
        refusal->has_nearest ? "use nearest_free, or allow a snap" : "no free place for it was found";
    if (!obstacle)
        error_set(&refusal->error, code, "at %s the robot is not inside the boundary; %s", field, advice);
    else if (obstacle->id)
        error_set(&refusal->error, code, "at %s the robot overlaps \"%.100s\"; %s", field, obstacle->id,
                  advice);
    else
        error_set(&refusal->error, code, "at %s the robot overlaps obstacle %u; %s", field, owner, advice);
    error_nest(&refusal->error, "/%s", field);
}
