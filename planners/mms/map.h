/* The roadmap: an atlas for the footprint, or for each member of the team as if it were alone. */
#pragma once

#include "planners/mms/way.h"
#include "planners/planner.h"

enum { MMS_LAYERS, MMS_SEGMENTS, MMS_SEED };

typedef struct {
    uint32_t count;
    atlas atlases[2];
} mms_map;

/* Refinement gives up when its layers have this many triangles, which bounds its memory. */
#define MOST_TRIANGLES 4000000

bool mms_build(void *map, const scene *scene, const recipe *recipe, roadmap_counts *counts, arena *arena);

/* A vertex for each cell, at its heart, and an edge for the cheapest bridge between two cells. A member's
 * atlas says nothing of the other member, so its vertices give its own pose for both. */
bool mms_view_graph(const void *map, const recipe *recipe, graph_view *view, arena *arena);

/* The exploring phase, and a first connecting phase. */
bool survey_begin(survey *survey, uint32_t layers);

/* One member's trip as if it were alone, and the atlas that it was found in. */
typedef struct {
    plan_status status;
    survey survey;
    atlas_way way;
} solo;

/* Misses the query's overlay. */
bool solo_plan(const query *query, size_t member, pose start, spot goal, effort *effort, solo *result);

/* Leads a way round the query's overlay, within small windows where it is blocked. Leaves it as it was unless
 * that works everywhere. */
bool solo_mend(const query *query, solo *found, bool *mended);

/* Whether a disc inside the robot cannot get from the start to the goal. Then the robot cannot either. */
bool survey_proves_no_path(const survey *survey, pose start, spot goal, bool *proved);

/* Sets the status, and the configurations of a path that is found. */
bool pair_plan(const query *query, const double *start, const target *goal, effort *effort, plan *result);
