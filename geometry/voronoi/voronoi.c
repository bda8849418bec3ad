#include "geometry/voronoi/voronoi.h"

#include "base/parallel.h"
#include "geometry/voronoi/assemble.h"

enum { SITES_A_TURN = 512 };

static bool list_walls(voronoi *diagram, const outline *outline, arena *arena) {
    const segment *lines = outline->walls.items;
    diagram->wall_count = (uint32_t)outline->walls.count;
    diagram->walls = arena_new(arena, voronoi_wall, diagram->wall_count);
    if (!diagram->walls)
        return false;
    for (uint32_t ring = 0, first = 0; ring < outline->ring_ends.count;
         first = outline->ring_ends.items[ring++]) {
        for (uint32_t i = 0, size = outline->ring_ends.items[ring] - first; i < size; i++) {
            uint32_t previous = first + (uint32_t)ring_previous(i, size),
                     next = first + (uint32_t)ring_next(i, size);
            segment line = lines[first + i];
            uint32_t juts = (orient(lines[previous].a, line.a, line.b) < 0 ? JUTS_AT_A : 0U) |
                            (orient(line.a, line.b, lines[next].b) < 0 ? JUTS_AT_B : 0U);
            diagram->walls[first + i] = (voronoi_wall){line.a, line.b, previous, next, ring, juts};
        }
    }
    return segment_tree_build(&diagram->wall_tree, lines, diagram->wall_count, arena);
}

static bool index_rings(survey *survey, const outline *outline, arena *scratch) {
    size_t count = outline->ring_ends.count;
    segment *points = arena_new(scratch, segment, count);
    for (size_t ring = 0; points && ring < count; ring++) {
        point corner = outline->walls.items[outline->ring_ends.items[ring] - 1].a;
        points[ring] = (segment){corner, corner};
    }
    survey->ring_points = points;
    return points && segment_tree_build(&survey->ring_tree, points, count, scratch);
}

typedef struct {
    survey survey;
    stretch_array *batches;
    size_t batch_count;
    float from, to;
} job;

static bool survey_batch(void *context, size_t batch, arena *kept, arena *scratch) {
    const job *job = context;
    size_t sites = 2 * (size_t)job->survey.diagram->wall_count;
    stretch_array found = {0};
    for (size_t site = batch * SITES_A_TURN; site < sites && site < (batch + 1) * SITES_A_TURN; site++)
        if (!survey_site(&job->survey, (uint32_t)site, &found, scratch))
            return false;
    budget_report(scratch->budget, job->from, job->to, batch, job->batch_count);
    found.items = arena_copy(kept, found.items, found.count, sizeof *found.items);
    job->batches[batch] = found;
    return found.items != NULL;
}

static bool survey_all(job *job, stretch_array *all, arena *scratch) {
    job->batch_count = (2 * (size_t)job->survey.diagram->wall_count + SITES_A_TURN - 1) / SITES_A_TURN;
    job->batches = arena_new(scratch, stretch_array, job->batch_count);
    crew crew = {0};
    bool done = job->batches && parallel_for(&crew, scratch->budget, job->batch_count, survey_batch, job);
    size_t total = 0;
    for (size_t i = 0; done && i < job->batch_count; i++)
        total += job->batches[i].count;
    done = done && array_reserve(scratch, all, total);
    for (size_t i = 0; done && i < job->batch_count; i++)
        for (size_t j = 0; j < job->batches[i].count; j++)
            all->items[all->count++] = job->batches[i].items[j];
    crew_free(&crew);
    return done;
}

bool voronoi_build(voronoi *diagram, const outline *free_space, float from, float to, arena *memory) {
    *diagram = (voronoi){0};
    arena scratch = arena_make(memory->budget);
    job job = {{diagram}, .from = from, .to = to};
    stretch_array stretches = {0};
    bool built = list_walls(diagram, free_space, memory) && index_rings(&job.survey, free_space, &scratch) &&
                 survey_all(&job, &stretches, &scratch) &&
                 voronoi_assemble(diagram, &stretches, memory, &scratch);
    arena_free(&scratch);
    return built;
}

void voronoi_archive(archive *archive, voronoi *diagram) {
    archive_value(archive, diagram->wall_count);
    archive_value(archive, diagram->vertex_count);
    archive_value(archive, diagram->cell_count);
    archive_array(archive, diagram->walls, diagram->wall_count);
    box_tree_archive(archive, &diagram->wall_tree);
    archive_array(archive, diagram->vertices, diagram->vertex_count);
    archive_array(archive, diagram->cells, diagram->cell_count);
    archive_array(archive, diagram->first_cell, 2 * (size_t)diagram->wall_count + 1);
    archive_array(archive, diagram->leaving, diagram->cell_count);
    archive_array(archive, diagram->first_leaving, (size_t)diagram->vertex_count + 1);
}
