#include "geometry/voronoi/pencil.h"

#include "geometry/voronoi/ridge.h"

/* Curvatures: of a disc that is a point, and of one that cannot fit in the grid. */
#define SHARPEST 1e30
#define FLATTEST (0.25 / GRID_LIMIT)

/* A wall displaces another only if its disc is smaller by this share, which is more than rounding. */
#define CLEARLY 1e-14

pencil pencil_of(const voronoi *diagram, uint32_t site) {
    const voronoi_wall *wall = &diagram->walls[site / 2];
    pencil made = {diagram, site, wall, wall_direction(wall)};
    point line = point_sub(wall->b, wall->a);
    if (!site_is_corner(site)) {
        made.last = (double)point_dot(line, line) / point_distance(wall->a, wall->b);
        return made;
    }
    const voronoi_wall *before = &diagram->walls[wall->previous];
    point arriving = point_sub(before->b, before->a);
    vec2 in = wall_direction(before), out = made.axis;
    /* Both terms point along the middle spoke. One fades at blunt corners, and the other at sharp ones. */
    made.axis = vec_unit(vec_sub(vec_sub(in, out), vec_right(vec_add(in, out))));
    made.last = tan(atan2((double)point_cross(line, arriving), (double)point_dot(line, arriving)) / 4);
    made.first = -made.last;
    return made;
}

static vec2 in_frame(const pencil *pencil, point offset, double length) {
    point line = point_sub(pencil->wall->b, pencil->wall->a);
    return site_is_corner(pencil->site)
               ? point_vec(offset)
               : (vec2){(double)point_dot(line, offset) / length, (double)point_cross(line, offset) / length};
}

rival pencil_rival(const pencil *pencil, uint32_t wall) {
    const voronoi_wall *own = pencil->wall, *other = &pencil->diagram->walls[wall];
    double length = point_distance(own->a, own->b);
    bool wedged = (wall == own->previous && !(own->juts & JUTS_AT_A)) ||
                  (wall == own->next && !(own->juts & JUTS_AT_B));
    return (rival){wall,
                   other->juts,
                   in_frame(pencil, point_sub(other->a, own->a), length),
                   in_frame(pencil, point_sub(other->b, own->a), length),
                   vec_unit(in_frame(pencil, point_sub(other->b, other->a), length)),
                   wedged && !site_is_corner(pencil->site)};
}

static inline vec2 spoke_at(const pencil *pencil, double place) {
    if (!site_is_corner(pencil->site))
        return vec_right(vec_scale(pencil->axis, -1));
    return vec_turn(pencil->axis, vec_scale((vec2){1 - place * place, -2 * place}, 1 / (1 + place * place)));
}

/* With the foot at the origin, and the spoke along +y. */
static inline rival seen_from(const pencil *pencil, rival seen, double place) {
    if (site_is_corner(pencil->site)) {
        vec2 spoke = spoke_at(pencil, place), back = {spoke.y, spoke.x};
        seen.a = vec_turn(seen.a, back);
        seen.b = vec_turn(seen.b, back);
        seen.direction = vec_turn(seen.direction, back);
    } else {
        seen.a.x -= place;
        seen.b.x -= place;
    }
    return seen;
}

/* Where rings touch, a corner that juts shares its place with ends that do not, and must win the tie. */
static inline double end_curvature(vec2 end, bool juts) {
    return end.y > 0 ? (juts ? 2 : 2 - 1e-9) * end.y / vec_dot(end, end) : 0;
}

double pencil_curvature(const pencil *pencil, const rival *other, double place) {
    rival seen = seen_from(pencil, *other, place);
    vec2 along = seen.direction;
    double depth = vec_cross(vec_dot(seen.a, seen.a) < vec_dot(seen.b, seen.b) ? seen.a : seen.b, along);
    if (depth <= 0 && seen.wedged)
        return SHARPEST;
    /* The radius r that reaches the line has r = depth + r cos, where cos = along.x is between the normals.
     */
    double versine = along.x > 0 ? along.y * along.y / (1 + along.x) : 1 - along.x;
    double curvature = depth > 0 ? versine / depth : 0;
    if (curvature > 0 && along.y >= curvature * vec_dot(seen.a, along) &&
        along.y <= curvature * vec_dot(seen.b, along))
        return curvature;
    return greater(end_curvature(seen.a, seen.juts & JUTS_AT_A),
                   end_curvature(seen.b, seen.juts & JUTS_AT_B));
}

vec2 pencil_foot(const pencil *pencil, double place) {
    return vec_step(point_vec(pencil->wall->a), pencil->axis, site_is_corner(pencil->site) ? 0 : place);
}

static double radius_of(double curvature) {
    return curvature >= SHARPEST ? 0 : 1 / greater(curvature, FLATTEST);
}

disc pencil_disc(const pencil *pencil, double place, double curvature) {
    double radius = radius_of(curvature);
    return (disc){vec_step(pencil_foot(pencil, place), spoke_at(pencil, place), radius), radius};
}

double pencil_past(const pencil *pencil, const rival *other, double place, double curvature, bool end) {
    rival seen = seen_from(pencil, *other, place);
    return seen.direction.y * radius_of(curvature) - vec_dot(end ? seen.b : seen.a, seen.direction);
}

typedef struct {
    const pencil *pencil;
    const uint32_t *known;
    double place, curvature;
    uint32_t wall;
} shot;

static void try_wall(void *context, uint32_t wall, disc *range) {
    shot *shot = context;
    const pencil *pencil = shot->pencil;
    if (wall == shot->known[0] || wall == shot->known[1] || wall == pencil->site / 2 ||
        (site_is_corner(pencil->site) && wall == pencil->wall->previous))
        return;
    const voronoi_wall *line = &pencil->diagram->walls[wall];
    double reach = range->radius + 1e-3;
    if (segment_gap2(point_vec(line->a), point_vec(line->b), range->center) > reach * reach)
        return;
    rival other = pencil_rival(pencil, wall);
    double curvature = pencil_curvature(pencil, &other, shot->place);
    if (curvature > shot->curvature * (1 + CLEARLY)) {
        shot->curvature = curvature;
        shot->wall = wall;
        *range = pencil_disc(pencil, shot->place, curvature);
    }
}

uint32_t pencil_stop(const pencil *pencil, double place, const uint32_t known[2], double *curvature) {
    shot shot = {pencil, known, place, *curvature, NO_INDEX};
    disc range = pencil_disc(pencil, place, *curvature);
    disc_search(&pencil->diagram->wall_tree, pencil_foot(pencil, place), &range, try_wall, &shot);
    *curvature = shot.curvature;
    return shot.wall;
}
