#include "geometry/lanes.h"

#include <stdlib.h>

bool lanes_are_wide;

__attribute__((constructor)) static void choose_lanes(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    lanes_are_wide = __builtin_cpu_supports("avx2") && !getenv("CAIRN_PORTABLE");
#endif
}
