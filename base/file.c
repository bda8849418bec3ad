#include "base/file.h"

#include <errno.h>
#include <stdio.h>

bool file_read(const char *path, size_t most_bytes, span *content, arena *arena, error *err) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail(err, ERROR_NOT_FOUND, "cannot read %s: %s", path, strerror(errno));
    text read = {.budget = arena->budget};
    for (size_t size = 1; size > 0 && read.size <= most_bytes && text_reserve(&read, BUFSIZ);
         read.size += size)
        size = fread(read.bytes + read.size, 1, read.capacity - read.size, file);
    int fault = ferror(file) ? errno : 0;
    fclose(file);
    *content = (span){read.failed ? NULL : arena_string(arena, read.bytes, read.size), read.size};
    text_free(&read);
    if (!content->bytes)
        return fail_spent(arena->budget, err);
    if (fault)
        return fail(err, ERROR_NOT_FOUND, "cannot read %s: %s", path, strerror(fault));
    return content->size <= most_bytes ||
           fail(err, ERROR_TOO_LARGE, "%s is larger than the limit of %zu MiB", path, most_bytes >> 20);
}
