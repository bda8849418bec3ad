#include "api/configuration_json.h"

#include "api/linkage_json.h"
#include "api/solid_json.h"

/* Three digits of 0.707 are near enough; anything further off is some other kind of number. */
#define UNIT_TOLERANCE 0.01

static bool read_quaternion(reader *reader, const json_t *list, quaternion *facing) {
    double *parts[] = {&facing->x, &facing->y, &facing->z, &facing->w};
    for (size_t i = 0; i < 4; i++)
        if (!read_number(reader, json_array_get(list, 3 + i), COORDINATE, parts[i]))
            return fail_within(reader->err, "/%zu", 3 + i);
    double length = quaternion_length(*facing);
    if (fabs(length - 1) > UNIT_TOLERANCE)
        return fail(reader->err, ERROR_INVALID,
                    "the quaternion has length %.6g, and must have 1; no turn is [x, y, z, 0, 0, 0, 1]",
                    length);
    *facing = fabs(length - 1) > 1e-15 ? quaternion_unit(*facing) : *facing;
    return true;
}

bool read_pose3(reader *reader, const json_t *value, pose3 *pose, bool *has_facing) {
    size_t size = json_array_size(value);
    if (size != 3 && size != 7)
        return fail(reader->err, ERROR_INVALID,
                    "a configuration must be [x, y, z] or [x, y, z, qx, qy, qz, qw]");
    *has_facing = size == 7;
    pose->facing = UNTURNED;
    return read_coordinates3(reader, value, &pose->at) &&
           (size == 3 || read_quaternion(reader, value, &pose->facing));
}

static bool read_place(reader *reader, const json_t *value, const scene *scene, place *result) {
    if (!json_is_string(value))
        return scene->dimension == 3 ? read_pose3(reader, value, &result->pose3, &result->spot.has_heading)
                                     : read_spot(reader, value, &result->spot);
    const place *named = scene_place(scene, json_string_value(value));
    if (!named)
        return fail(reader->err, ERROR_NOT_FOUND, "the scene has no place \"%.100s\"",
                    json_string_value(value));
    *result = *named;
    return true;
}

/* A heading that the robot does not have is dropped. */
static bool read_rigid(reader *reader, const json_t *value, const scene *scene, const robot *robot,
                       bool exact, double *at, bool *open) {
    place given = {0};
    if (!read_place(reader, value, scene, &given))
        return false;
    bool keeps_heading = robot_has_heading(robot) && given.spot.has_heading;
    *open = robot_has_heading(robot) && !given.spot.has_heading;
    if (robot->kind == ROBOT_SPATIAL)
        pose3_store((pose3){given.pose3.at, keeps_heading ? given.pose3.facing : UNTURNED}, at);
    else
        pose_store((pose){given.spot.pose.at, keeps_heading ? angle_wrap(given.spot.pose.heading) : 0}, at);
    return !(*open && exact) ||
           fail(reader->err, ERROR_INVALID, "this robot has %s, or a place that has one",
                robot->kind == ROBOT_SPATIAL ? "an orientation, so this must be [x, y, z, qx, qy, qz, qw]"
                                             : "a heading, so this must be [x, y, theta]");
}

bool read_target(reader *reader, json_t *value, const scene *scene, const robot *robot, bool exact,
                 target *result) {
    if (robot->kind == ROBOT_LINKAGE)
        return read_linkage_target(reader, value, &robot->linkage, exact, result);
    bool team = robot->kind == ROBOT_TEAM;
    if (team && (json_array_size(value) != robot->member_count || json_is_number(json_array_get(value, 0))))
        return fail(reader->err, ERROR_INVALID,
                    "this must be a list of %zu configurations, one for each member", robot->member_count);
    double *at = arena_new(reader->arena, double, robot->width);
    if (!at)
        return fail_memory(reader);
    *result = (target){at};
    for (size_t i = 0; i < robot_member_count(robot); i++) {
        const struct robot *member = robot_member(robot, i);
        bool open;
        if (!read_rigid(reader, team ? json_array_get(value, i) : value, scene, member, exact,
                        at + i * member->width, &open))
            return team && fail_within(reader->err, "/%zu", i);
        result->open |= (uint32_t)open << i;
    }
    return true;
}

void write_pose3(text *out, pose3 pose, bool with_facing) {
    double numbers[7];
    pose3_store(pose, numbers);
    write_numbers(out, numbers, with_facing ? 7 : 3);
}

void write_configuration(text *out, const robot *robot, const double *configuration) {
    if (robot->kind == ROBOT_PLANAR || robot->kind == ROBOT_SPATIAL) {
        write_numbers(out, configuration, robot_has_heading(robot) ? robot->width : robot_dimension(robot));
        return;
    }
    write_open(out, '[');
    for (size_t i = 0; i < robot->member_count; i++)
        write_configuration(out, &robot->members[i], configuration + i * robot->members[i].width);
    for (size_t i = 0; robot->kind == ROBOT_LINKAGE && i < robot->width; i += 2)
        write_numbers(out, configuration + i, 2);
    write_close(out, ']');
}

void write_path(text *out, const robot *robot, const path *path) {
    write_open(out, '[');
    for (size_t i = 0; i < path->count; i++)
        write_configuration(out, robot, path_at(path, robot, i));
    write_close(out, ']');
}
