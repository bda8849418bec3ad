#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *title;
    int status;
} kinds[] = {[ERROR_NONE] = {"none", "No error", 200},
#define X(id, name, status, title) [ERROR_##id] = {name, title, status},
             ERROR_LIST(X)
#undef X
};

const char *error_name(error_code code) {
    return kinds[code].name;
}

const char *error_title(error_code code) {
    return kinds[code].title;
}

int error_status(error_code code) {
    return kinds[code].status;
}

void error_set(error *err, error_code code, const char *format, ...) {
    char detail[sizeof err->detail]; /* so that the arguments may quote the detail that is replaced */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    memcpy(err->detail, detail, strlen(detail) + 1);
    err->code = code;
    err->pointer[0] = '\0';
}

void error_nest(error *err, const char *step, ...) {
    char pointer[sizeof err->pointer];
    va_list arguments;
    va_start(arguments, step);
    vsnprintf(pointer, sizeof pointer, step, arguments);
    va_end(arguments);
    size_t length = strlen(pointer), kept = strnlen(err->pointer, sizeof pointer - 1 - length);
    memmove(err->pointer + length, err->pointer, kept);
    memcpy(err->pointer, pointer, length);
    err->pointer[length + kept] = '\0';
}
