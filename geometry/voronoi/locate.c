/* Where points lie in the diagram. */
#include "geometry/voronoi/ridge.h"

enum { HALVINGS = 50 };

vec2 voronoi_foot(const voronoi *diagram, uint32_t site, vec2 p) {
    const voronoi_wall *wall = &diagram->walls[site / 2];
    vec2 a = point_vec(wall->a), line = point_vec(point_sub(wall->b, wall->a));
    return site_is_corner(site) ? a : vec_step(a, line, vec_dot(vec_sub(p, a), line) / vec_dot(line, line));
}

double voronoi_along(const voronoi *diagram, uint32_t cell, vec2 p) {
    uint32_t site = diagram->cells[cell].site;
    const voronoi_wall *wall = &diagram->walls[site / 2];
    vec2 start = diagram->vertices[diagram->cells[cell].vertex].center;
    if (!site_is_corner(site))
        return vec_dot(vec_sub(p, start), wall_direction(wall));
    vec2 first = vec_sub(start, point_vec(wall->a)), spoke = vec_sub(p, point_vec(wall->a));
    return atan2(vec_cross(spoke, first), vec_dot(spoke, first));
}

typedef struct {
    const voronoi *diagram;
    uint32_t wall;
} wall_search;

static void try_wall(void *context, uint32_t item, disc *range) {
    wall_search *search = context;
    const voronoi_wall *wall = &search->diagram->walls[item];
    double distance = sqrt(segment_gap2(point_vec(wall->a), point_vec(wall->b), range->center));
    if (distance < range->radius) {
        range->radius = distance;
        search->wall = item;
    }
}

static uint32_t nearest_site(const voronoi *diagram, vec2 p, double *distance) {
    wall_search search = {diagram, 0};
    disc range = {p, INFINITY};
    disc_search(&diagram->wall_tree, p, &range, try_wall, &search);
    const voronoi_wall *wall = &diagram->walls[search.wall];
    vec2 a = point_vec(wall->a), b = point_vec(wall->b);
    double share = segment_share(a, b, p);
    *distance = range.radius;
    if (share == 0 && wall->juts & JUTS_AT_A)
        return 2 * search.wall;
    if (share == 1 && wall->juts & JUTS_AT_B)
        return 2 * wall->next;
    const voronoi_wall *beside = share == 0   ? &diagram->walls[wall->previous]
                                 : share == 1 ? &diagram->walls[wall->next]
                                              : wall;
    if (vec_side(a, b, p) < 0 || vec_side(point_vec(beside->a), point_vec(beside->b), p) < 0)
        *distance = -range.radius;
    return 2 * search.wall + 1;
}

/* A site whose region is too thin to have a cell yields to the next one. */
static uint32_t cell_at(const voronoi *diagram, uint32_t site, vec2 p) {
    for (uint32_t first = site; diagram->first_cell[site] == diagram->first_cell[site + 1];) {
        site = site_is_corner(site) ? site + 1 : 2 * diagram->walls[site / 2].next;
        if (site == first)
            return NO_INDEX;
    }
    uint32_t low = diagram->first_cell[site], high = diagram->first_cell[site + 1];
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(voronoi_along(diagram, middle, p) >= 0 ? &low : &high) = middle;
    }
    return low;
}

bool voronoi_locate(const voronoi *diagram, vec2 p, voronoi_place *place) {
    if (diagram->cell_count == 0)
        return false;
    place->cell = cell_at(diagram, nearest_site(diagram, p, &place->distance), p);
    if (place->cell == NO_INDEX)
        return false;
    uint32_t site = diagram->cells[place->cell].site;
    const voronoi_wall *wall = &diagram->walls[site / 2];
    vec2 spoke = site_is_corner(site) ? vec_sub(p, point_vec(wall->a))
                                      : vec_right(vec_scale(wall_direction(wall), -1));
    ridge ridge = ridge_of(diagram, place->cell);
    double shares[] = {0, 1};
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (shares[0] + shares[1]) / 2;
        shares[vec_cross(vec_sub(ridge_at(&ridge, middle).center, p), spoke) > 0] = middle;
    }
    /* Under a ridge that is almost a spoke itself, rounding could put the top below the point. */
    disc top = ridge_at(&ridge, shares[0]);
    double level = ridge_share_at(&ridge, place->distance);
    bool misplaced = top.radius < place->distance &&
                     vec_distance(ridge_at(&ridge, level).center, p) < vec_distance(top.center, p);
    place->share = misplaced ? level : shares[0];
    return true;
}
