#include "planners/roadmap.h"

#include "base/hash.h"

/* Reads differently with another byte order or word size. */
#define MAGIC (UINT64_C(0x4d52206e72696100) + sizeof(size_t))

static bool archive_roadmap(archive *archive, roadmap *roadmap, const planner *planner, arena *arena) {
    uint64_t expected = hash_number(hash_string(0, planner->name), planner->revision);
    uint64_t magic = MAGIC, writer = expected;
    archive_value(archive, magic);
    archive_value(archive, writer);
    archive_value(archive, roadmap->counts);
    return magic == MAGIC && writer == expected && planner->archive(roadmap->map, archive, arena) &&
           !archive->overrun;
}

bool roadmap_open(roadmap *result, const planner *planner, unsigned char *bytes, size_t size, arena *arena) {
    *result = (roadmap){arena_allocate_zeroed(arena, 1, planner->map_size), bytes, size, {0}};
    archive reader = {.mode = ARCHIVE_READ, .bytes = bytes, .size = size};
    return result->map && archive_roadmap(&reader, result, planner, arena) && reader.at == size;
}

static bool flatten(roadmap *loose, const planner *planner, arena *memory, arena *scratch) {
    archive measure = {.mode = ARCHIVE_MEASURE};
    if (!archive_roadmap(&measure, loose, planner, scratch))
        return false;
    loose->size = measure.at;
    loose->bytes = arena_allocate(memory, loose->size, 1);
    archive writer = {.mode = ARCHIVE_WRITE, .bytes = loose->bytes, .size = loose->size};
    return loose->bytes && archive_roadmap(&writer, loose, planner, scratch);
}

bool roadmap_build(roadmap *result, const scene *scene, const recipe *recipe, arena *memory) {
    const planner *planner = recipe->planner;
    arena scratch = arena_make(memory->budget);
    roadmap loose = {.map = arena_allocate_zeroed(&scratch, 1, planner->map_size)};
    bool built = loose.map && planner->build(loose.map, scene, recipe, &loose.counts, &scratch) &&
                 flatten(&loose, planner, memory, &scratch);
    arena_free(&scratch);
    return built && roadmap_open(result, planner, loose.bytes, loose.size, memory);
}
