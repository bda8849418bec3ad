/* Time. Monotonic and in nanoseconds, unless said otherwise. */
#pragma once

#include <stdint.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)

static inline int64_t clock_read(clockid_t which) {
    struct timespec time;
    clock_gettime(which, &time);
    return time.tv_sec * SECOND + time.tv_nsec;
}

static inline int64_t clock_now(void) {
    return clock_read(CLOCK_MONOTONIC);
}

/* Milliseconds since 1970, for times that must mean the same after a restart. */
static inline int64_t clock_date(void) {
    return clock_read(CLOCK_REALTIME) / MILLISECOND;
}
