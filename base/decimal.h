/* Numbers as the shortest decimal text that reads back as the same double. */
#pragma once

#include <stddef.h>

enum { DECIMAL_ROOM = 32 };

/* Writes a finite number, with no NUL after it, and returns its length. The text is valid JSON. */
size_t decimal_write(double number, char out[DECIMAL_ROOM]);
