/* Planners and their parameters to and from JSON. */
#pragma once

#include "api/robot_json.h"
#include "planners/planner.h"

/* From the fields "planner" and "params" of an object. *automatic tells whether the planner was left to us.
 */
bool read_recipe(reader *reader, const json_t *object, const robot *robot, recipe *recipe, bool *automatic);

/* Every parameter, presets too. */
void write_parameters(text *out, const recipe *recipe);

/* Makes a recipe again from its stored parts. */
bool recipe_from_documents(reader *reader, const char *planner, span robot, span parameters, recipe *recipe);

/* The reply to GET /v1/planners. */
void write_planners(text *out);

enum { ROADMAP_ID_ROOM = 17 };

/* A roadmap's key as users see it. */
void roadmap_id_print(uint64_t key, char id[ROADMAP_ID_ROOM]);
bool roadmap_id_parse(const char *id, uint64_t *key);
