/* A weighted graph as flat arrays, and the lists of edges that it is made from. */
#pragma once

#include "base/archive.h"
#include "base/array.h"

typedef struct {
    uint32_t from, to;
    float cost;
} edge;

typedef ARRAY(edge) edge_array;

/* Edges in the runs that parallel work leaves them in. */
typedef ARRAY(edge_array) edge_runs;

typedef struct {
    uint32_t to;
    float cost;
} arc;

typedef struct {
    uint32_t vertex_count, directed;
    uint64_t arc_count;  /* twice the edges, unless it is directed */
    uint32_t *first_arc; /* of each vertex, and then the count */
    arc *arcs;
} graph;

/* `number_of` renumbers the vertices, and may be NULL. */
bool graph_make(graph *result, size_t vertex_count, bool directed, edge_runs runs, const uint32_t *number_of,
                arena *arena);

void graph_archive(archive *archive, graph *graph);
