#include "server/cli/progress.h"

#include "geometry/vec.h"

#include <stdio.h>
#include <unistd.h>

bool progress_is_shown(void) {
    return isatty(STDERR_FILENO);
}

void progress_draw(const char *label, double share) {
    static const char full[] = "##############################";
    const int width = sizeof full - 1;
    share = clamped(share, 0, 1);
    if (progress_is_shown())
        fprintf(stderr, "\r%s [%-*.*s] %3.0f%%\033[K", label, width, (int)(share * width), full, 100 * share);
}

void progress_clear(void) {
    if (progress_is_shown())
        fputs("\r\033[K", stderr);
}
