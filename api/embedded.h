/* The files of api/ that the build puts into the binary. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *path;
    span content;
} embedded_file;

/* Ends with one that has no path. */
extern const embedded_file embedded_files[];

/* The one at folder + name. Its bytes are NULL if there is none. */
static inline span embedded_find(const char *folder, const char *name) {
    const embedded_file *file = embedded_files;
    while (file->path &&
           !(span_starts(span_of(file->path), folder) && strcmp(file->path + strlen(folder), name) == 0))
        file++;
    return file->content;
}
