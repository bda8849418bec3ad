#include "planners/robot.h"

#include "base/hash.h"

const char *const drive_names[DRIVE_COUNT] = {
#define X(id, name) name,
    DRIVE_LIST(X)
#undef X
};

bool robot_finish(robot *robot, arena *arena, error *err) {
    robot->body = body_round(robot->radius + robot->clearance);
    if (robot->footprint.count == 0)
        return true;
    if (robot->footprint.count > MOST_FOOTPRINT_VERTICES)
        return fail(err, ERROR_TOO_LARGE, "the footprint has %zu vertices, and the limit is %d",
                    robot->footprint.count, MOST_FOOTPRINT_VERTICES);
    sound_polygon sound;
    if (!polygon_mend(&robot->footprint, 1, &sound, arena))
        return fail_spent(arena->budget, err);
    if (sound.state == POLYGON_FLAT)
        return fail(err, ERROR_INVALID,
                    "the footprint encloses no area: give three or more corners that are not in line");
    if (sound.state == POLYGON_REPAIRED)
        return fail(err, ERROR_INVALID,
                    "the footprint crosses or touches itself: list its corners in order round it");
    return body_polygon(&robot->body, sound.rings.items[0], robot->body.pad, arena) ||
           fail_spent(arena->budget, err);
}

uint64_t robot_shape_hash(uint64_t seed, const robot *robot) {
    chain outline = robot->body.outline;
    seed = hash_number(seed, robot->body.pad);
    return outline.count > 0 ? hash_bytes(seed, outline.points, outline.count * sizeof(vec2)) : seed;
}
