#include "api/records.h"

#include "api/problem.h"
#include "api/recipe_json.h"

#include <inttypes.h>
#include <stdio.h>

void write_job_id(text *out, const char *key, int64_t id) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, id);
    write_string_field(out, key, digits);
}

static void write_roadmap_id(text *out, const char *key, uint64_t id) {
    char digits[ROADMAP_ID_ROOM];
    roadmap_id_print(id, digits);
    write_string_field(out, key, digits);
}

static void write_job_error(text *out, const job *job) {
    error failure;
    error_set(&failure, ERROR_BUILD_FAILED, "%s", job->error);
    write_key(out, "error");
    if (job->state == JOB_FAILED)
        write_problem(out, &failure);
    else
        write_string(out, NULL);
}

void write_roadmap_record(text *out, const roadmap_record *record) {
    write_open(out, '{');
    write_roadmap_id(out, "id", record->claim.id);
    write_string_field(out, "planner", record->claim.planner);
    write_key(out, "params");
    write_json(out, record->claim.params);
    write_key(out, "robot");
    write_json(out, record->claim.robot);
    write_key(out, "weights");
    write_json(out, record->claim.weights);
    write_string_field(out, "state", job_state_names[record->job.state]);
    write_job_id(out, "job", record->job.id);
    write_number_field(out, "scene_revision", (double)record->scene_revision);
    write_number_field(out, "vertices", (double)record->facts.vertices);
    write_number_field(out, "edges", (double)record->facts.edges);
    write_number_field(out, "bytes", (double)record->facts.size);
    write_number_field(out, "build_ms", round(record->facts.build_ms * 100) / 100);
    write_number_field(out, "motion_checks", (double)record->facts.motion_checks);
    write_flag_field(out, "reused", record->claim.reused);
    write_job_error(out, &record->job);
    write_close(out, '}');
}

void write_job(text *out, const job *job, double progress) {
    write_open(out, '{');
    write_job_id(out, "id", job->id);
    write_string_field(out, "scene", job->scene);
    write_roadmap_id(out, "roadmap", job->roadmap);
    write_string_field(out, "state", job_state_names[job->state]);
    write_number_field(out, "progress",
                       job->state == JOB_READY      ? 1
                       : job->state == JOB_BUILDING ? round(progress * 1000) / 1000
                                                    : 0);
    write_job_error(out, job);
    write_close(out, '}');
}
