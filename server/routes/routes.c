#include "server/routes/routes.h"

#include "api/maps/upload.h"
#include "api/paths/path_format.h"

#include <stdio.h>

static const char *const wait_option[] = {"wait", NULL};

/* The busiest come first. */
const route routes[] = {
    {"POST", "/v1/scenes/*/path", post_path, ROLE_QUERY, LANE_QUICK, MOST_BODY_BYTES, path_options},
    {"POST", "/v1/scenes/*/paths", post_paths, ROLE_QUERY, LANE_QUICK, MOST_BODY_BYTES},
    {"POST", "/v1/scenes/*/matrix", post_matrix, ROLE_QUERY, LANE_QUICK, MOST_BODY_BYTES},
    {"POST", "/v1/scenes/*/check", post_check, ROLE_QUERY, LANE_QUICK, MOST_BODY_BYTES},
    {"GET", "/healthz", get_health, ROLE_NONE, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/readyz", get_readiness, ROLE_NONE, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/metrics", get_metrics, ROLE_QUERY, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/", get_dashboard, ROLE_NONE, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/dashboard/*", get_dashboard, ROLE_NONE, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/openapi.json", get_openapi, ROLE_QUERY, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/v1/planners", get_planners, ROLE_QUERY, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/v1/events", get_events, ROLE_QUERY, LANE_LOOP, MOST_BODY_BYTES},
    {"GET", "/v1/scenes", list_scenes, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/scenes/*", get_scene, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"PUT", "/v1/scenes/*", put_scene, ROLE_ADMIN, LANE_SLOW, MOST_SCENE_BYTES, upload_options},
    {"DELETE", "/v1/scenes/*", delete_scene, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/scenes/*/closures", list_closures, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/scenes/*/closures/*", get_closure, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"PUT", "/v1/scenes/*/closures/*", put_closure, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"DELETE", "/v1/scenes/*/closures/*", delete_closure, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/scenes/*/roadmaps", list_roadmaps, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"POST", "/v1/scenes/*/roadmaps", post_roadmap, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES, wait_option},
    {"GET", "/v1/scenes/*/roadmaps/*", get_roadmap, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"DELETE", "/v1/scenes/*/roadmaps/*", delete_roadmap, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/scenes/*/roadmaps/*/graph", get_graph, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/robots", list_robots, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/robots/*", get_robot, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"PUT", "/v1/robots/*", put_robot, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"DELETE", "/v1/robots/*", delete_robot, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/jobs", list_jobs, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES},
    {"GET", "/v1/jobs/*", get_job, ROLE_QUERY, LANE_SLOW, MOST_BODY_BYTES, wait_option},
    {"DELETE", "/v1/jobs/*", cancel_job, ROLE_ADMIN, LANE_SLOW, MOST_BODY_BYTES},
};

const size_t route_count = COUNT_OF(routes);
_Static_assert(COUNT_OF(routes) < MOST_ROUTES, "the metrics have a place for each route");

/* A slash at the end of the path is forgiven. */
static bool fits(const char *pattern, const char *path, span names[2]) {
    for (; *pattern; pattern++) {
        size_t length = *pattern == '*' ? strcspn(path, "/") : *pattern == *path;
        if (length == 0)
            return false;
        if (*pattern == '*')
            *names++ = (span){path, length};
        path += length;
    }
    return !path[path[0] == '/'];
}

/* Nothing can be found under what is not a name, and nothing may be stored under it. */
static bool take_names(exchange *exchange, const span names[2], error *err) {
    for (size_t i = 0; i < 2 && names[i].size > 0; i++) {
        char name[2 * MOST_NAME_LENGTH] = "";
        memcpy(name, names[i].bytes, names[i].size < sizeof name ? names[i].size : sizeof name - 1);
        if (!check_name(err, name)) {
            err->code = strcmp(exchange->route->method, "PUT") == 0 ? ERROR_INVALID : ERROR_NOT_FOUND;
            return false;
        }
        memcpy(exchange->names[i], name, sizeof exchange->names[i]);
    }
    return true;
}

bool routes_match(exchange *exchange, const char *method, const char *path, error *err) {
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    char allowed[sizeof exchange->allowed] = "";
    for (const route *route = routes; route < routes + COUNT_OF(routes); route++) {
        span names[2] = {0};
        if (!fits(route->pattern, path, names))
            continue;
        if (strcmp(route->method, wanted) == 0) {
            exchange->route = route;
            return take_names(exchange, names, err);
        }
        size_t length = strlen(allowed);
        snprintf(allowed + length, sizeof allowed - length, "%s%s", length ? ", " : "", route->method);
    }
    memcpy(exchange->allowed, allowed, sizeof allowed);
    if (allowed[0])
        return fail(err, ERROR_METHOD_NOT_ALLOWED, "this route takes %s, not %.20s", allowed, method);
    return fail(err, ERROR_NOT_FOUND, "there is no route %.100s; /openapi.json lists them", path);
}
