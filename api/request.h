/* The bodies of the planning routes, read and checked against a scene. */
#pragma once

#include "api/options.h"
#include "api/recipe_json.h"

enum {
    MOST_BATCH_QUERIES = 10000,
    MOST_MATRIX_CELLS = 4000000,
    MOST_VIAS = 1000,
    MOST_AVOIDED = 1000,
    MOST_CABLE_POINTS = 100000,
    DEFAULT_TIMEOUT_MS = 10000
};

typedef enum { REQUEST_PATH, REQUEST_PATHS, REQUEST_MATRIX, REQUEST_CHECK, REQUEST_ROADMAP } request_kind;

typedef struct {
    target start, goal;
    const error *fault; /* in a batch, why this query cannot be planned; else NULL */
} trip;

typedef struct {
    request_kind kind;
    recipe recipe;
    bool automatic;         /* whether the planner was left to us */
    const char *robot_name; /* empty for a robot that was spelled out */
    bool simplify;
    uint64_t seed;
    chain cable;
    double timeout_ms;
    double snap;
    const target *via;
    size_t via_count;
    obstacle_array avoid;
    double interval;   /* of the trajectory; 0 for none */
    ARRAY(trip) trips; /* one for a path, any number for a batch */
    matrix_ends matrix;
    path checked;
} request;

/* Finds stored robots. One that it gives must last as long as the request; with NULL it sets the error. */
typedef struct {
    const robot *(*find)(void *context, const char *name, error *err);
    void *context;
} robot_finder;

bool request_read(reader *reader, request_kind kind, span body, const scene *scene, robot_finder robots,
                  request *request);
