#include "planners/planner.h"

#include "base/hash.h"
#include "planners/rvg/rvg.h"
#include "planners/visibility/visibility.h"

#include <stdio.h>
#include <string.h>

const planner *const planners[] = {
    &visibility_planner,
    &rvg_planner,
};

const size_t planner_count = COUNT_OF(planners);

/* Lists the planners that serve the robot, or all of them if it is NULL. */
static void list_planners(char *list, size_t size, const robot *robot) {
    size_t length = 0;
    snprintf(list, size, "none");
    for (size_t i = 0; i < planner_count && length < size; i++)
        if (!robot || planners[i]->serves(robot))
            length +=
                (size_t)snprintf(list + length, size - length, "%s%s", length ? ", " : "", planners[i]->name);
}

bool recipe_make(recipe *result, const robot *robot, const char *planner_name, error *err) {
    bool automatic = strcmp(planner_name, "auto") == 0;
    size_t index = 0;
    while (index < planner_count &&
           !(automatic ? planners[index]->serves(robot) : strcmp(planners[index]->name, planner_name) == 0))
        index++;
    bool known = automatic || index < planner_count;
    if (index == planner_count || !planners[index]->serves(robot)) {
        char list[256];
        list_planners(list, sizeof list, known ? robot : NULL);
        if (known)
            return fail(err, ERROR_UNSUPPORTED, "%s cannot serve this robot; planners that can: %s",
                        planner_name, list);
        return fail(err, ERROR_INVALID, "there is no planner \"%.64s\"; choose auto, %s", planner_name, list);
    }
    const planner *chosen = planners[index];
    *result = (recipe){.robot = robot, .planner = chosen};
    for (size_t i = 0; i < chosen->parameter_count; i++)
        result->parameters[i] = chosen->parameters[i].preset;
    return true;
}

uint64_t recipe_key(const recipe *recipe, uint64_t geometry) {
    const planner *planner = recipe->planner;
    uint64_t key = robot_shape_hash(hash_string(geometry, planner->name), recipe->robot);
    if (planner->shaped_by_drive)
        key = hash_string(key, drive_names[recipe->robot->drive]);
    for (size_t i = 0; i < planner->parameter_count; i++)
        key = hash_number(key, recipe->parameters[i]);
    return key;
}
