/* A planner is one entry in a table. Validation, the list of planners, the roadmap's key and its storage
 * all come from that entry, so a new planner is a new folder and one line in planner.c. */
#pragma once

#include "base/archive.h"
#include "planners/motion.h"
#include "planners/overlay.h"
#include "planners/workspace.h"

enum { MOST_PARAMETERS = 8 };

typedef enum {
    PARAMETER_NUMBER,
    PARAMETER_WHOLE,
    PARAMETER_FLAG,   /* 0 or 1 */
    PARAMETER_CHOICE, /* the index of one of its words */
    PARAMETER_POINT,  /* kept in the recipe's `point`; a planner has at most one */
} parameter_type;

typedef struct {
    const char *name, *meaning;
    double preset; /* NaN if the planner works one out, or if it is required */
    double least, most;
    parameter_type type;
    bool above; /* whether `least` itself is shut out */
    bool required;
    const char *const *words; /* ends with NULL */
} parameter;

typedef struct planner planner;

/* All that shapes a roadmap, beside the scene. */
typedef struct {
    const robot *robot;
    const planner *planner;
    double parameters[MOST_PARAMETERS]; /* in the order of the planner's list */
    vec2 point;
    weights weights; /* a build may look at them only if its planner is `shaped_by_weights` */
} recipe;

/* All that the trips of one request share. */
typedef struct {
    const scene *scene;
    const overlay *overlay; /* or NULL */
    terrain terrain;        /* those two together */
    recipe recipe;
    const void *map; /* the planner's view of its roadmap; NULL for a single-query planner */
    weights weights;
    bool simplify;
    uint64_t seed;
    chain cable; /* how a tether lies at the start; empty if not given. After a via, the last leg's. */
    workspace *work;
    /* Planners need not look at the rest. */
    double snap; /* metres by which a blocked end may be moved */
    const target *via;
    size_t via_count;
    bool separates_turns; /* whether no step may both move and turn */
} query;

typedef enum { PLAN_FOUND, PLAN_NO_PATH, PLAN_NOT_FOUND, PLAN_REFUSED } plan_status;

/* What it points to is constant, or in the workspace's arena. */
typedef struct {
    plan_status status;
    const char *reason;   /* for PLAN_NOT_FOUND */
    const error *refusal; /* for PLAN_REFUSED: what is wrong with the request */
    path path;
    path_measure measure;
    size_t motion_checks, samples;
    chain cable; /* of a tether: taut, from the base to the goal */
    double min_clearance;
    bool has_clearance;
    bool stopped_at_gate; /* the planner's path failed the final check: a fault worth a log line */
} plan;

/* The ends of a cost matrix. Those that are blocked have been left out. */
typedef struct {
    const target *sources, *targets;
    size_t source_count, target_count;
} matrix_ends;

typedef struct {
    uint32_t from, to;
    double cost;
} graph_edge;

/* A roadmap as users see it. */
typedef struct {
    path vertices;
    ARRAY(graph_edge) edges;
    bool directed; /* whether an edge can be driven only from its first vertex to its second */
} graph_view;

typedef struct {
    uint64_t vertices, edges, motion_checks;
} roadmap_counts;

/* The functions that take no error return false only when the budget has stopped. */
struct planner {
    const char *name, *guarantee;
    const char *const *robots; /* those that it serves, in words; ends with NULL */
    const parameter *parameters;
    size_t parameter_count;
    bool (*serves)(const robot *robot);
    /* Whether `auto` takes it for a robot that it serves, if it has taken none before it. NULL for never. */
    bool (*suits)(const robot *robot);
    /* Optional. Refuses parameters that their ranges let through, before anything is built. The error's
     * pointer starts at the request, as "/params/base" does. Runs for each request: keep it quick. */
    bool (*check)(const recipe *recipe, const scene *scene, arena *scratch, error *err);
    bool takes_cable; /* whether a request may have the field "tether" */
    double end_room;  /* the share of the scene's diagonal that ends must keep from obstacles */

    /* A single-query planner has none of this group. */
    uint32_t revision;    /* raise it when `build` or `archive` changes: stored roadmaps are then rebuilt */
    bool shaped_by_drive; /* whether robots of one shape need a roadmap for each drive */
    bool shaped_by_weights;
    bool belongs_to_robot;     /* whether one roadmap serves every scene; `build` must then ignore its own */
    uint32_t query_parameters; /* a bit for each parameter that `build` ignores, and the key leaves out */
    size_t map_size;           /* of the structure that `map` points to */
    /* Fills a map of zeros, with arrays in `arena`. Must give the same bytes on any number of threads. */
    bool (*build)(void *map, const scene *scene, const recipe *recipe, roadmap_counts *counts, arena *arena);
    /* `arena` is for a map that cannot be read without allocating. */
    bool (*archive)(void *map, archive *archive, arena *arena);
    bool (*graph)(const void *map, const recipe *recipe, graph_view *graph, arena *arena);

    /* Whether a query may search until its time is up. The daemon runs those on threads of their own. */
    bool searches_long;
    /* Sets the status, and the path or the reason. The start is free, and so is the goal's `at`. The path
     * must miss the query's overlay. One that it gives as found after the deadline still counts, if it
     * `searches_long`, so an anytime planner may use all of its time; else a false return is reported as a
     * timeout. */
    bool (*plan)(const query *query, const double *start, const target *goal, plan *result);
    /* Optional. Sets the cost, or the least clearance, of a whole path that has passed the final check. */
    bool (*describe)(const query *query, plan *result);
    /* Optional. Fills in those costs, row by row, that it can find sooner than by planning each trip;
     * infinity where there is no path. The others stay NaN. */
    bool (*costs)(const query *query, const matrix_ends *ends, double *costs);
    /* Optional, for a shape that does not turn. The nearest free place within `radius` metres, as if there
     * were no overlay. False if there is none. */
    bool (*nearest)(const query *query, vec2 from, double radius, vec2 *nearest);
};

/* For `serves` and `suits`. */
bool any_robot(const robot *robot);

/* In the order that `auto` tries them. */
extern const planner *const planners[];
extern const size_t planner_count;

/* Finds the planner of that name, or the best for the robot if the name is "auto", and sets its
 * parameters and the weights to their presets. */
bool recipe_make(recipe *recipe, const robot *robot, const char *planner_name, error *err);

/* That both are planar, or both in 3D. Errors here point into a request. */
bool robot_check_scene(const robot *robot, const scene *scene, error *err);

/* That, and the planner's own check. */
bool recipe_check(const recipe *recipe, const scene *scene, arena *scratch, error *err);

/* The id of the recipe's roadmap on a scene with this geometry. */
uint64_t recipe_key(const recipe *recipe, uint64_t geometry);
