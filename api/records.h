/* Jobs and roadmaps as users see them. */
#pragma once

#include "api/json_write.h"
#include "storage/blobs.h"
#include "storage/claims.h"
#include "storage/jobs.h"

/* All that is known of one of a scene's roadmaps. */
typedef struct {
    claim claim;
    job job;
    blob_facts facts;
    int64_t scene_revision;
} roadmap_record;

void write_roadmap_record(text *out, const roadmap_record *record);

/* `progress` counts only while the job is building. */
void write_job(text *out, const job *job, double progress);

void write_job_id(text *out, const char *key, int64_t id);
