/* The fuzz targets. Each gets bytes, and a reader on a budget of a little time and memory. */
#pragma once

#include "api/options.h"

typedef void fuzz_target(reader *reader, span input);

fuzz_target fuzz_map, fuzz_image, fuzz_tokens, fuzz_request, fuzz_kernel;

/* Aborts with the message, so that the fuzzer keeps the input. */
void fuzz_require(bool holds, const char *message);
