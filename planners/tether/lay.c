#include "planners/tether/lay.h"

#include <stdio.h>

/* How far a lay's ends may be from the base and the start, as a share of the scene's diagonal. */
#define END_TOLERANCE 1e-6

typedef struct {
    char text[128];
} phrase;

static phrase name_of(const scene *scene, const overlay *overlay, uint32_t owner) {
    const obstacle *obstacle = obstacle_owning(scene, overlay, owner);
    phrase name = {"the boundary"};
    if (obstacle && obstacle->id)
        snprintf(name.text, sizeof name.text, "\"%.100s\"", obstacle->id);
    else if (obstacle)
        snprintf(name.text, sizeof name.text, "obstacle %u", owner);
    return name;
}

bool base_check(vec2 base, const scene *scene, const overlay *overlay, arena *scratch, error *err) {
    terrain terrain = terrain_of(scene, overlay);
    uint32_t owner = sweep_pose(&terrain, &cable_body, (pose){base, 0}, scratch);
    if (owner == OWNER_NONE || owner == OWNER_UNDECIDED)
        return owner == OWNER_NONE;
    error_set(err, ERROR_INVALID, "the base is %s %s; put it in free space, or on a wall",
              owner == OWNER_BOUNDARY ? "outside" : "inside", name_of(scene, overlay, owner).text);
    return fail_within(err, "/params/base");
}

static bool check_end(chain given, size_t index, vec2 wanted, double tolerance, const char *rule,
                      error *err) {
    vec2 end = given.points[index];
    return vec_distance(end, wanted) <= tolerance ||
           fail(err, ERROR_INVALID, "the cable must %s, [%.10g, %.10g], and not at [%.10g, %.10g]", rule,
                wanted.x, wanted.y, end.x, end.y) ||
           fail_within(err, "/tether/%zu", index);
}

static bool check_free(const query *query, const path *lay, error *err) {
    collision hit = sweep_path(&query->terrain, &cable_body, lay->items, lay->count, &query->work->arena);
    if (hit.owner == OWNER_NONE || hit.owner == OWNER_UNDECIDED)
        return hit.owner == OWNER_NONE;
    vec2 from = lay->items[hit.step].at, to = lay->items[hit.step + 1].at;
    error_set(
        err, ERROR_INVALID,
        "the cable runs through %s between [%.10g, %.10g] and [%.10g, %.10g]; it must lie in free space",
        name_of(query->scene, query->overlay, hit.owner).text, from.x, from.y, to.x, to.y);
    return fail_within(err, "/tether/%zu", hit.step > 0 ? hit.step - 1 : 0);
}

bool lay_read(const query *query, vec2 start, path *lay, error *err) {
    chain given = query->cable;
    vec2 base = query->recipe.point;
    double tolerance = END_TOLERANCE * query->scene->diagonal;
    *lay = (path){0};
    if (given.count == 0)
        return true;
    if (!check_end(given, 0, base, tolerance, "begin at the base", err) ||
        !check_end(given, given.count - 1, start, tolerance + query->snap, "end at the start", err) ||
        !array_reserve(&query->work->arena, lay, given.count + 2))
        return false;
    lay->items[lay->count++] = (pose){base, 0};
    for (size_t i = 0; i < given.count; i++)
        lay->items[lay->count++] = (pose){given.points[i], 0};
    lay->items[lay->count++] = (pose){start, 0};
    return check_free(query, lay, err);
}

static bool refuse_start(const query *query, error *err) {
    error_set(err, ERROR_INVALID,
              "no cable of %.10g m gets from the base to the start; raise params.length, or move one of them",
              query->recipe.parameters[TETHER_LENGTH]);
    return fail_within(err, "/start");
}

static bool lay_shortest(const reel *reel, const foothold *start, path *lay) {
    const foothold *base = &reel->map->range.base;
    point_array way = {0};
    return start->found && mover_shortest_way(&reel->end, base->site, start->site, &way) &&
           mover_spell_out(&reel->end, (foothold[]){*base, *start}, &way, lay);
}

/* The whole sleeve comes first, since slack may wander out of the cable's reach and back. */
static bool trace(reel *reel, const foothold *start, const path *lay, error *err) {
    const tether_range *range = &reel->map->range;
    site at = range->base.site;
    reel->sleeve.count = 0;
    for (size_t i = 1; i < lay->count; i++) {
        site next = start->site;
        vec2 to = lay->items[i].at;
        if (!budget_ok_every(reel->end.arena->budget, 64, i))
            return false;
        if (!(i + 1 < lay->count
                  ? range_site(range, point_near(frame_to_grid(&range->cable.frame, to)), &next)
                  : start->found) ||
            !sleeve_extend(&reel->sleeve, &range->cable.mesh, at, next, range->graze, reel->end.arena))
            return fail(err, ERROR_INVALID,
                        "on its way to [%.10g, %.10g] the cable passes a gap too narrow to plan in: round "
                        "obstacles count as up to 1 %% larger",
                        to.x, to.y) ||
                   fail_within(err, "/tether");
        at = next;
    }
    return true;
}

static bool refuse_length(const reel *reel, const query *query, const foothold *start, error *err) {
    const tether_range *range = &reel->map->range;
    arena *arena = reel->end.arena;
    lift_tree endless;
    if (!lifts_plant(&endless, &range->cable.mesh, range->base.site, range->base.stub, INFINITY, arena))
        return false;
    uint32_t lift = lifts_follow(&endless, &range->cable.mesh, ROOT_LIFT, &reel->sleeve, arena);
    if (lift == NO_INDEX)
        return false;
    error_set(err, ERROR_INVALID,
              "pulled taut, the cable as it lies is %.7g m long, and params.length is %.10g",
              (lifts_length(&endless, lift, start->site.at) + start->stub) / range->cable.frame.scale,
              query->recipe.parameters[TETHER_LENGTH]);
    return fail_within(err, "/tether");
}

bool lay_pull(reel *reel, const query *query, const foothold *start, path *lay, cable *pulled, error *err) {
    bool given = query->cable.count > 0;
    if (!given && !lay_shortest(reel, start, lay))
        return refuse_start(query, err);
    if (!trace(reel, start, lay, err))
        return false;
    const mesh *mesh = &reel->map->range.cable.mesh;
    *pulled =
        (cable){start->site, lifts_follow(&reel->tree, mesh, ROOT_LIFT, &reel->sleeve, reel->end.arena)};
    if (pulled->lift != NO_INDEX && reel_holds(reel, *pulled, start->stub))
        return true;
    return given ? refuse_length(reel, query, start, err) : refuse_start(query, err);
}
