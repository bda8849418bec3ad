/* What users have stored: scenes and robots, as JSON text. All within a transaction. */
#pragma once

#include "storage/store.h"

typedef struct {
    int64_t revision; /* 0 if there is no such scene */
    uint64_t content, geometry;
} scene_stamp;

typedef struct {
    const char *name;
    span text;
} document;

typedef ARRAY(document) document_array;

scene_stamp store_scene_stamp(store *store, const char *name);

/* The bytes of a document are NULL if there is none. */
span store_scene_document(store *store, const char *name, arena *arena);
void store_put_scene(store *store, const char *name, scene_stamp stamp, span summary, span document);

/* With all that belongs to it. False if there was none. */
bool store_delete_scene(store *store, const char *name);

/* In order of name, here and below. */
document_array store_scene_summaries(store *store, arena *arena);

span store_robot(store *store, const char *name, arena *arena);
void store_put_robot(store *store, const char *name, span document);
bool store_delete_robot(store *store, const char *name);
document_array store_robots(store *store, arena *arena);
