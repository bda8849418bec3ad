/* Every reader of files: each map format by its content, the images, and what decides who gets in. */
#include "api/closure_json.h"
#include "api/maps/multipart.h"
#include "api/maps/upload.h"
#include "api/scene_json.h"
#include "server/access/origins.h"
#include "server/access/tokens.h"
#include "tests/fuzz/fuzz.h"

/* What was read must be stored and read back as the same geometry. */
static void read_map(reader *reader, span input, const options *options) {
    upload read;
    if (!upload_read(reader, input, options, &read)) {
        fuzz_require(reader->err->code != ERROR_NONE && reader->err->detail[0],
                     "a map was refused without a cause");
        return;
    }
    text stored = {.budget = reader->arena->budget};
    scene again;
    write_layout(&stored, &read.scene.layout);
    bool same = !stored.failed && scene_from_document(reader, text_span(&stored), &again) &&
                again.geometry == read.scene.geometry;
    text_free(&stored);
    fuzz_require(same || budget_stopped(reader->arena->budget),
                 "a map does not come back from the store as it went in");
}

void fuzz_map(reader *reader, span input) {
    obstacle closure;
    closure_from_document(reader, "closure", input, &closure, &(double){0});
    reader->err->code = ERROR_NONE;
    read_map(reader, input, &(options){.count = 0});
}

void fuzz_image(reader *reader, span input) {
    const form_part parts[] = {
        {"yaml",
         span_of(
             "resolution: 0.05\norigin: [1, 2, 0.3]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n")},
        {"image", input}};
    text form = {.budget = reader->arena->budget};
    write_multipart(&form, parts, COUNT_OF(parts));
    read_map(reader, text_span(&form), &(options){{{"simplify", "0.1"}}, input.size % 2});
    text_free(&form);
}

void fuzz_tokens(reader *reader, span input) {
    const char *string = arena_string(reader->arena, input.bytes, input.size);
    tokens read;
    if (tokens_parse(&read, input, reader->arena, reader->err))
        fuzz_require(tokens_role(&read, "Bearer ") == ROLE_NONE && tokens_role(&read, string) <= ROLE_ADMIN,
                     "no token has a role");
    if (origins_check(string, reader->err))
        fuzz_require(!origins_include(string, "null"), "a page with no origin is allowed");
    fuzz_require(!host_is_loopback(string) || !strstr(string, "example"),
                 "a foreign host passes for this machine");
    fuzz_require(!origin_is_own("https://example", string, false),
                 "a page of another scheme passes for our own");
}
