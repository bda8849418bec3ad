/* The searches behind this folder's planners. */
#pragma once

#include "planners/single/search.h"

search_method rrt_search, rrt_connect_search, rrg_search, rrt_star_search, lbt_rrt_search,
    lazy_lbt_rrt_search;
search_method fmt_search, mplb_search;
search_method grid_search, potential_search;
