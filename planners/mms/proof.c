/* The robot holds a disc. Where that cannot go, the robot cannot. */
#include "planners/mms/map.h"

#include "geometry/placement.h"

/* The kernel grows round obstacles, and the robot may overlap by the slack. The disc makes up for both. */
#define DISC_SHARE 0.9
#define FINE_TOLERANCE 1e-3

static double greatest_growth(const terrain *terrain) {
    double radius = 0;
    for (size_t i = 0; i < 2 && terrain->layers[i]; i++)
        for (size_t j = 0; j < terrain->layers[i]->edges.count; j++)
            radius = greater(radius, terrain->layers[i]->edges.items[j].radius);
    return radius * FINE_TOLERANCE;
}

static uint32_t component_at(const mesh *mesh, const frame *frame, vec2 at) {
    return mesh_component(mesh, mesh_locate(mesh, point_near(frame_to_grid(frame, at))));
}

/* Where the heading is open only the origin's place is known, so the disc is then the one round that. */
static double disc_within(const body *body, bool round_origin, vec2 *center) {
    *center = round_origin ? (vec2){0, 0} : body->core;
    double gap = INFINITY;
    int winding = 0;
    for (size_t i = 0; i < body->outline.count; i++) {
        vec2 a = body->outline.points[i], b = body->outline.points[ring_next(i, body->outline.count)];
        gap = lesser(gap, segment_gap2(a, b, *center));
        winding += edge_winding(a, b, *center);
    }
    return body->pad + (winding != 0 ? sqrt(gap) : -sqrt(gap));
}

bool survey_proves_no_path(const survey *survey, pose start, spot goal, bool *proved) {
    const terrain *terrain = &survey->terrain;
    arena *scratch = &survey->effort->scratch;
    vec2 center;
    double radius =
        disc_within(&survey->robot->body, robot_shape_turns(survey->robot) && !goal.has_heading, &center);
    body disc = body_round(DISC_SHARE * radius - greatest_growth(terrain) - 4 * terrain->slack);
    *proved = false;
    if (disc.pad <= 0)
        return true;
    arena_mark mark = arena_here(scratch);
    placement placement;
    mesh mesh;
    bool done =
        placement_make(&placement, &disc, 0, survey->effort->scene->extent, FINE_TOLERANCE, scratch) &&
        placement_mesh(&placement, terrain, GRID_WINDOW, &mesh, scratch);
    if (done) {
        vec2 from = vec_add(start.at, vec_turn(center, vec_heading(start.heading)));
        vec2 to = vec_add(goal.pose.at, vec_turn(center, vec_heading(goal.pose.heading)));
        uint32_t a = component_at(&mesh, &placement.frame, from),
                 b = component_at(&mesh, &placement.frame, to);
        *proved = a != b && a != NO_INDEX && b != NO_INDEX;
    }
    arena_rewind(scratch, mark);
    return done;
}
