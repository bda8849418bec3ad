/* A way through an atlas. */
#pragma once

#include "planners/mms/survey.h"

typedef struct {
    path poses;
    index_array bridges; /* those that it takes */
} atlas_way;

/* The stations must be in one component. Where `any_heading` will do, `to` is a pose of its own whose bridges
 * end at several, and the way ends at one of those. The way is in the effort's memory. */
bool survey_find_way(const survey *survey, station from, station to, bool any_heading, weights weights,
                     atlas_way *way);

/* Samples again, among other obstacles, the manifolds that a way through another atlas took. Both have
 * explored the same headings. */
bool survey_retrace(survey *survey, const atlas *other, const atlas_way *way);
