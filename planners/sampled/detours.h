/* Whether a growing graph already joins two vertices nearly as cheaply as an edge between them would. */
#pragma once

#include "base/heap.h"
#include "planners/sampled/graph.h"

typedef ARRAY(arc) arc_array;

/* The arcs that leave each vertex, and those that arrive, turned round. Undirected, the two are one. */
typedef struct {
    arc_array *leaving, *arriving;
} growing_graph;

bool growing_graph_make(growing_graph *graph, size_t vertex_count, bool directed, arena *arena);
bool growing_graph_add(growing_graph *graph, edge added, arena *arena);

/* Dijkstra's search from one vertex, taken up again for each question. One thread uses it at a time. */
typedef struct {
    const arc_array *arcs;
    float *costs; /* of each vertex; infinite where untouched */
    index_array touched;
    heap open;
    size_t settled;
    arena memory;
} detour_search;

/* End it with arena_free on its memory, even if this fails. */
bool detour_search_make(detour_search *search, size_t vertex_count, budget *budget);

/* Starts afresh, along `arcs`. */
bool detour_search_start(detour_search *search, const arc_array *arcs, uint32_t from);

/* Tells it of a way to the vertex that the graph does not have yet. */
bool detour_search_reach(detour_search *search, uint32_t vertex, float cost);

/* Whether it finds a way within the cost. It gives up after some thousands of vertices, which only a
 * stretch far above the usual reaches; the edge is then kept, and the bound holds all the same. */
bool detour_exists(detour_search *search, uint32_t to, double cost);
