/* Whole files. */
#pragma once

#include "base/arena.h"
#include "base/text.h"

/* Reads a file, or a pipe, into the arena, with a NUL after it. */
bool file_read(const char *path, size_t most_bytes, span *content, arena *arena, error *err);
