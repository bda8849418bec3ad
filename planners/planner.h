/* A planner is one entry in a table. Validation, the list of planners, the roadmap's key and its storage
 * all come from that entry, so a new planner is a new folder and one line in planner.c. */
#pragma once

#include "base/archive.h"
#include "planners/motion.h"
#include "planners/overlay.h"
#include "planners/workspace.h"

enum { MOST_PARAMETERS = 8 };

typedef struct {
    const char *name, *meaning;
    double preset, least, most;
    bool whole; /* whether it must be a whole number */
} parameter;

typedef struct planner planner;

/* All that shapes a roadmap, beside the scene. */
typedef struct {
    const robot *robot;
    const planner *planner;
    double parameters[MOST_PARAMETERS]; /* in the order of the planner's list */
} recipe;

/* All that the trips of one request share. */
typedef struct {
    const scene *scene;
    const overlay *overlay; /* or NULL */
    terrain terrain;        /* those two together */
    recipe recipe;
    const void *map; /* the planner's view of its roadmap */
    weights weights;
    bool simplify;
    workspace *work;
    /* Planners need not look at the rest. */
    double snap; /* metres by which a blocked end may be moved */
    const spot *via;
    size_t via_count;
    bool separates_turns; /* whether no step may both move and turn */
} query;

typedef enum { PLAN_FOUND, PLAN_NO_PATH, PLAN_NOT_FOUND } plan_status;

typedef struct {
    plan_status status;
    const char *reason; /* for PLAN_NOT_FOUND; a constant string */
    path path;          /* in the workspace's arena */
    path_measure measure;
    size_t motion_checks;
    bool stopped_at_gate; /* the planner's path failed the final check: a fault worth a log line */
} plan;

/* The ends of a cost matrix. Those that are blocked have been left out. */
typedef struct {
    const spot *sources, *targets;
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
} graph_view;

typedef struct {
    uint64_t vertices, edges, motion_checks;
} roadmap_counts;

/* The functions return false only when the budget has stopped. */
struct planner {
    const char *name, *guarantee;
    const char *const *robots; /* those that it serves, in words; ends with NULL */
    const parameter *parameters;
    size_t parameter_count;
    bool (*serves)(const robot *robot);

    uint32_t revision;    /* raise it when `build` or `archive` changes: stored roadmaps are then rebuilt */
    bool shaped_by_drive; /* whether robots of one shape need a roadmap for each drive */
    size_t map_size;      /* of the structure that `map` points to */

    /* Fills a map of zeros, with arrays in `arena`. Must give the same bytes on any number of threads. */
    bool (*build)(void *map, const scene *scene, const recipe *recipe, roadmap_counts *counts, arena *arena);
    /* `arena` is for a map that cannot be read without allocating. */
    bool (*archive)(void *map, archive *archive, arena *arena);
    bool (*graph)(const void *map, const recipe *recipe, graph_view *graph, arena *arena);

    /* Sets the status, and the path or the reason. Both ends are free: a goal without a heading, at the
     * one in its pose. The path must miss the query's overlay. */
    bool (*plan)(const query *query, pose start, spot goal, plan *result);
    /* Optional. Fills in those costs, row by row, that it can find sooner than by planning each trip;
     * infinity where there is no path. The others stay NaN. */
    bool (*costs)(const query *query, const matrix_ends *ends, double *costs);
    /* Optional, for a shape that does not turn. The nearest free place within `radius` metres, as if there
     * were no overlay. False if there is none. */
    bool (*nearest)(const query *query, vec2 from, double radius, vec2 *nearest);
};

/* In the order that `auto` tries them. */
extern const planner *const planners[];
extern const size_t planner_count;

/* Finds the planner of that name, or the best for the robot if the name is "auto", and sets its
 * parameters to their presets. */
bool recipe_make(recipe *recipe, const robot *robot, const char *planner_name, error *err);

/* The id of the recipe's roadmap on a scene with this geometry. */
uint64_t recipe_key(const recipe *recipe, uint64_t geometry);
