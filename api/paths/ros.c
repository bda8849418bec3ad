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

static void write_stamped(text *out, const found_path *found, timed_pose sample) {
    write_open(out, '{');
    write_header(out, found, sample.time);
    write_open_field(out, "pose", '{');
    write_open_field(out, "position", '{');
    write_real_field(out, "x", sample.pose.at.x);
    write_real_field(out, "y", sample.pose.at.y);
    write_real_field(out, "z", 0);
    write_close(out, '}');
    write_open_field(out, "orientation", '{');
    write_real_field(out, "x", 0);
    write_real_field(out, "y", 0);
    write_real_field(out, "z", sin(sample.pose.heading / 2));
    write_real_field(out, "w", cos(sample.pose.heading / 2));
    write_close(out, '}');
    write_close(out, '}');
    write_close(out, '}');
}

static timed_pose sample_at(const found_path *found, size_t i) {
    return found->trajectory ? found->trajectory->items[i] : (timed_pose){0, found->plan->path.items[i]};
}

/* A round robot that has no heading faces the way it goes, as ROS controllers expect. */
static void write_message(text *out, const found_path *found) {
    const robot *robot = found->query->recipe.robot;
    size_t count = found->trajectory ? found->trajectory->count : found->plan->path.count;
    write_open(out, '{');
    write_header(out, found, 0);
    write_open_field(out, "poses", '[');
    for (size_t i = 0; i < count; i++) {
        timed_pose sample = sample_at(found, i);
        size_t step = i + 1 < count ? i : count - 2;
        if (robot->drive == DRIVE_OMNI && !robot_has_heading(robot) && count > 1) {
            vec2 travel = vec_sub(sample_at(found, step + 1).pose.at, sample_at(found, step).pose.at);
            sample.pose.heading = atan2(travel.y, travel.x);
        }
        write_stamped(out, found, sample);
    }
    write_close(out, ']');
    write_close(out, '}');
}

const path_format ros_path = {"ros", JSON_TYPE, (const char *const[]){"format", "frame_id", NULL},
                              .write = write_message};
