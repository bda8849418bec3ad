#include "geometry/solids/sift.h"

/* Many roundings to single precision, as a share of the numbers rounded. */
#define BLUR 4e-6

/* Added to the cosines between axes, so that the cross product of two parallel ones separates nothing. */
#define ASKEW 1e-6F

enum { MOST_DEPTH = 4, MOST_PAIRS_AT_ONCE = 4096 };

/* The orientation is cos(a) q + sin(a) p, where a is half the turn so far and p is q turned by pi. */
LANES_INLINE bool fly_lanes(stretches *when, const flight *flight, vec3 origin) {
    lanes share = (float)when->first + (LANE_NUMBERS + 0.5F) * (float)when->width;
    vec3 from = vec3_sub(flight->from.at, origin);
    when->at[0] = (float)from.x + share * (float)flight->travel.x;
    when->at[1] = (float)from.y + share * (float)flight->travel.y;
    when->at[2] = (float)from.z + share * (float)flight->travel.z;
    quaternion q = flight->from.facing;
    quaternion p = quaternion_product((quaternion){flight->axis.x, flight->axis.y, flight->axis.z, 0}, q);
    lanes angle = share * (float)(flight->turn / 2), c = lanes_cosine(angle), s = lanes_sine(angle);
    lanes x = c * (float)q.x + s * (float)p.x, y = c * (float)q.y + s * (float)p.y;
    lanes z = c * (float)q.z + s * (float)p.z, w = c * (float)q.w + s * (float)p.w;
    when->axes[0][0] = 1 - 2 * (y * y + z * z);
    when->axes[0][1] = 2 * (x * y + z * w);
    when->axes[0][2] = 2 * (x * z - y * w);
    when->axes[1][0] = 2 * (x * y - z * w);
    when->axes[1][1] = 1 - 2 * (x * x + z * z);
    when->axes[1][2] = 2 * (y * z + x * w);
    when->axes[2][0] = 2 * (x * z + y * w);
    when->axes[2][1] = 2 * (y * z - x * w);
    when->axes[2][2] = 1 - 2 * (x * x + y * y);
    return true;
}

LANES_KERNEL(bool, fly, (stretches * when, const flight *flight, vec3 origin), (when, flight, origin))

static void set_lane(lanes vector[3], int lane, vec3 value) {
    vector[0][lane] = (float)value.x;
    vector[1][lane] = (float)value.y;
    vector[2][lane] = (float)value.z;
}

/* Seen from a frame that turns, all that is in it swings too. */
static void fly_beside(stretches *when, const flight *own, const flight *other) {
    for (int lane = 0; lane < LANES; lane++) {
        double share = when->first + (lane + 0.5) * when->width;
        pose3 a = flight_at(own, share), b = flight_at(other, share);
        basis frame = quaternion_basis(b.facing), facing = quaternion_basis(a.facing);
        set_lane(when->at, lane, basis_into(&frame, vec3_sub(a.at, b.at)));
        for (size_t i = 0; i < 3; i++)
            set_lane(when->axes[i], lane, basis_into(&frame, facing.axis[i]));
    }
    double speed = vec3_distance(own->travel, other->travel);
    double apart = vec3_distance(own->from.at, other->from.at) + speed;
    when->spread = lanes_of((float)((speed + apart * other->turn) * when->width / 2));
}

void stretches_make(stretches *when, const mover *robot, const mover *other, double slack, double first,
                    double width) {
    const flight *own = &robot->flight, *others = &other->flight;
    bool alone = other->tree->set.inward.count == 0;
    vec3 drift = vec3_scale(own->travel, alone ? width / LANES / 2 : 0);
    when->first = first;
    when->width = width / LANES;
    when->spread = lanes_of(0);
    when->drift[0] = (float)drift.x;
    when->drift[1] = (float)drift.y;
    when->drift[2] = (float)drift.z;
    when->drift_length = (float)vec3_length(drift);
    when->swing = (float)((own->turn + others->turn) * when->width / 2);
    when->blur =
        (float)(slack + BLUR * (vec3_distance(own->from.at, alone ? other->tree->origin : others->from.at) +
                                vec3_length(own->travel) + vec3_length(others->travel) +
                                robot->tree->nodes.items[0].reach));
    if (alone)
        fly(when, own, other->tree->origin);
    else
        fly_beside(when, own, others);
}

/* One of the robot's boxes in some frame. */
typedef struct {
    lanes center[3], axes[3][3];
} placed_box;

LANES_INLINE lanes mix(const lanes vector[3], const float by[3]) {
    return vector[0] * by[0] + vector[1] * by[1] + vector[2] * by[2];
}

LANES_INLINE void place(placed_box *box, const solid_node *node, const stretches *when) {
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const lanes row[] = {when->axes[0][k], when->axes[1][k], when->axes[2][k]};
        box->center[k] = when->at[k] + mix(row, node->center);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++)
            box->axes[i][k] = node->aligned ? row[i] : mix(row, node->axes[i]);
    }
}

/* A robot's box a in the frame of the other's box b, and what the axes tried so far have shown. */
typedef struct {
    const solid_node *a, *b;
    lanes offset[3], cosine[3][3], size[3][3]; /* size is the cosine's, and a hair more */
    float drift[3], blur;
    lanes margin;    /* in any direction, beside the drift */
    lanes clear;     /* above 0 where an axis separates them through the whole stretch */
    lanes gap;       /* below 0 where, at the middle, they overlap by more than the blur on every axis */
    lanes inside[2]; /* below 0 where a may lie within b, and b within a */
} boxes;

LANES_INLINE void relate(boxes *pair, const placed_box *box, const stretches *when) {
    const solid_node *b = pair->b;
    const lanes offset[] = {box->center[0] - b->center[0], box->center[1] - b->center[1],
                            box->center[2] - b->center[2]};
#pragma GCC unroll 3
    for (int j = 0; j < 3; j++) {
        const float *axis = b->axes[j];
        pair->offset[j] = b->aligned ? offset[j] : mix(offset, axis);
        pair->drift[j] = when->drift[0] * axis[0] + when->drift[1] * axis[1] + when->drift[2] * axis[2];
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            pair->cosine[i][j] = b->aligned ? box->axes[i][j] : mix(box->axes[i], axis);
            pair->size[i][j] = lanes_abs(pair->cosine[i][j]) + ASKEW;
        }
    }
    pair->blur = when->blur + pair->a->blur + b->blur;
    pair->margin = when->spread + (when->swing * pair->a->reach + pair->blur);
    pair->clear = pair->gap = pair->inside[0] = pair->inside[1] = lanes_of(-INFINITY);
}

LANES_INLINE void try_others_faces(boxes *pair) {
#pragma GCC unroll 3
    for (int j = 0; j < 3; j++) {
        lanes own = mix((lanes[]){pair->size[0][j], pair->size[1][j], pair->size[2][j]}, pair->a->half);
        lanes beyond = lanes_abs(pair->offset[j]) - pair->b->half[j], gap = beyond - own;
        pair->clear = lanes_max(pair->clear, gap - pair->margin - fabsf(pair->drift[j]));
        pair->gap = lanes_max(pair->gap, gap + pair->blur);
        pair->inside[0] = lanes_max(pair->inside[0], beyond + own - pair->blur);
    }
}

/* A sphere is as far from the robot's box as its centre is, less its radius. */
LANES_INLINE void try_own_faces(boxes *pair, const stretches *when) {
    lanes square = lanes_of(0);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const lanes *cosine = pair->cosine[i];
        lanes along = pair->offset[0] * cosine[0] + pair->offset[1] * cosine[1] + pair->offset[2] * cosine[2];
        lanes other = pair->b->round ? lanes_of(pair->b->half[0]) : mix(pair->size[i], pair->b->half);
        lanes beyond = lanes_abs(along) - pair->a->half[i], gap = beyond - other;
        pair->clear = lanes_max(pair->clear, gap - pair->margin - lanes_abs(mix(cosine, pair->drift)));
        pair->gap = lanes_max(pair->gap, gap + pair->blur);
        pair->inside[1] = lanes_max(pair->inside[1], beyond + other - pair->blur);
        square += lanes_max(beyond, lanes_of(0)) * lanes_max(beyond, lanes_of(0));
    }
    if (pair->b->round) {
        lanes gap = lanes_sqrt(square) - pair->b->half[0];
        pair->clear = lanes_max(pair->clear, gap - pair->margin - when->drift_length);
        pair->gap = lanes_max(pair->gap, gap + pair->blur);
    }
}

/* The cross product of axis i of a and axis j of b has just two coordinates in b's frame, u and v. */
LANES_INLINE void try_edges(boxes *pair) {
    const float *a = pair->a->half, *b = pair->b->half;
#pragma GCC unroll 9
    for (int both = 0; both < 9; both++) {
        int i = both / 3, j = both % 3, next = (i + 1) % 3, last = (i + 2) % 3, u = (j + 1) % 3,
            v = (j + 2) % 3;
        const lanes *cosine = pair->cosine[i], *size = pair->size[i];
        lanes length = lanes_sqrt(size[u] * size[u] + size[v] * size[v]);
        lanes gap = lanes_abs(pair->offset[v] * cosine[u] - pair->offset[u] * cosine[v]) -
                    (pair->size[last][j] * a[next] + pair->size[next][j] * a[last]) -
                    (size[v] * b[u] + size[u] * b[v]);
        lanes drift = lanes_abs(pair->drift[v] * cosine[u] - pair->drift[u] * cosine[v]);
        pair->clear = lanes_max(pair->clear, gap - pair->margin * length - drift - pair->blur / 4);
        pair->gap = lanes_max(pair->gap, gap + pair->blur * length);
    }
}

LANES_INLINE unsigned not_clear(const boxes *pair) {
    return ~lanes_below(lanes_of(0), pair->clear);
}

/* The lanes in which a hollow piece may hold the other whole, so that overlapping is no collision. */
LANES_INLINE unsigned may_nest(const boxes *pair) {
    return (pair->b->child != NO_INDEX ? lanes_below(pair->inside[0], lanes_of(0)) : 0) |
           (pair->a->child != NO_INDEX ? lanes_below(pair->inside[1], lanes_of(0)) : 0);
}

LANES_INLINE float girth(const solid_node *node) {
    return node->half[0] + node->half[1] + node->half[2];
}

/* Opens the larger box. Where the robot moves farther in a stretch than that is wide, it shortens those. */
LANES_INLINE void descend(sieve *sieve, node_pair item, const boxes *pair, const stretches *when) {
    size_t side =
        pair->a->piece != NO_INDEX || (pair->b->piece == NO_INDEX && girth(pair->b) > girth(pair->a));
    const solid_node *larger = side ? pair->b : pair->a;
    if (!sieve->measures && when->depth < MOST_DEPTH &&
        pair->margin[0] + when->drift_length > girth(pair->a) + girth(pair->b)) {
        sieve->unsettled[sieve->unsettled_count++] = item;
        return;
    }
    for (uint32_t child = 0; child < 2; child++) {
        item.nodes[side] = larger->child + child;
        sieve->stack[sieve->stack_count++] = item;
    }
}

/* For two pieces' boxes. True if they are known to collide. */
LANES_INLINE bool settle(sieve *sieve, node_pair item, boxes *pair, const stretches *when) {
    if (!pair->b->round)
        try_edges(pair);
    item.open &= (uint8_t)not_clear(pair);
    bool exact = pair->a->filled && (pair->b->filled || pair->b->round);
    unsigned overlapping = exact ? item.open & lanes_below(pair->gap, lanes_of(0)) : 0;
    if (overlapping && (overlapping & ~may_nest(pair)))
        return true;
    if (sieve->measures) {
        sieve->live &= ~(unsigned)item.open | 1;
        item.open &= 1;
    }
    item.needs_pieces = !exact || overlapping || when->depth >= MOST_DEPTH || sieve->measures ||
                        (item.open == ALL_LANES && when->depth > 1);
    if (item.open)
        sieve->unsettled[sieve->unsettled_count++] = item;
    return false;
}

LANES_INLINE uint32_t sift_pairs_lanes(sieve *sieve, const stretches *when) {
    placed_box box;
    uint32_t placed = 0;
    place(&box, sieve->nodes[0], when);
    for (int pairs = 0;
         sieve->stack_count > 0 && sieve->unsettled_count < MOST_UNSETTLED && pairs < MOST_PAIRS_AT_ONCE;
         pairs++) {
        node_pair item = sieve->stack[--sieve->stack_count];
        boxes pair;
        pair.a = &sieve->nodes[0][item.nodes[0]];
        pair.b = &sieve->nodes[1][item.nodes[1]];
        if (placed != item.nodes[0])
            place(&box, pair.a, when);
        placed = item.nodes[0];
        relate(&pair, &box, when);
        try_others_faces(&pair);
        if (!(item.open & sieve->live & not_clear(&pair)))
            continue;
        try_own_faces(&pair, when);
        item.open &= (uint8_t)(sieve->live & not_clear(&pair));
        if (!item.open)
            continue;
        if (pair.a->piece == NO_INDEX || pair.b->piece == NO_INDEX)
            descend(sieve, item, &pair, when);
        else if (settle(sieve, item, &pair, when))
            return pair.b->piece;
    }
    return NO_INDEX;
}

LANES_KERNEL(uint32_t, sift_pairs, (sieve * sieve, const stretches *when), (sieve, when))

uint32_t sift(sieve *sieve, const stretches *when) {
    return sift_pairs(sieve, when);
}
