/* ROS 2's nav_msgs/Path, with exactly its fields: rosbridge refuses others. Stamps count from 0, which tf
 * reads as "the latest". With a trajectory the poses are its samples, stamped with their times. */
#include "api/paths/path_format.h"

static void write_header(text *out, const found_path *found, double time) {
    double nanoseconds = round(time * 1e9), seconds = floor(nanoseconds / 1e9);
    write_open_field(out, "header", '{');
    write_open_field(out, "stamp", '{');
    write_number_field(out, "sec", seconds);
    write_number_field(out, "nanosec", clamped(nanoseconds - 1e9 * seconds, 0, 999999999));
    write_close(out, '}');
    write_string_field(out, "frame_id", option_text(found->options, "frame_id", "map"));
    write_close(out, '}');
}

/* With a decimal point: some bridges take a whole number for an integer, and refuse it in a float64. */
static void write_real_field(text *out, const char *key, double number) {
    write_number_field(out, key, number);
    if (number == floor(number))
        text_add(out, ".0");
}

static void write_stamped(text *out, const found_path *found, double time, pose3 pose) {
    write_open(out, '{');
    write_header(out, found, time);
    write_open_field(out, "pose", '{');
    write_open_field(out, "position", '{');
    write_real_field(out, "x", pose.at.x);
    write_real_field(out, "y", pose.at.y);
    write_real_field(out, "z", pose.at.z);
    write_close(out, '}');
    write_open_field(out, "orientation", '{');
    write_real_field(out, "x", pose.facing.x);
    write_real_field(out, "y", pose.facing.y);
    write_real_field(out, "z", pose.facing.z);
    write_real_field(out, "w", pose.facing.w);
    write_close(out, '}');
    write_close(out, '}');
    write_close(out, '}');
}

static pose3 lifted(pose flat) {
    return (pose3){{flat.at.x, flat.at.y, 0}, {0, 0, sin(flat.heading / 2), cos(flat.heading / 2)}};
}

/* A round robot that has no heading faces the way it goes, as ROS controllers expect. */
static pose3 pose_at(const path *path, const robot *robot, size_t index) {
    if (robot->kind == ROBOT_SPATIAL)
        return pose3_of(path_at(path, robot, index));
    pose flat = path->items[index];
    if (robot->drive == DRIVE_OMNI && !robot_has_heading(robot) && path->count > 1) {
        size_t step = index + 1 < path->count ? index : path->count - 2;
        vec2 travel = vec_sub(path->items[step + 1].at, path->items[step].at);
        flat.heading = atan2(travel.y, travel.x);
    }
    return lifted(flat);
}

/* The message knows no arcs, and its readers join the poses by lines. */
static void write_within_arc(text *out, const found_path *found, const double *from, const double *to) {
    glide arc = step_glide(found->query->recipe.robot, from, to);
    for (size_t chord = 1, chords = arc_chords(&arc); chord < chords; chord++)
        write_stamped(out, found, 0, lifted(glide_at(&arc, (double)chord / (double)chords)));
}

static void write_message(text *out, const found_path *found) {
    const robot *robot = found->query->recipe.robot;
    const path *path = found->trajectory ? &found->trajectory->poses : &found->plan->path;
    write_open(out, '{');
    write_header(out, found, 0);
    write_open_field(out, "poses", '[');
    for (size_t i = 0; i < path->count; i++) {
        if (i > 0 && robot_is_car(robot) && !found->trajectory)
            write_within_arc(out, found, path_at(path, robot, i - 1), path_at(path, robot, i));
        write_stamped(out, found, found->trajectory ? found->trajectory->times[i] : 0,
                      pose_at(path, robot, i));
    }
    write_close(out, ']');
    write_close(out, '}');
}

const path_format ros_path = {"ros", JSON_TYPE, (const char *const[]){"format", "frame_id", NULL},
                              .write = write_message, .kinds = 1 << ROBOT_PLANAR | 1 << ROBOT_SPATIAL};
