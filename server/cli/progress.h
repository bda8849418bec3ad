/* A progress bar on standard error. Nothing is drawn unless that is a terminal. */
#pragma once

#include <stdbool.h>

bool progress_is_shown(void);

/* `share` runs from 0 to 1. */
void progress_draw(const char *label, double share);
void progress_clear(void);
