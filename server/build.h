/* One job, from its claim to a stored roadmap. */
#pragma once

#include "server/service.h"
#include "storage/jobs.h"

/* Builds within `budget`, and records how the job ended. One that was cut short stays open, and so does
 * one that ran out of memory while it was `crowded` by other builds: it runs again alone. False only if
 * the store could not record that. `arena` is for small things, and is not on that budget. */
bool build_run(service *service, const job *job, budget *budget, const atomic_bool *crowded, arena *arena,
               error *err);
