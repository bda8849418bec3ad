/* Keeps each scene's roadmaps in step with what has been asked of it. All within a transaction of the
 * store, which the caller ends with service_commit. */
#pragma once

#include "api/records.h"
#include "planners/planner.h"
#include "server/service.h"

typedef struct {
    const char *scene;
    const recipe *recipe;
    claim_user user;
    bool retries;        /* whether a build that failed or was cancelled may be started again */
    bool starts_nothing; /* whether it may only use what has been ordered already */
} order;

/* Makes sure that the scene, which must exist, has the roadmap or a job for it. *placed tells whether a
 * job was added. */
roadmap_record orders_place(store *store, const order *order, bool *placed, arena *arena);

roadmap_record orders_record(store *store, claim claim, arena *arena);

/* Call these after the change has been written. A robot that was deleted has no document. */
void orders_follow_scene(service *service, const char *scene, arena *arena);
void orders_follow_robot(service *service, const char *robot_name, span document, arena *arena);

/* Throws a blob away, and queues a build for each scene that thought it ready. False if there was none. */
bool orders_rebuild(store *store, uint64_t id, arena *arena);
