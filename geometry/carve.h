/* Cuts the plane along segments, and outlines the faces that a test accepts. Union, difference and
 * repair are all this, with different tests. */
#pragma once

#include "geometry/snap.h"

/* A face is tested at one point, at least this many units from its sides. A face too thin to have one
 * is not accepted, and neither is the face that surrounds all the rest. */
enum { CARVE_THINNEST = 6 };

typedef bool face_test(void *context, vec2 inside);

/* Rings with the accepted faces on their left. They touch at most at points, and no ring runs straight
 * on through a point of its own. Each wall starts where the one before it ended, or starts a ring. */
typedef struct {
    segment_array walls;
    index_array ring_ends; /* one past each ring's last wall */
} outline;

bool carve(const segment *segments, size_t count, face_test *accepts, void *context, outline *result,
           arena *arena);
