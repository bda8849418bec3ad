/* Every route and its handler. */
#pragma once

#include "server/exchange.h"

extern const route routes[];
extern const size_t route_count;

/* Sets the exchange's route and names; for a 405, the methods that are allowed. */
bool routes_match(exchange *exchange, const char *method, const char *path, error *err);

handler get_dashboard, get_metrics, get_health, get_readiness, get_openapi, get_planners, get_events;
handler list_scenes, get_scene, put_scene, delete_scene;
handler list_closures, get_closure, put_closure, delete_closure;
handler list_robots, get_robot, put_robot, delete_robot;
handler post_path, post_paths, post_matrix, post_check;
handler post_roadmap, list_roadmaps, get_roadmap, get_graph, delete_roadmap;
handler list_jobs, get_job, cancel_job;
