/* What went wrong, in words that a user can act on. Codes, names and HTTP statuses come from one list. */
#pragma once

#include <stdbool.h>

#define ERROR_LIST(X)                                                                \
    X(MALFORMED, "malformed", 400, "The request cannot be parsed")                   \
    X(UNAUTHORIZED, "unauthorized", 401, "A token is needed")                        \
    X(FORBIDDEN, "forbidden", 403, "Forbidden")                                      \
    X(NOT_FOUND, "not_found", 404, "Not found")                                      \
    X(METHOD_NOT_ALLOWED, "method_not_allowed", 405, "Method not allowed")           \
    X(ROADMAP_MISSING, "roadmap_missing", 409, "The roadmap has not been built")     \
    X(REVISION_MISMATCH, "revision_mismatch", 412, "The scene has another revision") \
    X(TOO_LARGE, "too_large", 413, "Too large")                                      \
    X(INVALID, "invalid", 422, "Invalid value")                                      \
    X(UNSUPPORTED, "unsupported", 422, "The planner cannot serve this robot")        \
    X(START_BLOCKED, "start_blocked", 422, "The start is blocked")                   \
    X(GOAL_BLOCKED, "goal_blocked", 422, "The goal is blocked")                      \
    X(BUILD_FAILED, "build_failed", 422, "The roadmap could not be built")           \
    X(ROADMAP_BUILDING, "roadmap_building", 503, "The roadmap is being built")       \
    X(OVERLOADED, "overloaded", 503, "Overloaded")                                   \
    X(STORAGE_FAILED, "storage_failed", 503, "The store failed")

typedef enum {
    ERROR_NONE,
#define X(id, name, status, title) ERROR_##id,
    ERROR_LIST(X)
#undef X
} error_code;

typedef struct {
    error_code code;
    char detail[480];  /* what to change; may quote users' text, and is cut short to fit */
    char pointer[160]; /* the JSON pointer of the field at fault, or empty */
} error;

const char *error_name(error_code code);
const char *error_title(error_code code);
int error_status(error_code code);

void error_set(error *err, error_code code, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Sets the error, with no pointer, and is false: `return fail(err, ERROR_INVALID, "...");` */
#define fail(...) (error_set(__VA_ARGS__), false)

/* Puts `step`, such as "/robot", in front of the pointer as the error passes up through a document. */
void error_nest(error *err, const char *step, ...) __attribute__((format(printf, 2, 3)));

/* Nests the error that is already set, and is false. */
#define fail_within(...) (error_nest(__VA_ARGS__), false)
