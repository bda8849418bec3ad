/* Which roadmaps each scene has, how to build them again, and who asked. All within a transaction. */
#pragma once

#include "storage/store.h"

/* A scene's claim on a roadmap. Its state is its job's. */
typedef struct {
    const char *scene;
    uint64_t id;
    int64_t job; /* 0 if there is no such claim */
    bool reused; /* whether its job had nothing to build */
    const char *planner;
    span params, robot, weights; /* JSON */
} claim;

typedef struct {
    const char *robot_name; /* empty for a robot that was spelled out */
    bool automatic;         /* whether it left the planner to us */
    bool ahead;             /* whether it asked for the build, and not only for a path */
    int64_t used;           /* the date of its last query, or thereabouts; 0 for now */
} claim_user;

typedef struct {
    claim claim;
    claim_user user;
} claim_use;

typedef ARRAY(claim) claim_array;
typedef ARRAY(claim_use) claim_use_array;

claim store_claim(store *store, const char *scene, uint64_t id, arena *arena);

/* In the order that their jobs were accepted. */
claim_array store_scene_claims(store *store, const char *scene, arena *arena);
claim_array store_claims_on(store *store, uint64_t id, arena *arena);

/* Adds the claim, or gives the one that exists this job and `reused`. */
void store_put_claim(store *store, const claim *claim);

bool store_delete_claim(store *store, const char *scene, uint64_t id);

/* Writes nothing if the user is known already. */
void store_add_user(store *store, const char *scene, uint64_t id, claim_user user);

/* These two remove users, and give them back so that they can be added again to other claims.
 * Stored robots come first. */
claim_use_array store_take_scene_users(store *store, const char *scene, arena *arena);
claim_use_array store_take_robot_users(store *store, const char *robot_name, arena *arena);

void store_note_use(store *store, const char *scene, uint64_t id, int64_t date);

/* Removes the users that did not build ahead, of the roadmaps that nobody has used since the date. */
claim_use_array store_take_unused(store *store, int64_t date, arena *arena);

/* Of the users that were spelled out in a query, removes all but those of the scene that were used last.
 * Those whose job is open and those whose job has ended are counted apart. */
void store_limit_casual_users(store *store, const char *scene, bool open, int64_t most);

/* Deletes the claims that have no user. */
void store_sweep_claims(store *store);
