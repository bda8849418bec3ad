/* What the routes that plan and the one that builds ahead have in common: a request, read against its
 * scene, and the roadmap that it needs. */
#pragma once

#include "api/request.h"
#include "server/catalog.h"
#include "server/exchange.h"
#include "server/orders.h"

/* Start from the call and zeros, and end with planning_release. */
typedef struct {
    call *call;
    entry *scene, *closures, *robot, *roadmap;
    request request;
    uint64_t roadmap_id; /* once it has been looked for */
} planning;

bool planning_read(planning *planning, request_kind kind);

static inline const held_scene *planning_scene(const planning *planning) {
    return planning->scene->value;
}

/* Sets `closures`. */
bool planning_find_closures(planning *planning);

/* Sets `roadmap` if the cache has it, and the store knows that this robot uses it. Never blocks. */
void planning_find_roadmap(planning *planning);

/* Orders the roadmap, and sets `roadmap` if it is ready. Only in the slow lane. It is left unset too if
 * the scene or the robot has changed meanwhile. */
bool planning_order_roadmap(planning *planning, roadmap_record *record);

/* Whether the scene or the robot has changed since the request was read. */
bool planning_is_outdated(const planning *planning);

void planning_note_use(const planning *planning);
void planning_release(planning *planning);

/* Ends a handler whose roadmap is not ready: waits for its job until the deadline, or says why not. */
bool call_lacks_roadmap(call *call, const job *job, int64_t deadline);
