#include "api/linkage_json.h"

bool read_linkage(reader *reader, json_t *value, linkage *linkage) {
    (void)value;
    (void)linkage;
    return fail(reader->err, ERROR_UNSUPPORTED, "no planner serves a chain");
}

void write_linkage(text *out, const linkage *linkage) {
    (void)linkage;
    write_string(out, NULL);
}

bool read_linkage_target(reader *reader, json_t *value, const linkage *linkage, bool exact, target *target) {
    (void)linkage;
    (void)exact;
    (void)target;
    return read_linkage(reader, value, NULL);
}
