#include "planners/linkage/posing.h"

#include "geometry/lanes_plane.h"

enum { MOST_ROUNDS = 40 };

/* Joints aim this far into their regions, as a share of the radius, so that rounding leaves them inside. */
#define AIM 0.98

/* Newton's method, as for a swing's loop. Damping by the gap keeps a nearly straight run from whipping round.
 */
bool links_span(vec2 *links, size_t count, vec2 span) {
    double length = 0, weights[MOST_JOINTS];
    for (size_t i = 0; i < count; i++) {
        length += vec_length(links[i]);
        weights[i] = 1 / vec_dot(links[i], links[i]);
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
        vec2 gap = span;
        double xx = 0, xy = 0, yy = 0;
        for (size_t i = 0; i < count; i++) {
            gap = vec_sub(gap, links[i]);
            xx += links[i].y * links[i].y * weights[i];
            xy -= links[i].x * links[i].y * weights[i];
            yy += links[i].x * links[i].x * weights[i];
        }
        double miss = vec_length(gap) / length, damping = miss * (double)count / 2;
        if (miss < 1e-11)
            return true;
        xx += damping;
        yy += damping;
        vec2 pull =
            vec_scale((vec2){yy * gap.x - xy * gap.y, xx * gap.y - xy * gap.x}, 0.5 / (xx * yy - xy * xy));
        for (size_t i = 0; i < count; i++) {
            double t = vec_cross(links[i], pull) * weights[i];
            links[i] = vec_turn(links[i], vec_scale((vec2){1 - t * t, 2 * t}, 1 / (1 + t * t)));
        }
    }
    return false;
}

LANES_INLINE bool point_links_lanes(const linkage *linkage, const lanes *headings, vec2 *links) {
    for (size_t first = 0; first < linkage->link_count; first += LANES) {
        lanes2 unit = lanes2_heading(headings[first / LANES]);
        for (size_t i = first; i < first + LANES && i < linkage->link_count; i++) {
            vec2 own = {unit.x[i - first], unit.y[i - first]};
            links[i] = vec_scale(own, linkage->links[i] * (1.5 - 0.5 * vec_dot(own, own)));
        }
    }
    return !linkage->closed || links_span(links, linkage->link_count, (vec2){0, 0});
}

LANES_KERNEL(bool, point_links, (const linkage *linkage, const lanes *headings, vec2 *links),
             (linkage, headings, links))

void links_draw(const linkage *linkage, double bend, rng *rng, vec2 *links) {
    lanes headings[MOST_JOINTS / LANES];
    headings[(linkage->link_count - 1) / LANES] = lanes_of(0);
    for (int tries = 0; tries < 4; tries++) {
        double round = linkage->closed ? (rng_below(rng, 2) ? M_PI : -M_PI) / linkage->length : 0;
        double heading = rng_between(rng, -M_PI, M_PI);
        for (size_t i = 0; i < linkage->link_count; i++) {
            ((float *)headings)[i] = (float)(heading + round * linkage->links[i]);
            heading += 2 * round * linkage->links[i] + rng_between(rng, -bend, bend);
        }
        if (point_links(linkage, headings, links))
            return;
    }
}

/* A joint that must be somewhere, and the links from it to the next such. */
typedef struct {
    size_t joint, link_count;
    vec2 at;
    double least, most; /* that those links can span */
} pin;

/* A run may pass the end of a loop. */
static size_t run_link(const linkage *linkage, const pin *pin, size_t index) {
    size_t link = pin->joint + index;
    return link < linkage->link_count ? link : link - linkage->link_count;
}

static vec2 confine(const linkage *linkage, const target *goal, size_t joint, vec2 at) {
    for (const joint_region *region = goal->regions; region < goal->regions + goal->region_count; region++) {
        double away = region->joint == joint ? vec_distance(at, region->center) : 0;
        if (away > AIM * region->radius)
            at = vec_lerp(region->center, at, AIM * region->radius / away);
    }
    return linkage->anchored && joint == linkage->anchor ? linkage->anchor_at : at;
}

static void measure_run(const linkage *linkage, pin *pin, size_t next) {
    double longest = 0;
    pin->link_count = next > pin->joint ? next - pin->joint : next + linkage->link_count - pin->joint;
    for (size_t i = 0; i < pin->link_count; i++) {
        double length = linkage->links[run_link(linkage, pin, i)];
        pin->most += length;
        longest = greater(longest, length);
    }
    pin->least = greater(0, 2 * longest - pin->most);
    double spare = 0.005 * (pin->most - pin->least);
    pin->least += spare;
    pin->most -= spare;
}

static size_t find_pins(const linkage *linkage, const target *goal, rng *scatter, const double *joints,
                        pin *pins) {
    const joint_region *wanted[MOST_JOINTS] = {0};
    for (size_t i = 0; i < goal->region_count; i++)
        wanted[goal->regions[i].joint] = &goal->regions[i];
    size_t count = 0;
    for (size_t joint = 0; joint < linkage_joint_count(linkage); joint++) {
        vec2 at = joint_at(joints, joint);
        if (wanted[joint] && scatter)
            at = vec_step(wanted[joint]->center, vec_heading(rng_between(scatter, -M_PI, M_PI)),
                          wanted[joint]->radius * sqrt(rng_between(scatter, 0, 1)));
        if (wanted[joint] || (linkage->anchored && joint == linkage->anchor))
            pins[count++] = (pin){joint, .at = confine(linkage, goal, joint, at)};
    }
    for (size_t i = 0; count > 1 && i + !linkage->closed < count; i++)
        measure_run(linkage, &pins[i], pins[ring_next(i, count)].joint);
    return count;
}

/* Moves the pins within their regions until the links between them can span them, or nearly. */
static void settle_pins(const linkage *linkage, const target *goal, pin *pins, size_t count) {
    bool moved = true;
    for (int round = 0; moved && round < MOST_ROUNDS; round++) {
        moved = false;
        for (size_t i = 0; i < count; i++) {
            pin *own = &pins[i], *next = &pins[ring_next(i, count)];
            vec2 before = own->at, span = vec_sub(next->at, own->at);
            double length = vec_length(span);
            double excess = own->link_count ? length - clamped(length, own->least, own->most) : 0;
            own->at = confine(linkage, goal, own->joint, vec_step(own->at, vec_unit(span), excess / 2));
            next->at = confine(linkage, goal, next->joint, vec_step(next->at, vec_unit(span), -excess / 2));
            moved |= excess != 0 || !vec_equal(before, own->at);
        }
    }
}

/* Turns the run as a whole to face the span, and then bends it. A straight run needs a kink to start from. */
static void span_run(const linkage *linkage, const pin *pin, vec2 span, rng *rng, vec2 *links) {
    vec2 run[MOST_JOINTS], sum = {0, 0};
    for (size_t i = 0; i < pin->link_count; i++)
        sum = vec_add(sum, run[i] = links[run_link(linkage, pin, i)]);
    vec2 turn = vec_unit((vec2){vec_dot(sum, span), vec_cross(sum, span)});
    double kink = vec_length(sum) > pin->most && pin->link_count > 1 ? 0.2 : 0;
    for (size_t i = 0; i < pin->link_count; i++)
        run[i] =
            vec_turn(run[i], kink > 0 ? vec_turn(turn, vec_heading(rng_between(rng, -kink, kink))) : turn);
    if (pin->link_count > 1)
        links_span(run, pin->link_count, span);
    for (size_t i = 0; i < pin->link_count; i++)
        links[run_link(linkage, pin, i)] = run[i];
}

/* The links beyond the outermost pins are dragged: each points at where its far joint was. */
static void drag_ends(const linkage *linkage, const pin *first, const pin *last, const double *joints,
                      vec2 *links) {
    vec2 at = first->at;
    for (size_t i = first->joint; i-- > 0; at = vec_sub(at, links[i]))
        links[i] = vec_scale(vec_unit(vec_sub(at, joint_at(joints, i))), linkage->links[i]);
    at = last->at;
    for (size_t i = last->joint; i < linkage->link_count; at = vec_add(at, links[i++]))
        links[i] = vec_scale(vec_unit(vec_sub(joint_at(joints, i + 1), at)), linkage->links[i]);
}

bool linkage_reach(const linkage *linkage, const target *goal, bool scatter, rng *rng, double *joints) {
    pin pins[MOST_JOINTS];
    vec2 links[MOST_JOINTS];
    size_t count = find_pins(linkage, goal, scatter ? rng : NULL, joints, pins);
    if (count == 0)
        return true;
    settle_pins(linkage, goal, pins, count);
    for (size_t i = 0; i < linkage->link_count; i++)
        links[i] = vec_scale(vec_unit(link_vector(linkage, joints, i)), linkage->links[i]);
    for (size_t i = 0; i < count; i++)
        span_run(linkage, &pins[i], vec_sub(pins[ring_next(i, count)].at, pins[i].at), rng, links);
    if (!linkage->closed && !scatter)
        drag_ends(linkage, &pins[0], &pins[count - 1], joints, links);
    if (linkage->closed && !links_span(links, linkage->link_count, (vec2){0, 0}))
        return false;
    linkage_lay(linkage, links, linkage->anchored ? linkage->anchor : pins[0].joint,
                linkage->anchored ? linkage->anchor_at : pins[0].at, joints);
    return true;
}
