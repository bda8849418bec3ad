/* Drawing the base configurations. Uniform ones are all crumpled, and so far apart that the swings between
 * them fit through nothing. These are a smooth curve with a zigzag on it: few numbers describe them, so they
 * lie close together, and they range from straight or coiled to folded up like a fan. */
#include "base/sort.h"
#include "planners/linkage/posing.h"
#include "planners/linkage/stance.h"
#include "planners/tiling/map.h"

enum { BEND_KNOTS = 4, FOLD_KNOTS = 2, TRIES_A_SHAPE = 200 };

/* Straight lines between evenly spaced knots, from 0 to 1. */
static double between_knots(const double *knots, size_t count, double share) {
    double place = share * (double)(count - 1);
    size_t before = (size_t)place;
    return before + 1 >= count
               ? knots[count - 1]
               : knots[before] + (place - (double)before) * (knots[before + 1] - knots[before]);
}

/* The bend at each joint and the angle of the zigzag, at a few knots along a run of links. */
typedef struct {
    double bends[BEND_KNOTS + 1], folds[FOLD_KNOTS + 1];
    size_t bend_count, fold_count;
} profile;

/* In radians: a whole run bends by up to about two circles, and a zigzag closes to a fan. */
static profile draw_profile(size_t links, size_t share, rng *rng) {
    profile self = {.bend_count = BEND_KNOTS / share, .fold_count = FOLD_KNOTS / share};
    self.bend_count = (size_t)clamped((double)links - 1, 1, (double)self.bend_count);
    double most_bend = lesser(2.5, 14 / (double)links) * sqrt(rng_between(rng, 0, 1));
    double fold = rng_between(rng, -1.5, 1.5);
    for (size_t i = 0; i < self.bend_count; i++)
        self.bends[i] = rng_between(rng, -most_bend, most_bend);
    for (size_t i = 0; i < self.fold_count; i++)
        self.folds[i] = fold + rng_between(rng, -0.5, 0.5);
    return self;
}

/* A loop bends by one circle in all, and ends as it began. */
static void wrap_profile(profile *self, size_t links) {
    double mean = 0;
    for (size_t i = 0; i < self->bend_count; i++)
        mean += self->bends[i] / (double)self->bend_count;
    for (size_t i = 0; i < self->bend_count; i++)
        self->bends[i] += 2 * M_PI / (double)links - mean;
    self->bends[self->bend_count++] = self->bends[0];
    self->folds[self->fold_count++] = self->folds[0];
}

/* The links from `first` up to `end`, with one part in `share` of the knots. */
static void draw_run(const linkage *linkage, size_t first, size_t end, size_t share, rng *rng, vec2 *links) {
    profile run = draw_profile(end - first, share, rng);
    if (linkage->closed)
        wrap_profile(&run, end - first);
    double heading = rng_between(rng, -M_PI, M_PI), count = (double)(end - first), open = !linkage->closed;
    for (size_t i = first; i < end; i++) {
        double along = (double)(i - first);
        double zigzag = between_knots(run.folds, run.fold_count, along / greater(1, count - open));
        links[i] = vec_scale(vec_heading(heading + (i % 2 ? zigzag : -zigzag)), linkage->links[i]);
        heading += between_knots(run.bends, run.bend_count, along / greater(1, count - 2 * open));
    }
}

/* The two arms of an anchored chain go their own ways, and share the knots between them. */
static bool draw_shape(const linkage *linkage, rng *rng, vec2 *links, double *joints) {
    size_t count = linkage->link_count, split = linkage->closed ? 0 : linkage->anchor;
    size_t share = split > 1 && count - split > 1 ? 2 : 1;
    if (split > 0)
        draw_run(linkage, 0, split, share, rng, links);
    if (split < count)
        draw_run(linkage, split, count, share, rng, links);
    if (linkage->closed && !links_span(links, count, (vec2){0, 0}))
        return false;
    linkage_lay(linkage, links, 0, (vec2){0, 0}, joints);
    return (!linkage->closed || ring_area((chain){(vec2 *)joints, count}) > 0) &&
           !linkage_is_tangled(linkage, joints, 4 * shape_gap(linkage));
}

static void index_shapes(tiling_map *map, const linkage *linkage) {
    double joints[MOST_WIDTH];
    vec2 seen[MOST_JOINTS];
    for (size_t i = 0; i < map_blocks(map); i++)
        map->spreads[i] = lanes_of(INFINITY);
    for (size_t shape = 0; shape < map->count; shape++) {
        linkage_lay(linkage, map->links + shape * map->link_count, 0, (vec2){0, 0}, joints);
        map->spreads[shape / LANES][shape % LANES] = (float)center_joints(linkage, joints, seen);
        for (size_t i = 0; i < map->joint_count; i++) {
            lanes2 *own = &map->joints[shape / LANES * map->joint_count + i];
            own->x[shape % LANES] = (float)seen[i].x;
            own->y[shape % LANES] = (float)seen[i].y;
        }
    }
}

bool shapes_draw(tiling_map *map, const linkage *linkage, size_t count, uint64_t seed, arena *arena) {
    size_t links = map->link_count = linkage->link_count;
    map->joint_count = linkage_joint_count(linkage);
    vec2 *drawn = arena_new(arena, vec2, count * links), seen[MOST_JOINTS];
    keyed *order = arena_new(arena, keyed, count);
    if (!drawn || !order)
        return false;
    rng rng = {seed};
    double joints[MOST_WIDTH];
    for (size_t tries = 0; map->count < count && tries < TRIES_A_SHAPE * count; tries++) {
        if (!budget_ok_every(arena->budget, 256, tries))
            return false;
        if (!draw_shape(linkage, &rng, drawn + map->count * links, joints))
            continue;
        order[map->count] = (keyed){sort_key_of(center_joints(linkage, joints, seen)), (uint32_t)map->count};
        map->count++;
    }
    map->links = arena_new(arena, vec2, map->count * links);
    map->joints = arena_zeroed(arena, lanes2, map_blocks(map) * map->joint_count);
    map->spreads = arena_new(arena, lanes, map_blocks(map));
    if (!map->links || !map->joints || !map->spreads || !sort_keyed(order, map->count, arena))
        return false;
    for (size_t i = 0; i < map->count; i++)
        memcpy(map->links + i * links, drawn + order[i].item * links, links * sizeof(vec2));
    index_shapes(map, linkage);
    return true;
}
