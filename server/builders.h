/* The threads that build roadmaps, at low priority. The store's open jobs are their queue. */
#pragma once

#include "server/service.h"

/* NULL with the error set. */
builders *builders_make(service *service, error *err);
bool builders_start(builders *builders, error *err);

/* Abandons the builds under way, whose jobs stay open, and waits for the threads. */
void builders_stop(builders *builders);
void builders_free(builders *builders);

/* Within a transaction: stops the builds whose jobs have ended, and has idle threads look for new ones. */
void builders_review(builders *builders);

/* Tells that a query waits for the job. It is then taken first, and other builds give way to it. */
void builders_hurry(builders *builders, int64_t job);

/* From 0 to 1. */
double builders_progress(builders *builders, int64_t job);
