/* As the heading changes, cells can only grow into one another through their tips, and in a narrow passage
 * tips are sharp. So a slab is sunk through the sharpest tip whose surroundings have been tried least, and
 * a layer is added at the heading where that slab's cell gets farthest. In a throat each such layer is
 * nearer its direction than the last, and has a tip deeper inside. */
#include "planners/mms/refine.h"

#include "planners/mms/shaft.h"

/* Lengths here are in robot's reaches, so they are also the turns that move the robot as far. */
#define VISIT_SPACING 0.12 /* tips this near share their count of visits */
#define WIDEST_TURN 0.4    /* of a slab, each way, when its rail is 1 long */
#define LEAST_NOVELTY 0.05 /* that is worth a layer, at a first visit */

/* Added to each tip's openness, so that the bluntest get their turn too. */
#define BASE_OPENNESS 0.2

enum { VISIT_SLOTS = 1 << 13, NO_CAMP = CAMPS };

static uint8_t camp_of(const refinery *self, uint32_t cell) {
    uint8_t camp = 0;
    while (camp < 2 &&
           (self->wanted[camp] == NO_INDEX || !atlas_joins(&self->survey->atlas, self->wanted[camp], cell)))
        camp++;
    return camp;
}

static uint16_t *visits_at(const refinery *self, lead lead, uint8_t camp) {
    const survey *survey = self->survey;
    const layer *in = &survey->atlas.layers.items[lead.layer];
    vec2 at = vec_scale(vec_sub(in->tips[lead.tip].at, survey->effort->scene->extent.min),
                        1 / (VISIT_SPACING * survey->reach));
    rng mixer = {(uint64_t)llround(at.x) << 40 ^ (uint64_t)llround(at.y) << 16 ^
                 (uint64_t)llround((in->heading + M_PI) / VISIT_SPACING) << 2 ^ camp};
    return &self->visits[rng_below(&mixer, VISIT_SLOTS)];
}

/* The least comes first. */
static double priority_of(const refinery *self, lead lead, uint8_t camp) {
    double openness = self->survey->atlas.layers.items[lead.layer].tips[lead.tip].openness;
    return (openness + BASE_OPENNESS) * (1 + *visits_at(self, lead, camp));
}

static bool enlist_layer(refinery *self, uint32_t index) {
    const layer *own = &self->survey->atlas.layers.items[index];
    arena *memory = self->survey->effort->memory;
    uint8_t *camps = self->camps.items + own->first_cell;
    bool changed = false;
    for (uint32_t cell = 0; cell < own->cell_count; cell++)
        changed |= camps[cell] != camp_of(self, own->first_cell + cell);
    for (uint32_t i = 0; changed && i < own->tip_count; i++) {
        uint8_t camp = camp_of(self, own->first_cell + own->tips[i].cell);
        lead made = {index, i};
        if (camp != camps[own->tips[i].cell] &&
            !(heap_push(memory, &self->queues[camp], priority_of(self, made, camp),
                        (uint32_t)self->leads.count) &&
              array_push(memory, &self->leads, made)))
            return false;
    }
    for (uint32_t cell = 0; changed && cell < own->cell_count; cell++)
        camps[cell] = camp_of(self, own->first_cell + cell);
    return true;
}

/* Queues the tips of cells that are new, or have changed camps. */
static bool enlist(refinery *self) {
    const atlas *atlas = &self->survey->atlas;
    arena *memory = self->survey->effort->memory;
    if (self->bridges == atlas->bridges.count && self->camps.count == atlas->components.count)
        return true;
    self->bridges = atlas->bridges.count;
    while (self->camps.count < atlas->components.count)
        if (!array_push(memory, &self->camps, NO_CAMP))
            return false;
    for (uint32_t i = 0; i < atlas->layers.count; i++)
        if (!enlist_layer(self, i))
            return false;
    return true;
}

/* A key rises with every visit nearby, and is brought up to date when it comes to the top. Pushing what was
 * just popped takes no memory. */
static bool take_lead(refinery *self, uint8_t camp, lead *taken) {
    heap *queue = &self->queues[camp];
    arena *memory = self->survey->effort->memory;
    while (queue->count > 0) {
        heap_entry top = heap_pop(queue);
        *taken = self->leads.items[top.item];
        const layer *in = &self->survey->atlas.layers.items[taken->layer];
        if (self->camps.items[in->first_cell + in->tips[taken->tip].cell] != camp)
            continue;
        double key = priority_of(self, *taken, camp);
        if (key > top.key) {
            heap_push(memory, queue, key, top.item);
            continue;
        }
        uint16_t *visits = visits_at(self, *taken, camp);
        *visits = (uint16_t)(*visits + (*visits < UINT16_MAX));
        return heap_push(memory, queue, priority_of(self, *taken, camp), top.item);
    }
    return false;
}

/* Through the tip, at a random scale. Now and then in any direction, so that no way is ever ruled out. */
static shaft_bounds draw_bounds(const survey *survey, const tip *tip) {
    rng *rng = &survey->effort->rng;
    double scale = exp2(rng_between(rng, -2, 0)), turn = WIDEST_TURN * scale;
    double stray = rng_below(rng, 8) == 0 ? M_PI : tip->openness / 2;
    vec2 way = vec_turn(tip->outward, vec_heading(rng_between(rng, -stray, stray)));
    double length = scale * survey->reach;
    return (shaft_bounds){vec_scale(way, -length / 4), vec_scale(way, length), -turn, turn};
}

/* How far a spot is, in metres of the robot's motion, from the nearest layer that the shaft has met: along
 * the rail from that layer's stretch of it, and by turning, which counts for `turn_weight`. */
static double novelty_of(const shaft *shaft, const double *ceilings, slab_spot spot, double turn_weight) {
    double length = vec_distance(shaft->rail[0], shaft->rail[1]), least = INFINITY;
    double tick_metres = 2 * shaft->survey->reach / QUARTER_TICKS;
    for (size_t i = 0; i < shaft->landings.count; i++)
        least = lesser(least, greater(spot.share - ceilings[i], 0) * length +
                                  turn_weight * tick_metres *
                                      fabs((double)spot.tick - shaft->landings.items[i].spot.tick));
    return least;
}

/* Mostly the spot that is farthest along the rail; one time in three, turning counts as much. */
static bool find_frontier(const shaft *shaft, landing *best, double *novelty) {
    static const double along[] = {0.03, 0.5, 0.97};
    effort *effort = shaft->survey->effort;
    double *ceilings = arena_new(&effort->scratch, double, shaft->landings.count);
    for (size_t i = 0; ceilings && i < shaft->landings.count; i++) {
        const landing *met = &shaft->landings.items[i];
        ceilings[i] =
            slab_share(&shaft->slab, shaft->cell.items[met->trapezoid].band.ceiling, met->spot.tick);
    }
    double turn_weight = rng_below(&effort->rng, 3) == 0 ? 1 : 0.05;
    *novelty = 0;
    for (uint32_t i = 0; ceilings && i < shaft->cell.count; i++)
        for (size_t j = 0; j < COUNT_OF(along); j++) {
            const trapezoid *piece = &shaft->cell.items[i];
            int32_t tick = (int32_t)(piece->first + along[j] * ((double)piece->last - piece->first));
            double found =
                novelty_of(shaft, ceilings, trapezoid_spot(&shaft->slab, piece, tick, 1), turn_weight);
            if (found > *novelty)
                *best = (landing){.spot = trapezoid_spot(&shaft->slab, piece, tick, 0.5), .trapezoid = i};
            *novelty = greater(*novelty, found);
        }
    return ceilings != NULL;
}

/* The filter asks less of a layer the more often its surroundings have been tried. */
static bool add_frontier_layer(shaft *shaft, unsigned visits, bool *added) {
    survey *survey = shaft->survey;
    landing frontier = {0};
    double novelty;
    if (!find_frontier(shaft, &frontier, &novelty))
        return false;
    *added = novelty > LEAST_NOVELTY * survey->reach / visits;
    if (!*added)
        return true;
    pose at = shaft_pose(shaft, frontier.spot);
    uint32_t index = (uint32_t)survey->atlas.layers.count;
    return survey_add_layer(survey, at.heading, survey_window(survey, at.at)) &&
           (!atlas_locate(&survey->atlas, index, at.at, &frontier.station) || shaft_bridge(shaft, &frontier));
}

static bool follow_lead(refinery *self, lead lead, uint8_t camp) {
    survey *survey = self->survey;
    const tip *tip = &survey->atlas.layers.items[lead.layer].tips[lead.tip];
    bool added = false;
    shaft shaft;
    bool done = shaft_open(&shaft, survey, atlas_station(&survey->atlas, lead.layer, tip->at, tip->triangle),
                           draw_bounds(survey, tip)) &&
                shaft_join(&shaft) && add_frontier_layer(&shaft, *visits_at(self, lead, camp), &added);
    shaft_close(&shaft);
    return done && (!added || survey_connect(survey, (uint32_t)survey->atlas.layers.count - 1));
}

bool refinery_step(refinery *self) {
    if (!self->visits && !(self->visits = arena_zeroed(self->survey->effort->memory, uint16_t, VISIT_SLOTS)))
        return false;
    if (!enlist(self))
        return false;
    for (size_t tried = 0; tried < CAMPS && robot_shape_turns(self->survey->robot); tried++) {
        uint8_t camp = (uint8_t)(self->turns++ % CAMPS);
        lead taken;
        if (take_lead(self, camp, &taken))
            return follow_lead(self, taken, camp);
    }
    self->exhausted = true;
    return true;
}
