#include "planners/tether/classes.h"

void classes_archive(archive *archive, tether_map *map) {
    class_graph *classes = &map->classes;
    lifts_archive(archive, &classes->tree);
    if (!classes_are_stored(classes))
        return;
    archive_value(archive, classes->vertex_count);
    archive_value(archive, classes->link_count);
    archive_array(archive, classes->first_vertex, (size_t)map->range.robot.graph.corner_count + 1);
    archive_array(archive, classes->first_link, (size_t)map->range.robot.graph.corner_count + 1);
    archive_array(archive, classes->vertex_lifts, classes->vertex_count);
    archive_array(archive, classes->links, classes->link_count);
}

uint32_t classes_vertex(const class_graph *classes, uint32_t corner, uint32_t lift) {
    uint32_t first = classes->first_vertex[corner], count = classes->first_vertex[corner + 1] - first;
    for (; count > 1; count -= count / 2)
        first += count / 2 * (classes->vertex_lifts[first + count / 2 - 1] < lift);
    return count == 1 && classes->vertex_lifts[first] == lift ? first : NO_INDEX;
}

/* `vertex` is the corner itself where the classes are not stored. */
static bool view_edges(const tether_map *map, uint32_t corner, uint32_t vertex, graph_view *view,
                       arena *arena) {
    const corner_graph *graph = &map->range.robot.graph;
    uint32_t first = graph->first_arc[2 * (size_t)corner];
    for (uint32_t arc = first; arc < first + corner_degree(graph, corner); arc++) {
        uint32_t other = graph->arcs[arc].to / 2;
        uint32_t to = classes_are_stored(&map->classes)
                          ? *classes_link(&map->classes, graph, corner, vertex, arc)
                          : other;
        double length = point_distance(graph->corners[corner].at, graph->corners[other].at);
        if (to != NO_INDEX && vertex < to &&
            !array_push(arena, &view->edges, (graph_edge){vertex, to, length / map->range.robot.frame.scale}))
            return false;
    }
    return true;
}

bool classes_view(const tether_map *map, graph_view *view, arena *arena) {
    const visibility_map *robot = &map->range.robot;
    for (uint32_t corner = 0, vertex = 0; corner < robot->graph.corner_count; corner++) {
        pose place = {frame_to_metres(&robot->frame, point_vec(robot->graph.corners[corner].at)), 0};
        uint32_t end = classes_are_stored(&map->classes) ? map->classes.first_vertex[corner + 1] : corner + 1;
        for (; vertex < end; vertex++)
            if (!budget_ok_every(arena->budget, 1024, vertex) || !array_push(arena, &view->vertices, place) ||
                !view_edges(map, corner, vertex, view, arena))
                return false;
    }
    return true;
}
