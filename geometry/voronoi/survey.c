#include "geometry/voronoi/survey.h"

#include "geometry/voronoi/pencil.h"
#include "geometry/voronoi/root.h"

/* The share of a site's length, or the angle, within which two places are the same. */
#define RESOLUTION 0x1p-51

/* How often walls that tie may displace each other at the very end of a span. */
enum { MOST_TIES = 16 };

/* A free disc that touches the site and a wall. */
typedef struct {
    double place, curvature, doubt;
    uint32_t wall;
    uint16_t ties;
    bool joined; /* whether it is the same disc as the mark before it */
} mark;

typedef struct {
    const survey *survey;
    pencil pencil;
    double resolution;
    rival rivals[2];     /* the walls at the two ends of the span in hand */
    vec2 islet;          /* the ring's point that is being looked at */
    bool end;            /* the end of the rival that is being looked at */
    ARRAY(mark) pending; /* the next one last */
    stretch_array *found;
    arena *arena;
} tracing;

static double curvature_at(const tracing *tracing, size_t rival, double place) {
    return pencil_curvature(&tracing->pencil, &tracing->rivals[rival], place);
}

static double contrast(double a, double b, double both_none) {
    return a + b > 0 ? (a - b) / (a + b) : both_none;
}

static mark mark_on(const tracing *tracing, size_t rival, double place) {
    double blur = 4 * tracing->resolution;
    double doubt =
        contrast(curvature_at(tracing, rival, place - blur), curvature_at(tracing, rival, place + blur), 1);
    return (mark){place, curvature_at(tracing, rival, place), fabs(doubt), tracing->rivals[rival].wall};
}

/* Has the mark take any wall that stops its disc sooner. False if there is none. */
static bool shrink(const tracing *tracing, mark *disc, uint32_t known, uint32_t also_known) {
    uint32_t wall =
        pencil_stop(&tracing->pencil, disc->place, (uint32_t[]){known, also_known}, &disc->curvature);
    disc->wall = wall == NO_INDEX ? disc->wall : wall;
    return wall != NO_INDEX;
}

static double first_leads(const void *context, double place) {
    return contrast(curvature_at(context, 0, place), curvature_at(context, 1, place), 0);
}

/* Between marks on different walls. A curvature that changes fast is not to be trusted at a rounded place. */
static bool split_span(tracing *tracing, mark from, mark to) {
    tracing->rivals[1] = pencil_rival(&tracing->pencil, to.wall);
    double place = root_between(first_leads, tracing, from.place, to.place, tracing->resolution);
    mark first = mark_on(tracing, 0, place), second = mark_on(tracing, 1, place);
    mark between = first.doubt <= second.doubt ? first : second;
    bool inside = place - from.place > 2 * tracing->resolution && to.place - place > 2 * tracing->resolution;
    between.ties = inside ? 0 : (uint16_t)((from.ties > to.ties ? from.ties : to.ties) + 1);
    if (to.place - from.place > 2 * tracing->resolution && between.ties < MOST_TIES &&
        shrink(tracing, &between, from.wall, to.wall))
        return array_push(tracing->arena, &tracing->pending, between);
    first = second = between;
    first.wall = from.wall;
    second.wall = to.wall;
    second.joined = true;
    return array_push(tracing->arena, &tracing->pending, second) &&
           array_push(tracing->arena, &tracing->pending, first);
}

/* Where the disc at that place touches the rival. */
static vec2 contact_at(const tracing *tracing, double place, double curvature) {
    const voronoi_wall *wall = &tracing->pencil.diagram->walls[tracing->rivals[0].wall];
    vec2 a = point_vec(wall->a), b = point_vec(wall->b);
    return vec_lerp(a, b, segment_share(a, b, pencil_disc(&tracing->pencil, place, curvature).center));
}

static double islet_is_ahead(const void *context, double place) {
    const tracing *tracing = context;
    vec2 contact = contact_at(tracing, place, curvature_at(tracing, 0, place));
    return vec_side(contact, pencil_foot(&tracing->pencil, place), tracing->islet);
}

/* A corner between two marks on one wall lies on the chord of some disc between them. */
static bool try_islet(tracing *tracing, mark from, mark to, point corner, mark *found) {
    double inset = 0x1p12 * tracing->resolution, first = from.place + inset, last = to.place - inset;
    tracing->islet = point_vec(corner);
    double place = first < last ? root_between(islet_is_ahead, tracing, first, last, inset) : first;
    if (place == first || place == last)
        return false;
    *found = mark_on(tracing, 0, place);
    disc room = pencil_disc(&tracing->pencil, place, found->curvature);
    return vec_distance(room.center, tracing->islet) < room.radius + 1 &&
           shrink(tracing, found, from.wall, NO_INDEX);
}

/* The wall's own ring can be there too, if the discs touch the wall's ends from behind. */
static bool find_islet(tracing *tracing, mark from, mark to, mark *found) {
    const pencil *pencil = &tracing->pencil;
    const voronoi_wall *walls = pencil->diagram->walls, *wall = &walls[from.wall];
    box2 box =
        box_union(box_of(pencil_foot(pencil, from.place), contact_at(tracing, from.place, from.curvature)),
                  box_of(pencil_foot(pencil, to.place), contact_at(tracing, to.place, to.curvature)));
    const point beside[] = {walls[wall->previous].a, walls[wall->next].b};
    for (size_t i = 0; i < 2 && wall->ring != pencil->wall->ring; i++)
        if (box_holds(box, point_vec(beside[i])) && try_islet(tracing, from, to, beside[i], found))
            return true;
    box_search search;
    box_search_start(&search, &tracing->survey->ring_tree, box_center(box), box_center(box),
                     vec_scale(box_size(box), 0.5));
    for (uint32_t ring; (ring = box_search_next(&search)) != NO_INDEX;)
        if (ring != pencil->wall->ring && ring != wall->ring &&
            try_islet(tracing, from, to, tracing->survey->ring_points[ring].a, found))
            return true;
    return false;
}

static bool add_stretch(tracing *tracing, uint32_t other, mark start) {
    stretch_array *found = tracing->found;
    uint32_t site = tracing->pencil.site;
    const stretch *last = found->count > 0 ? &found->items[found->count - 1] : NULL;
    return (last && last->site == site && last->other == other) ||
           array_push(tracing->arena, found,
                      (stretch){site, other, pencil_disc(&tracing->pencil, start.place, start.curvature),
                                start.doubt});
}

static double past_end(const void *context, double place) {
    const tracing *tracing = context;
    return pencil_past(&tracing->pencil, &tracing->rivals[0], place, curvature_at(tracing, 0, place),
                       tracing->end);
}

static bool is_past(const tracing *tracing, mark disc, bool end) {
    return pencil_past(&tracing->pencil, &tracing->rivals[0], disc.place, disc.curvature, end) > 0;
}

static mark mark_passing(tracing *tracing, mark from, mark to, bool end) {
    tracing->end = end;
    double place = root_between(past_end, tracing, from.place, to.place, tracing->resolution);
    return place == from.place ? from : place == to.place ? to : mark_on(tracing, 0, place);
}

/* The discs roll backwards along the other wall: round its end, down its side, and round its start. */
static bool add_span(tracing *tracing, mark from, mark to) {
    uint32_t index = from.wall;
    const voronoi_wall *wall = &tracing->pencil.diagram->walls[index];
    if (wall->juts & JUTS_AT_B && is_past(tracing, from, true)) {
        if (!add_stretch(tracing, 2 * wall->next, from))
            return false;
        if (is_past(tracing, to, true))
            return true;
        from = mark_passing(tracing, from, to, true);
    }
    if (!(wall->juts & JUTS_AT_A) || is_past(tracing, to, false))
        return add_stretch(tracing, 2 * index + 1, from);
    if (!is_past(tracing, from, false))
        return add_stretch(tracing, 2 * index, from);
    return add_stretch(tracing, 2 * index + 1, from) &&
           add_stretch(tracing, 2 * index, mark_passing(tracing, from, to, false));
}

/* Either passes the next mark, or puts new ones before it. */
static bool advance(tracing *tracing, mark *at) {
    mark next = tracing->pending.items[tracing->pending.count - 1], islet;
    if (!next.joined) {
        if (tracing->rivals[0].wall != at->wall)
            tracing->rivals[0] = pencil_rival(&tracing->pencil, at->wall);
        if (next.wall != at->wall)
            return split_span(tracing, *at, next);
        if (find_islet(tracing, *at, next, &islet))
            return array_push(tracing->arena, &tracing->pending, islet);
        if (!add_span(tracing, *at, next))
            return false;
    }
    *at = next;
    tracing->pending.count--;
    return true;
}

bool survey_site(const survey *survey, uint32_t site, stretch_array *stretches, arena *arena) {
    if (site_is_corner(site) && !(survey->diagram->walls[site / 2].juts & JUTS_AT_A))
        return true;
    mark room[32];
    tracing tracing = {survey,
                       pencil_of(survey->diagram, site),
                       .rivals = {{NO_INDEX}},
                       .pending = {room, 1, COUNT_OF(room)},
                       stretches,
                       arena};
    tracing.resolution = RESOLUTION * (site_is_corner(site) ? 1 : tracing.pencil.last);
    mark at = {tracing.pencil.first, .wall = tracing.pencil.wall->previous};
    room[0] = (mark){tracing.pencil.last, .wall = tracing.pencil.wall->next};
    shrink(&tracing, &at, NO_INDEX, NO_INDEX);
    shrink(&tracing, &room[0], NO_INDEX, NO_INDEX);
    for (size_t step = site; tracing.pending.count > 0; step++)
        if (!budget_ok_every(arena->budget, 64, step) || !advance(&tracing, &at))
            return false;
    return true;
}
