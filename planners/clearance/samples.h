/* The samples on the borders of cells, spaced by cost, and placed when the search first needs them.
 *
 * Moving a path's crossings of the borders to samples s apart adds about s^2 / 8w to a cell of width w, and
 * never more than 0.4 w, for heights are multiples of a power of two and a path can stay level. So the
 * spacing follows the width of the cells, and the square root of epsilon. */
#pragma once

#include "planners/clearance/bounds.h"

/* The widths that the spacing follows. A cell is never sampled as if it were narrower or wider. */
#define NARROWEST 0.2
#define WIDEST 0.5

/* A way past several sites. On the level its width is angle + length / clearance. */
typedef struct {
    float angle, length;
} headway;

typedef struct {
    double height, clearance;
    double share;    /* on a ridge */
    double along[2]; /* on a ridge, in the row's cell and in its twin */
    double cost;     /* of the best way to it so far */
    double ahead;    /* no more than the width from it to the goal */
    double width;    /* on a ridge, from the first sample of the row */
    uint32_t row;
    uint32_t parent, via; /* the sample before on that way, and the cell between them or NO_INDEX */
    float descent;        /* the share of that way's cost, of late, that went into losing height */
    bool done;
    bool is_short;   /* whether it came from its parent in short steps */
    headway headway; /* of those */
} sample;

typedef enum {
    ROW_SPOKE, /* at the start of its cell, upwards, without the vertex */
    ROW_STEM,  /* upwards from an end, without the ridge */
    ROW_RIDGE, /* in the direction of its cell, which is the lower of the twins */
} row_kind;

typedef struct {
    row_kind kind;
    uint32_t cell, first, count;
    double spacing;    /* of a spoke or a stem: in height */
    double along;      /* of a stem, in its cell */
    uint32_t above[2]; /* of a ridge: the samples at the top of the two stems, or NO_INDEX */
    bool open[2];      /* of a ridge: whether its first and its last sample are vertices */
} row;

enum { START_STEM, GOAL_STEM };

typedef struct {
    const crossing *crossing;
    bounds bounds;
    double fineness; /* the spacing, as a share of the width */
    double widest;   /* spacing */
    double longest;  /* the cost of a link that is made of short steps */
    ARRAY(sample) samples;
    ARRAY(row) rows;           /* the two stems first */
    uint32_t *spokes, *ridges; /* for each cell, its row or 0 */
} sampling;

bool sampling_open(sampling *sampling, const crossing *crossing, double epsilon);

/* These give a row, or NO_INDEX if memory ran out. They may move the samples and the rows. */
uint32_t sampling_spoke(sampling *sampling, uint32_t cell);
uint32_t sampling_ridge(sampling *sampling, uint32_t cell);

/* Where the sample is. */
vec2 sampling_position(const sampling *sampling, uint32_t index);

/* For a row's maker. */
double spoke_spacing(const sampling *sampling, uint32_t cell);
