/* A found path in the formats that other programs read. */
#pragma once

#include "api/json_write.h"
#include "api/options.h"
#include "planners/planner.h"
#include "planners/trajectory.h"

typedef struct {
    const query *query;
    const plan *plan;
    const trajectory *trajectory; /* NULL unless it was asked for */
    const char *scene_name;
    const options *options;
    span reply; /* the usual JSON */
} found_path;

typedef struct {
    const char *name, *content_type;
    const char *const *options; /* those that apply to it; ends with NULL */
    bool separates_turns;       /* whether it cannot say how to move and turn at once */
    bool (*check)(const options *options, error *err); /* may be NULL */
    void (*write)(text *out, const found_path *found); /* NULL for the usual JSON */
    unsigned kinds; /* a bit for each kind of robot that it can say; 0 for all */
} path_format;

extern const path_format geojson_path, svg_path, ros_path, vda5050_path;

/* The options of all formats; ends with NULL. */
extern const char *const path_options[];

/* The one that the option "format" names, with its other options checked. */
bool path_format_choose(const options *options, const path_format **format, error *err);

bool path_format_serves(const path_format *format, const robot *robot, error *err);

/* How many chords stand for an arc, so that they stray from it by 1/20,000 of its radius. */
static inline size_t arc_chords(const glide *arc) {
    return (size_t)ceil(fabs(arc->turn) / 0.02);
}

/* The way of one member's origin, or of one joint, without repeats. Arcs become short chords. */
typedef void trace_visitor(void *context, vec3 point);
size_t trace_count(const robot *robot);
void trace_visit(const path *path, const robot *robot, size_t index, trace_visitor *visit, void *context);
