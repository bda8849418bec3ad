/* STL, binary or as text. A binary file's header may start as the text does, so its size tells them apart. */
#include "api/maps/mesh_file.h"

enum { STL_HEADER = 84, STL_RECORD = 50 };

static uint32_t little_endian(const char *bytes) {
    const uint8_t *own = (const uint8_t *)bytes;
    return own[0] | (uint32_t)own[1] << 8 | (uint32_t)own[2] << 16 | (uint32_t)own[3] << 24;
}

bool is_binary_stl(span raw) {
    if (raw.size < STL_HEADER)
        return false;
    uint64_t size = STL_HEADER + (uint64_t)STL_RECORD * little_endian(raw.bytes + STL_HEADER - 4);
    return raw.size >= size && raw.size - size < (size > STL_HEADER ? STL_RECORD : 1);
}

static bool read_binary_stl(mesh_reading *self) {
    span raw = self->file->raw;
    for (size_t at = STL_HEADER; at + STL_RECORD <= raw.size; at += STL_RECORD) {
        float numbers[9];
        for (size_t i = 0; i < 9; i++)
            memcpy(&numbers[i], &(uint32_t){little_endian(raw.bytes + at + 12 + 4 * i)}, sizeof(float));
        for (size_t i = 0; i < 9; i += 3)
            if (!mesh_add_point(self, (vec3){numbers[i], numbers[i + 1], numbers[i + 2]}))
                return false;
        if (!mesh_add_facet(self, self->points.count - 3, self->points.count - 2, self->points.count - 1))
            return false;
    }
    return true;
}

/* A file that was cut short would lose obstacles, so it must end as it should. */
static bool read_ascii_stl(mesh_reading *self) {
    span text = self->file->text, rest = text;
    bool ended = false;
    for (size_t first = 0; rest.size > 0;) {
        span word = span_take_word(&rest);
        if (word_is(word, "solid") || word_is(word, "endsolid")) {
            ended = word.size > 5;
            span_take_line(&rest);
        } else if (word_is(word, "vertex") && !mesh_take_point(self, &rest)) {
            return false;
        } else if (word_is(word, "endloop") && self->points.count - first != 3) {
            return fail_malformed(self->reader->err, text, word.bytes,
                                  "a facet has three vertices, and this has %zu", self->points.count - first);
        } else if (word_is(word, "endloop")) {
            first += 3;
            if (!mesh_add_facet(self, first - 3, first - 2, first - 1))
                return false;
        }
    }
    return (ended && self->points.count == 3 * self->facets.count) ||
           fail_malformed(self->reader->err, text, text.bytes + text.size,
                          "the STL file is cut short: as text it must end with endsolid, and in binary have "
                          "50 bytes a triangle");
}

static bool recognises_stl(const map_file *file) {
    return is_binary_stl(file->raw) || span_starts_word(span_trimmed(file->text), "solid");
}

static bool read_stl(reader *reader, const map_file *file, map_reading *map) {
    mesh_reading self = {reader, file};
    return (is_binary_stl(file->raw) ? read_binary_stl(&self) : read_ascii_stl(&self)) &&
           mesh_finish(&self, map);
}

const map_format stl_format = {"stl", mesh_options, false, recognises_stl, read_stl};
