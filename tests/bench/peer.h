/* The rigid-body problems, and the OMPL program of tests/bench/ompl run on them. */
#pragma once

#include "tests/bench/harness.h"

/* Runs the program with these arguments, which a shell reads, and gives what it prints. The caller calls
 * json_decref. */
json_t *peer_run(bench *bench, const char *program, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* From FOLDER/NAME.scene.json, .robot.json and .query.json. */
typedef struct {
    const char *files; /* FOLDER/NAME */
    const scene *scene;
    const char *robot; /* JSON */
    target start, goal;
} rigid_problem;

rigid_problem rigid_problem_read(bench *bench, const char *folder, const char *name);

/* With OMPL's weights: a radian costs half a metre. */
recipe rigid_recipe(bench *bench, const rigid_problem *problem, const char *planner, const char *parameters);

/* printf into the bench's arena. */
const char *bench_text(bench *bench, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sorts them. */
double median_of(double *values, size_t count);
