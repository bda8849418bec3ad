/* Tethered robots by brute force, sharing nothing with the planner: GEOS says what sees what, a class is the
 * reduced word of the rays that a curve crosses, and every pair of corner and word is tried. Obstacles must
 * be convex. Each has a ray, up from a point inside it. */
#pragma once

#include "tests/unit/oracle.h"

enum { MOST_RAYS = 24 };

/* Words are numbered, and 0 is the empty one. Letter 2r crosses ray r to the right, and 2r + 1 to the left.
 */
typedef struct {
    uint32_t then[2 * MOST_RAYS]; /* the word with one more letter, or NO_INDEX until that is asked for */
} word_node;

/* A straight run to a corner. */
typedef struct {
    uint32_t to, letter_count;
    uint8_t letters[MOST_RAYS];
    double length;
} sight_line;

typedef ARRAY(sight_line) sight_lines;

typedef struct {
    shortest_paths paths;
    sight_lines *from; /* for each corner */
} sight_graph;

/* A place, and what it sees of the cable's graph. */
typedef struct {
    vec2 at;
    sight_lines lines;
    bool sees_base;
} lookout;

typedef ARRAY(double) number_array;

typedef struct {
    vec2 base;
    double limit;
    ARRAY(vec2) rays;
    ARRAY(word_node) words;
    sight_graph cable, robot;
    lookout *lookouts; /* for each of the robot's corners */
    number_array taut; /* for each word and each of the cable's corners */
} tether_oracle;

/* For the query's base, length and overlay, and a robot that is a point or an upright rectangle. */
tether_oracle tether_oracle_of(const query *query);

uint32_t word_after(tether_oracle *oracle, uint32_t word, vec2 from, vec2 to);
uint32_t word_of(tether_oracle *oracle, uint32_t word, chain line);

/* Exact within the limit, and past the limit otherwise. */
double oracle_taut_length(tether_oracle *oracle, vec2 end, uint32_t word);

/* The length of the shortest path that the cable allows; infinite if there is none. */
double oracle_optimum(tether_oracle *oracle, vec2 start, uint32_t word, vec2 goal);
