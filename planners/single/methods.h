/* The searches behind this folder's planners. */
#pragma once

#include "planners/single/search.h"

search_method rrt_search, rrt_connect_search;
