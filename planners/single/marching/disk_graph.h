/* Free samples, and the untested motions between those within a radius of each other. Each round has more
 * samples and a smaller radius. They depend on the seed alone. */
#pragma once

#include "planners/single/search.h"
#include "planners/spaces/cloud.h"

typedef struct {
    const neighbour *items; /* NULL until they are asked for */
    uint32_t count;
    uint32_t far_link; /* the first of those beyond the radius, plus 1 */
} neighbour_list;

typedef struct {
    neighbour to;
    uint32_t next; /* plus 1 */
} far_link;

/* Vertex 0 is the start. */
typedef struct {
    search *search;
    cloud cloud;
    index_array goals;   /* the vertices that meet the goal */
    index_array planted; /* those of them that were put there, and are no samples */

    /* The round's. */
    arena_mark mark;
    double radius;
    neighbour_list *lists; /* for each vertex: arriving, and if the space is directed leaving */
    ARRAY(far_link) far_links;
    neighbour_array found;
} disk_graph;

disk_graph disk_graph_make(search *search);

/* Draws until the search has so many samples. It frees all that the search's arena has given since the last
 * round began. False if the search is over instead. */
bool disk_graph_next_round(disk_graph *graph, size_t samples);

/* Each is found once in a round, when it is first wanted. The vertex is among them. NULL if memory ran out.
 */
const neighbour_list *disk_graph_neighbours(disk_graph *graph, uint32_t vertex, bool arriving);
