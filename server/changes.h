/* Changes to scenes and robots: the store, the cache and the roadmaps that follow, in one transaction. */
#pragma once

#include "api/options.h"
#include "api/recipe_json.h"
#include "server/service.h"

typedef struct {
    const char *name;
    const char *if_match; /* the header's value, or NULL */
    span body;
    const options *options;
} scene_change;

typedef struct {
    text *summary;
    int64_t revision;
    bool created;
} scene_receipt;

/* Each uses the reader's arena for scratch, and sets its error. */
bool change_scene(service *service, reader *reader, const scene_change *change, scene_receipt *receipt);
bool remove_scene(service *service, reader *reader, const char *name, const char *if_match);

bool change_robot(service *service, reader *reader, const char *name, const robot *robot, bool *created);
bool remove_robot(service *service, reader *reader, const char *name);
