#include "tests/unit/oracle.h"

static ARRAY(GEOSGeometry *) kept;
static ARRAY(const GEOSPreparedGeometry *) prepared;

void oracle_open(void) {
    fixture_open();
    initGEOS(NULL, NULL);
}

void oracle_close(void) {
    for (size_t i = 0; i < prepared.count; i++)
        GEOSPreparedGeom_destroy(prepared.items[i]);
    for (size_t i = 0; i < kept.count; i++)
        GEOSGeom_destroy(kept.items[i]);
    finishGEOS();
    fixture_close();
}

GEOSGeometry *oracle_keep(GEOSGeometry *geometry) {
    if (!geometry || !array_push(&test_arena, &kept, geometry)) // NOLINT(bugprone-sizeof-expression)
        cr_assert_fail("GEOS failed");
    return geometry;
}

static GEOSCoordSequence *sequence_of(chain line, bool closed) {
    GEOSCoordSequence *sequence = GEOSCoordSeq_create((unsigned)line.count + closed, 2);
    for (unsigned i = 0; i < line.count + closed; i++)
        GEOSCoordSeq_setXY(sequence, i, line.points[i < line.count ? i : 0].x,
                           line.points[i < line.count ? i : 0].y);
    return sequence;
}

GEOSGeometry *oracle_polygon(const chain *rings, size_t count) {
    GEOSGeometry **made = arena_new(&test_arena, GEOSGeometry *, count);
    for (size_t i = 0; i < count; i++)
        made[i] = GEOSGeom_createLinearRing(sequence_of(rings[i], true));
    return oracle_keep(GEOSGeom_createPolygon(made[0], made + 1, (unsigned)count - 1));
}

static GEOSGeometry *less_obstacles(GEOSGeometry *area, const obstacle *obstacles, size_t count) {
    for (const obstacle *obstacle = obstacles; count > 0 && obstacle < obstacles + count; obstacle++) {
        GEOSGeometry *shape =
            obstacle->kind == OBSTACLE_POLYGON ? oracle_polygon(obstacle->lines, obstacle->line_count)
            : obstacle->kind == OBSTACLE_WALL
                ? oracle_keep(GEOSGeom_createLineString(sequence_of(obstacle->lines[0], false)))
                : oracle_keep(GEOSGeom_createPoint(sequence_of(obstacle->lines[0], false)));
        shape = obstacle->radius > 0 ? oracle_keep(GEOSBuffer(shape, obstacle->radius, 64)) : shape;
        area = oracle_keep(GEOSDifference(area, shape));
    }
    return area;
}

GEOSGeometry *oracle_free_space(const scene *scene, const overlay *overlay) {
    const layout *layout = &scene->layout;
    GEOSGeometry *area = less_obstacles(oracle_polygon(&layout->boundary, 1), layout->obstacles.items,
                                        layout->obstacles.count);
    return overlay ? less_obstacles(area, overlay->obstacles, overlay->count) : area;
}

GEOSGeometry *oracle_body(const body *body, pose pose) {
    if (body_is_round(body))
        return oracle_keep(GEOSGeom_createPointFromXY(pose.at.x, pose.at.y));
    chain placed = {arena_new(&test_arena, vec2, body->outline.count), body->outline.count};
    for (size_t i = 0; i < placed.count; i++)
        placed.points[i] = vec_add(pose.at, vec_turn(body->outline.points[i], vec_heading(pose.heading)));
    return oracle_polygon(&placed, 1);
}

double oracle_area(const GEOSGeometry *geometry) {
    double area = NAN;
    GEOSArea(geometry, &area);
    return area;
}

bool oracle_sees(const shortest_paths *paths, vec2 from, vec2 to) {
    GEOSGeometry *line = vec_equal(from, to)
                             ? GEOSGeom_createPointFromXY(from.x, from.y)
                             : GEOSGeom_createLineString(sequence_of((chain){(vec2[]){from, to}, 2}, false));
    bool sees = GEOSPreparedContainsProperly(paths->inside, line) == 1;
    GEOSGeom_destroy(line);
    return sees;
}

static double sight_length(const shortest_paths *paths, vec2 from, vec2 to) {
    return oracle_sees(paths, from, to) ? vec_distance(from, to) : INFINITY;
}

shortest_paths oracle_shortest_paths(const GEOSGeometry *area) {
    /* Corners stand a little further in than the limit of sight, which also closes gaps of no width. */
    const GEOSGeometry *limit =
        oracle_keep(GEOSBufferWithStyle(area, -1e-7, 1, GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE, 50));
    const GEOSGeometry *sealed =
        oracle_keep(GEOSBufferWithStyle(area, -1e-6, 1, GEOSBUF_CAP_FLAT, GEOSBUF_JOIN_MITRE, 50));
    const GEOSGeometry *points = oracle_keep(GEOSGeom_extractUniquePoints(sealed));
    shortest_paths paths = {GEOSPrepare(limit)};
    cr_assert(array_push(&test_arena, &prepared, paths.inside)); // NOLINT(bugprone-sizeof-expression)
    size_t count = (size_t)GEOSGetNumGeometries(points);
    cr_assert(array_reserve(&test_arena, &paths.corners, count));
    for (vec2 *corner = paths.corners.items; paths.corners.count < count; corner++) {
        GEOSGeomGetX(GEOSGetGeometryN(points, (int)paths.corners.count), &corner->x);
        GEOSGeomGetY(GEOSGetGeometryN(points, (int)paths.corners.count++), &corner->y);
    }
    double *between = paths.between = arena_zeroed(&test_arena, double, count *count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            between[i * count + j] = between[j * count + i] =
                sight_length(&paths, paths.corners.items[i], paths.corners.items[j]);
    for (size_t via = 0; via < count; via++)
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < count; j++)
                between[i * count + j] =
                    lesser(between[i * count + j], between[i * count + via] + between[via * count + j]);
    return paths;
}

double oracle_length(const shortest_paths *paths, vec2 from, vec2 to) {
    size_t count = paths->corners.count;
    double best = sight_length(paths, from, to), *to_goal = arena_new(&test_arena, double, count);
    for (size_t j = 0; j < count; j++)
        to_goal[j] = sight_length(paths, paths->corners.items[j], to);
    for (size_t i = 0; i < count; i++) {
        double first = sight_length(paths, from, paths->corners.items[i]);
        for (size_t j = 0; j < count && first < best; j++)
            best = lesser(best, first + paths->between[i * count + j] + to_goal[j]);
    }
    return best;
}
