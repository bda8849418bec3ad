#include "tests/bench/peer.h"

#include "api/configuration_json.h"
#include "server/cli/files.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((format(printf, 2, 0))) static const char *text_of(bench *bench, const char *format,
                                                                 va_list arguments) {
    char *made;
    bench_require(bench, vasprintf(&made, format, arguments) >= 0);
    const char *kept = arena_string(&bench->arena, made, strlen(made));
    free(made);
    if (!kept)
        abort();
    return kept;
}

const char *bench_text(bench *bench, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *made = text_of(bench, format, arguments);
    va_end(arguments);
    return made;
}

json_t *peer_run(bench *bench, const char *program, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    FILE *output = popen(bench_text(bench, "'%s' %s", program, text_of(bench, format, arguments)), "r");
    va_end(arguments);
    json_t *reply = output ? json_loadf(output, 0, NULL) : NULL;
    bench_require(bench, (output && pclose(output) == 0 && reply) ||
                             fail(&bench->error, ERROR_INVALID, "the peer gave no answer"));
    return reply;
}

rigid_problem rigid_problem_read(bench *bench, const char *folder, const char *name) {
    rigid_problem problem = {bench_text(bench, "%s/%s", folder, name)};
    problem.scene = bench_scene(bench, bench_text(bench, "%s.scene.json", problem.files));
    json_t *shape = json_argument(&bench->reader, "robot", bench_text(bench, "%s.robot.json", problem.files));
    json_t *ends = json_argument(&bench->reader, "query", bench_text(bench, "%s.query.json", problem.files));
    char *spelled = shape ? json_dumps(shape, JSON_COMPACT) : NULL;
    robot read;
    bench_require(bench, spelled && ends && read_robot(&bench->reader, shape, &read) &&
                             read_target(&bench->reader, json_field(ends, "start"), problem.scene, &read,
                                         true, &problem.start) &&
                             read_target(&bench->reader, json_field(ends, "goal"), problem.scene, &read,
                                         false, &problem.goal));
    problem.robot = bench_text(bench, "%s", spelled);
    free(spelled);
    json_decref(shape);
    json_decref(ends);
    return problem;
}

recipe rigid_recipe(bench *bench, const rigid_problem *problem, const char *planner, const char *parameters) {
    recipe made = bench_recipe(bench, planner, problem->robot, parameters);
    made.weights = (weights){1, 0.5};
    return made;
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median_of(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_numbers);
    return count == 0 ? NAN : (values[(count - 1) / 2] + values[count / 2]) / 2;
}
