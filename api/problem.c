#include "api/problem.h"

void write_problem_fields(text *out, const error *err) {
    write_number_field(out, "status", error_status(err->code));
    write_string_field(out, "title", error_title(err->code));
    write_string_field(out, "code", error_name(err->code));
    write_string_field(out, "detail", err->detail);
    if (err->pointer[0])
        write_string_field(out, "pointer", err->pointer);
}

void write_problem(text *out, const error *err) {
    write_open(out, '{');
    write_problem_fields(out, err);
    write_close(out, '}');
}
