#include "base/archive.h"

#include <string.h>

/* The place of the next `count` items; NULL when measuring, or past the end. */
static unsigned char *advance(archive *archive, size_t count, size_t size) {
    size_t bytes, padding = -archive->at & 15;
    archive->overrun |= __builtin_mul_overflow(count, size, &bytes);
    if (archive->mode == ARCHIVE_MEASURE) {
        archive->at += padding + bytes;
        return NULL;
    }
    size_t left = archive->size - archive->at;
    archive->overrun |= padding > left || bytes > left - padding;
    if (archive->overrun)
        return NULL;
    if (archive->mode == ARCHIVE_WRITE)
        memset(archive->bytes + archive->at, 0, padding);
    archive->at += padding + bytes;
    return archive->bytes + archive->at - bytes;
}

void archive_copy(archive *archive, void *value, size_t size) {
    unsigned char *place = advance(archive, 1, size);
    if (place && archive->mode == ARCHIVE_WRITE)
        memcpy(place, value, size);
    else if (place)
        memcpy(value, place, size);
}

void archive_share(archive *archive, void *items, size_t count, size_t size) {
    unsigned char *place = advance(archive, count, size);
    if (archive->mode == ARCHIVE_READ) {
        memcpy(items, &place, sizeof place);
    } else if (place && count > 0) {
        const void *source;
        memcpy(&source, items, sizeof source);
        memcpy(place, source, count * size);
    }
}
