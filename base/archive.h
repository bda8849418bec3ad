/* Flat structures to bytes and back. A structure has one function that names its values and arrays in
 * order; run in each mode, it measures, writes and reads them, so the three cannot disagree. Reading
 * copies no array: it points into the bytes. Items must have no padding, or the bytes would vary. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { ARCHIVE_MEASURE, ARCHIVE_WRITE, ARCHIVE_READ } archive_mode;

typedef struct {
    archive_mode mode;
    unsigned char *bytes; /* aligned to 16 */
    size_t size, at;
    bool overrun; /* the bytes ended too soon, and what was read is not to be used */
} archive;

#define archive_value(archive, value) archive_copy(archive, &(value), sizeof(value))
#define archive_array(archive, items, count) archive_share(archive, &(items), count, sizeof *(items))

/* For the macros above. `items` is the address of the array's pointer. */
void archive_copy(archive *archive, void *value, size_t size);
void archive_share(archive *archive, void *items, size_t count, size_t size);
