#include "api/linkage_json.h"

_Static_assert(2 * MOST_JOINTS <= MOST_WIDTH, "a configuration holds every joint");

static bool read_links(reader *reader, const json_t *list, linkage *linkage) {
    size_t count = json_array_size(list), most = MOST_JOINTS - !linkage->closed;
    if (count < (linkage->closed ? 3 : 1))
        return fail(reader->err, ERROR_INVALID, "this must be a list of the links' lengths: at least %s",
                    linkage->closed ? "three for a closed chain" : "one");
    if (count > most)
        return fail(reader->err, ERROR_TOO_LARGE, "the chain has %zu links, and the limit is %zu: %d joints",
                    count, most, MOST_JOINTS);
    double *lengths = arena_new(reader->arena, double, count);
    if (!lengths)
        return fail_memory(reader);
    for (size_t i = 0; i < count; i++)
        if (!read_number(reader, json_array_get(list, i), (range){1e-6, FARTHEST_COORDINATE}, &lengths[i]))
            return fail_within(reader->err, "/%zu", i);
    linkage->links = lengths;
    linkage->link_count = count;
    linkage_measure(linkage);
    double others = linkage->length - linkage->longest;
    return !linkage->closed || linkage->longest < others * (1 - 1e-9) ||
           fail(reader->err, ERROR_INVALID,
                "the loop cannot close: its longest link is %.9g m, and must be shorter than the others "
                "together, %.9g m",
                linkage->longest, others);
}

static bool read_joint_field(reader *reader, const json_t *object, const linkage *linkage, size_t *joint) {
    double number = 0;
    range joints = {0, (double)linkage_joint_count(linkage) - 1, .whole = true};
    bool read =
        read_required(reader, object, "joint") && read_number_field(reader, object, "joint", joints, &number);
    *joint = read ? (size_t)number : 0;
    return read;
}

static bool read_point_field(reader *reader, const json_t *object, const char *key, vec2 *point) {
    return read_required(reader, object, key) &&
           (read_point(reader, json_field(object, key), point) || fail_at_key(reader->err, key));
}

static bool read_anchor(reader *reader, json_t *object, linkage *linkage) {
    static const char *const fields[] = {"joint", "at", NULL};
    linkage->anchored = true;
    return read_object(reader, object, fields) &&
           read_joint_field(reader, object, linkage, &linkage->anchor) &&
           read_point_field(reader, object, "at", &linkage->anchor_at);
}

bool read_linkage(reader *reader, json_t *value, linkage *result) {
    static const char *const fields[] = {"links", "closed", "anchor", NULL};
    *result = (linkage){0};
    json_t *anchor = json_field(value, "anchor");
    return read_object(reader, value, fields) && read_required(reader, value, "links") &&
           read_flag_field(reader, value, "closed", &result->closed) &&
           (read_links(reader, json_field(value, "links"), result) || fail_at_key(reader->err, "links")) &&
           (!anchor || read_anchor(reader, anchor, result) || fail_at_key(reader->err, "anchor"));
}

void write_linkage(text *out, const linkage *linkage) {
    write_open(out, '{');
    write_key(out, "links");
    write_numbers(out, linkage->links, linkage->link_count);
    write_flag_field(out, "closed", linkage->closed);
    if (linkage->anchored) {
        write_open_field(out, "anchor", '{');
        write_number_field(out, "joint", (double)linkage->anchor);
        write_key(out, "at");
        write_point(out, linkage->anchor_at);
        write_close(out, '}');
    }
    write_close(out, '}');
}

static bool check_joints(error *err, const linkage *linkage, const double *joints) {
    size_t link = linkage_misfit(linkage, joints);
    if (link < linkage->link_count)
        return fail(err, ERROR_INVALID,
                    "joints %zu and %zu are %.9g m apart, and link %zu between them is %.9g m long: they may "
                    "differ by 0.1 %%",
                    link, link_end(linkage, link), vec_length(link_vector(linkage, joints, link)), link,
                    linkage->links[link]) ||
               fail_within(err, "/%zu", link_end(linkage, link));
    return linkage_holds_anchor(linkage, joints) ||
           fail(err, ERROR_INVALID, "joint %zu is anchored, and must be at [%.15g, %.15g]", linkage->anchor,
                linkage->anchor_at.x, linkage->anchor_at.y) ||
           fail_within(err, "/%zu", linkage->anchor);
}

static bool read_joints(reader *reader, const json_t *list, const linkage *linkage, target *result) {
    size_t count = linkage_joint_count(linkage);
    double *joints = arena_new(reader->arena, double, 2 * count);
    if (!joints)
        return fail_memory(reader);
    for (size_t i = 0; i < count; i++) {
        vec2 at;
        if (!read_point(reader, json_array_get(list, i), &at))
            return fail_within(reader->err, "/%zu", i);
        joint_store(joints, i, at);
    }
    *result = (target){joints};
    return check_joints(reader->err, linkage, joints);
}

static bool read_region(reader *reader, json_t *object, const linkage *linkage, joint_region *region) {
    static const char *const fields[] = {"joint", "center", "radius", NULL};
    return read_object(reader, object, fields) && read_joint_field(reader, object, linkage, &region->joint) &&
           read_point_field(reader, object, "center", &region->center) &&
           read_required(reader, object, "radius") &&
           read_number_field(reader, object, "radius", POSITIVE, &region->radius);
}

static bool read_regions(reader *reader, const json_t *list, const linkage *linkage, target *result) {
    if (!read_list(reader, list, MOST_REGIONS))
        return false;
    size_t count = json_array_size(list);
    joint_region *regions = arena_new(reader->arena, joint_region, count);
    for (size_t i = 0; regions && i < count; i++)
        if (!read_region(reader, json_array_get(list, i), linkage, &regions[i]))
            return fail_within(reader->err, "/%zu", i);
    *result = (target){.region_count = (uint32_t)count, .regions = regions};
    return regions || fail_memory(reader);
}

bool read_linkage_target(reader *reader, json_t *value, const linkage *linkage, bool exact, target *target) {
    const json_t *first = json_array_get(value, 0);
    if (json_is_object(first) && !exact)
        return read_regions(reader, value, linkage, target);
    if (json_is_array(first) && json_array_size(value) == linkage_joint_count(linkage))
        return read_joints(reader, value, linkage, target);
    return fail(reader->err, ERROR_INVALID, "this must be the chain's %zu joints, [[x, y], ...]%s",
                linkage_joint_count(linkage),
                !exact                  ? ", or a list of regions, [{\"joint\", \"center\", \"radius\"}, ...]"
                : json_is_object(first) ? "; only a goal may be regions"
                                        : "");
}
