/* A warehouse and its robots, for a first try. */
#pragma once

#include "base/text.h"

#define DEMO_SCENE "warehouse"

/* In the scene's JSON form. */
void write_demo_scene(text *out);

typedef struct {
    const char *name, *document;
} demo_robot;

/* Ends with one that has no name. */
extern const demo_robot demo_robots[];
