/* Planners and their parameters to and from JSON. */
#pragma once

#include "api/robot_json.h"
#include "planners/planner.h"

/* From the fields "planner", "params" and "weights" of an object. *automatic tells whether the planner was
 * left to us. */
bool read_recipe(reader *reader, const json_t *object, const robot *robot, recipe *recipe, bool *automatic);

/* Every parameter, presets too. */
void write_parameters(text *out, const recipe *recipe);

/* Those that are not the presets, which follow the robot; none if they do not shape the roadmap. */
void write_weights(text *out, const recipe *recipe);

/* Makes a recipe again from its stored parts. `weights` may be empty. */
bool recipe_from_documents(reader *reader, const char *planner, span robot, span parameters, span weights,
                           recipe *recipe);

/* The reply to GET /v1/planners. */
void write_planners(text *out);

enum { ROADMAP_ID_ROOM = 17 };

/* A roadmap's key as users see it. */
void roadmap_id_print(uint64_t key, char id[ROADMAP_ID_ROOM]);
bool roadmap_id_parse(const char *id, uint64_t *key);
