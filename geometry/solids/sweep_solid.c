#include "geometry/solids/sweep_solid.h"

#include "geometry/region.h"
#include "geometry/solids/sift.h"
#include "geometry/solids/sweep_pieces.h"

typedef struct {
    const mover *movers[2];
    double slack;
    effort effort;
} meeting;

static uint32_t owner_of(const meeting *meeting, uint32_t piece) {
    return budget_stopped(meeting->effort.budget) ? OWNER_UNDECIDED
                                                  : meeting->movers[1]->tree->set.pieces.items[piece].owner;
}

static void sieve_open(sieve *sieve, const meeting *meeting, bool measures) {
    for (size_t side = 0; side < 2; side++)
        sieve->nodes[side] = meeting->movers[side]->tree->nodes.items;
    sieve->measures = measures;
    sieve->live = ALL_LANES;
    sieve->stack_count = sieve->unsettled_count = 0;
}

static bool lanes_are_clear(const piece_pair *pair, unsigned open, const stretches *when) {
    for (int lane = 0; lane < LANES; lane++) {
        int first = lane;
        while (open >> lane & 1)
            lane++;
        if (lane > first &&
            !pieces_stay_apart(pair, when->first + first * when->width, when->first + lane * when->width))
            return false;
    }
    return true;
}

static uint32_t sift_all(meeting *meeting, sieve *sieve, const stretches *when, const node_pair *pairs,
                         size_t count);

/* Hulls that start apart cannot come to overlap unless their surfaces meet. Hulls that overlap from the
 * start may be one inside the other, and then it is for the triangles to say. */
static uint32_t settle_by_pieces(meeting *meeting, node_pair item, const stretches *when) {
    const solid_node *nodes[2];
    piece_pair pair = {
        {meeting->movers[0], meeting->movers[1]}, .slack = meeting->slack, .effort = &meeting->effort};
    for (size_t side = 0; side < 2; side++) {
        nodes[side] = &meeting->movers[side]->tree->nodes.items[item.nodes[side]];
        pair.pieces[side] = &meeting->movers[side]->tree->set.pieces.items[nodes[side]->piece];
    }
    if (lanes_are_clear(&pair, item.open, when))
        return OWNER_NONE;
    size_t hollow = nodes[1]->child != NO_INDEX;
    if (nodes[hollow]->child == NO_INDEX || (when->width > 0 && pieces_stay_apart(&pair, 0, 0)))
        return owner_of(meeting, nodes[1]->piece);
    item.needs_pieces = false;
    node_pair children[] = {item, item};
    children[0].nodes[hollow] = nodes[hollow]->child;
    children[1].nodes[hollow] = nodes[hollow]->child + 1;
    sieve sieve;
    sieve_open(&sieve, meeting, when->width == 0);
    return sift_all(meeting, &sieve, when, children, 2);
}

static uint32_t settle_in_lane(meeting *meeting, const sieve *outer, const stretches *when, int lane) {
    node_pair pairs[MOST_UNSETTLED];
    size_t count = 0;
    for (const node_pair *item = outer->unsettled; item < outer->unsettled + outer->unsettled_count; item++)
        if (!item->needs_pieces && (item->open >> lane & 1))
            pairs[count++] = (node_pair){{item->nodes[0], item->nodes[1]}, ALL_LANES};
    if (count == 0)
        return OWNER_NONE;
    stretches shorter;
    stretches_make(&shorter, meeting->movers[0], meeting->movers[1], meeting->slack,
                   when->first + lane * when->width, when->width);
    shorter.depth = when->depth + 1;
    sieve sieve;
    sieve_open(&sieve, meeting, false);
    return sift_all(meeting, &sieve, &shorter, pairs, count);
}

static uint32_t settle_all(meeting *meeting, sieve *sieve, const stretches *when) {
    uint32_t owner = OWNER_NONE;
    unsigned to_shorten = 0;
    for (size_t i = 0; i < sieve->unsettled_count; i++)
        to_shorten |= sieve->unsettled[i].needs_pieces ? 0 : sieve->unsettled[i].open;
    for (; to_shorten && owner == OWNER_NONE; to_shorten &= to_shorten - 1)
        owner = settle_in_lane(meeting, sieve, when, __builtin_ctz(to_shorten));
    for (size_t i = 0; i < sieve->unsettled_count && owner == OWNER_NONE; i++)
        if (sieve->unsettled[i].needs_pieces)
            owner = settle_by_pieces(meeting, sieve->unsettled[i], when);
    sieve->unsettled_count = 0;
    return owner;
}

/* Boxes first, for all the pairs: they find most collisions before anything dearer is tried. */
static uint32_t sift_all(meeting *meeting, sieve *sieve, const stretches *when, const node_pair *pairs,
                         size_t count) {
    while (count > 0 || sieve->stack_count > 0) {
        if (sieve->stack_count == 0)
            sieve->stack[sieve->stack_count++] = pairs[--count];
        uint32_t piece = sift(sieve, when);
        if (piece != NO_INDEX)
            return owner_of(meeting, piece);
        if (!effort_spend(&meeting->effort, sieve->stack_count > 0 ? EFFORT_PERIOD : EFFORT_PERIOD / 64))
            return OWNER_UNDECIDED;
        uint32_t owner =
            sieve->unsettled_count == MOST_UNSETTLED ? settle_all(meeting, sieve, when) : OWNER_NONE;
        if (owner != OWNER_NONE)
            return owner;
    }
    return settle_all(meeting, sieve, when);
}

static const node_pair roots = {{0, 0}, ALL_LANES};

static bool is_still(const flight *flight) {
    return flight->turn == 0 && vec3_dot(flight->travel, flight->travel) == 0;
}

static uint32_t meet(meeting *meeting, double *room) {
    if (meeting->movers[1]->tree->nodes.count == 0)
        return OWNER_NONE;
    bool still = is_still(&meeting->movers[0]->flight) && is_still(&meeting->movers[1]->flight);
    stretches when;
    stretches_make(&when, meeting->movers[0], meeting->movers[1], meeting->slack, 0, still ? 0 : 1);
    when.depth = 1;
    float grade = (float)(*room / (LANES - 1));
    when.spread += LANE_NUMBERS * grade;
    sieve sieve;
    sieve_open(&sieve, meeting, still);
    uint32_t owner = sift_all(meeting, &sieve, &when, &roots, 1);
    *room = (__builtin_ctz(~sieve.live) - 1) * (double)grade;
    return owner;
}

uint32_t solids_meet(const mover *robot, const mover *other, double slack, budget *budget) {
    return meet(&(meeting){{robot, other}, slack, {budget}}, &(double){0});
}

uint32_t solids_meet_at(const solid_tree *robot, pose3 at, const solid_tree *obstacles, double slack,
                        double *room, budget *budget) {
    mover standing = {robot, {at, .axis.x = 1}}, scene = mover_at_rest(obstacles);
    return meet(&(meeting){{&standing, &scene}, slack, {budget}}, room);
}
