/* The homotopy-augmented visibility graph, worked out ahead of the queries. A vertex is one of the robot's
 * corners in one of the lifts that hold it, such that the cable gets there. An edge is an arc of the corner
 * graph between two vertices: a cable's length is convex along a straight run, so it holds all the way. */
#pragma once

#include "geometry/lifts.h"
#include "planners/tether/range.h"

typedef struct {
    lift_tree tree;
    uint32_t vertex_count, link_count;
    uint32_t *first_vertex, *first_link; /* for each corner, and one more */
    uint32_t *vertex_lifts;              /* a corner's are in rising order */
    uint32_t
        *links; /* for each vertex and each arc of its corner, the vertex that it leads to, or NO_INDEX */
} class_graph;

/* The planner's roadmap. */
typedef struct {
    tether_range range;
    class_graph classes;
} tether_map;

/* Without one, each query works out the part that it needs. */
static inline bool classes_are_stored(const class_graph *classes) {
    return classes->tree.all.count > 0;
}

/* Leaves the graph all zeros if it would take more than `most_bytes`. */
bool classes_build(tether_map *map, size_t most_bytes, roadmap_counts *counts, arena *arena);

void classes_archive(archive *archive, tether_map *map);

/* If the graph is not stored, this shows the corner graph that it unfolds from. */
bool classes_view(const tether_map *map, graph_view *view, arena *arena);

/* The rest is for a graph that is stored. NO_INDEX if it has no such vertex. */
uint32_t classes_vertex(const class_graph *classes, uint32_t corner, uint32_t lift);

static inline uint32_t corner_degree(const corner_graph *graph, uint32_t corner) {
    return graph->first_arc[2 * (size_t)corner + 2] - graph->first_arc[2 * (size_t)corner];
}

/* The link of one of a corner's vertices for one of its arcs. That of the next arc follows it. */
static inline uint32_t *classes_link(const class_graph *classes, const corner_graph *graph, uint32_t corner,
                                     uint32_t vertex, uint32_t arc) {
    size_t row = (size_t)(vertex - classes->first_vertex[corner]) * corner_degree(graph, corner);
    return &classes->links[classes->first_link[corner] + row + (arc - graph->first_arc[2 * (size_t)corner])];
}
