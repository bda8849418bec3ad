/* Errors as problem documents (RFC 9457). */
#pragma once

#include "api/json_write.h"

#define PROBLEM_TYPE "application/problem+json"

/* The fields that every problem has, for a caller that adds more between the braces. */
void write_problem_fields(text *out, const error *err);

void write_problem(text *out, const error *err);
