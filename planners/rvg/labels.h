/* The search's record of arrivals. A label is an arrival at a node with some heading. It is dropped if
 * another at its node could turn to its heading and still cost no more, so a node has a few labels and not
 * one for each layer. Costs are in grid units. */
#pragma once

#include "base/heap.h"
#include "planners/rvg/search.h"

#include <stdlib.h>

typedef enum {
    LABEL_OPEN,
    LABEL_EXPANDED,
    LABEL_DROPPED,
    LABEL_FINISH, /* at the goal, after the last turn */
    LABEL_HAZARD, /* no arrival, but a place in the queue for the hazard that `next` numbers */
} label_state;

typedef struct {
    double cost;
    leg leg;
    uint32_t parent, next; /* `next` is another label at the same node */
    label_state state;
    double followed; /* the arcs with keys up to this have been followed */
} label;

/* Zeros until the search comes by. Label 0 and link 0 stand for none. */
typedef struct {
    float estimate; /* above 0 once it is known; infinite once no arrival can be of use */
    uint32_t first_label, first_link;
    bool is_hemmed; /* whether the overlay is near enough to cut into its swing */
} visit;

typedef struct {
    dial dial;
    double greed; /* the factor by which the estimate is raised, and so may the cost be */
    double per_tick;
    double slack;        /* the cost of turning that is overlooked when labels are compared */
    bool turns_are_free; /* then per_tick only breaks ties */
    bool either_way;     /* and then, whether it does not matter which way round the robot arrives */
    ARRAY(visit) visits;
    ARRAY(label) all;
} label_book;

/* The turn from one heading in a swing to another. False if they lie in different periods of it. */
static inline bool turn_within(dial dial, swing swing, int32_t from, int32_t to, int32_t *turn) {
    if (swing.span == ALL_ROUND) {
        *turn = dial_turn(dial, from, to);
        return true;
    }
    int32_t start = ticks_wrap(from - swing.low, dial.full), end = ticks_wrap(to - swing.low, dial.full);
    *turn = end - start;
    return (start < dial.period) == (end < dial.period);
}

/* The cost of changing from one heading to another at a node. */
static inline double labels_gap(const label_book *book, uint32_t node, swing swing, int32_t from,
                                int32_t to) {
    int32_t turn;
    if (book->visits.items[node].is_hemmed && from / SLICE_TICKS != to / SLICE_TICKS)
        return INFINITY;
    if (book->either_way)
        return 0;
    if (!turn_within(book->dial, swing, from, to, &turn))
        return INFINITY;
    return book->turns_are_free ? 0 : greater(book->per_tick * abs(turn) - book->slack, 0);
}

/* Whether a label at the node makes this one needless. What the greed has passed over is not taken up again.
 */
static inline bool labels_beat(const label_book *book, const label *new, swing swing) {
    const label *all = book->all.items;
    for (uint32_t i = book->visits.items[new->leg.node].first_label; i; i = all[i].next)
        if (all[i].cost + labels_gap(book, new->leg.node, swing, all[i].leg.heading, new->leg.heading) <=
            new->cost *(all[i].state == LABEL_EXPANDED ? book->greed : 1 + 1e-9))
            return true;
    return false;
}

/* Drops the labels that this one makes needless. */
static inline void labels_drop_beaten(label_book *book, const label *new, swing swing) {
    for (uint32_t *at = &book->visits.items[new->leg.node].first_label; *at;) {
        label *old = &book->all.items[*at];
        if (new->cost + labels_gap(book, new->leg.node, swing, new->leg.heading, old->leg.heading) <=
            old->cost) {
            old->state = LABEL_DROPPED;
            *at = old->next;
        } else {
            at = &old->next;
        }
    }
}
