/* Requests, and the planar kernel under the planners. No path may ever fail the final check. */
#include "api/answer.h"
#include "api/scene_json.h"
#include "tests/fuzz/fuzz.h"

static const robot *no_robot(void *context, const char *name, error *err) {
    (void)context;
    error_set(err, ERROR_NOT_FOUND, "%s", name);
    return NULL;
}

static void answer_on(reader *reader, span layout, request_kind kind, span body, const char *format_name) {
    scene scene;
    request request;
    roadmap roadmap;
    const path_format *format = NULL;
    const options chosen = {{{"format", format_name}}, 1};
    if (!scene_from_document(reader, layout, &scene) ||
        !request_read(reader, kind, body, &scene, (robot_finder){no_robot}, &request) ||
        (kind == REQUEST_PATH && !path_format_choose(&chosen, &format, reader->err)))
        return;
    bool builds = kind != REQUEST_CHECK && request.recipe.planner->build;
    if (builds && !roadmap_build(&roadmap, &scene, &request.recipe, reader->arena))
        return;
    workspace work = {.arena = arena_make(reader->arena->budget)};
    text reply = {.budget = reader->arena->budget};
    answer answer = {&reply};
    answer_request(&(setting){&scene, "fuzz", 1, NULL, builds ? &roadmap : NULL, &chosen, format, &work},
                   &request, &answer, reader->err);
    fuzz_require(answer.stopped_at_gate == 0, "a planner's path failed the final check");
    text_free(&reply);
    workspace_free(&work);
}

/* The body's own words choose the scene and the route, so that a seed is just a request. */
void fuzz_request(reader *reader, span input) {
    static const char *const formats[] = {"json", "svg", "ros", "vda5050", "geojson"};
    const char *body = arena_string(reader->arena, input.bytes, input.size);
    request_kind kind = strstr(body, "\"queries\"")   ? REQUEST_PATHS
                        : strstr(body, "\"sources\"") ? REQUEST_MATRIX
                        : strstr(body, "\"path\"")    ? REQUEST_CHECK
                                                      : REQUEST_PATH;
    const char *layout =
        strstr(body, "\"convex\"") || strstr(body, "\"mesh\"")
            ? "{\"bounds\": {\"min\": [0,0,0], \"max\": [9,9,3]}, \"obstacles\": [{\"box\": {\"min\": "
              "[4,0,0], \"max\": [5,5,3]}},"
              "{\"sphere\": {\"center\": [7,7,1], \"radius\": 1}}], \"places\": {\"a\": [1,1,1,0,0,0,1]}}"
            : "{\"boundary\": [[0,0],[9,0],[9,9],[0,9]], \"obstacles\": [{\"polygon\": "
              "[[4,0],[5,0],[5,5],[4,5]]},"
              "{\"circle\": {\"center\": [7,7], \"radius\": 1}}], \"places\": {\"a\": [1,1,0]}}";
    answer_on(reader, span_of(layout), kind, input, formats[input.size % COUNT_OF(formats)]);
}

static unsigned take_byte(span *rest) {
    unsigned byte = rest->size > 0 ? (uint8_t)rest->bytes[0] : 0;
    *rest = span_after(*rest, rest->size > 0);
    return byte;
}

/* Mostly whole numbers, where everything touches and lines up; some a hair beside them. */
static void write_lattice_point(text *out, span *rest) {
    static const double nudges[] = {0,   0,   0,       0,   0,    0,     0,    0,
                                    0.5, 0.5, 1.0 / 3, 0.1, 1e-5, -1e-7, 1e-9, -1e-15};
    unsigned x = take_byte(rest), y = take_byte(rest);
    write_point(out, (vec2){x % 16 - 1.0 + nudges[x / 16], y % 16 - 1.0 + nudges[y / 16]});
}

static void write_lattice_obstacles(text *out, span *rest, size_t most) {
    write_open(out, '[');
    for (size_t count = 0; count < most && rest->size > 0; count++) {
        unsigned kind = take_byte(rest);
        write_json(out,
                   span_of(kind % 8 == 7 ? "{\"wall\":{\"thickness\":1,\"points\":[" : "{\"polygon\":["));
        for (unsigned i = 0; i < (kind % 8 == 7 ? 2 : 3 + kind % 4); i++)
            write_lattice_point(out, rest);
        text_add(out, kind % 8 == 7 ? "]}}" : "]}");
    }
    write_close(out, ']');
}

void fuzz_kernel(reader *reader, span input) {
    static const char *const settings[] = {
        "\"robot\":{}",
        "\"robot\":{\"radius\":0.5}",
        "\"robot\":{\"footprint\":[[0,0],[1,0],[1,1],[0.5,0.5],[0,1]],\"drive\":\"translate\"}",
        "\"robot\":{\"footprint\":[[0,0],[1,0],[0,0.5]]},\"params\":{\"resolution\":4}",
        "\"robot\":{},\"planner\":\"tether\",\"params\":{\"base\":[0,0],\"length\":20}",
        "\"robot\":{},\"planner\":\"voronoi\"",
        "\"robot\":{\"radius\":0.25},\"planner\":\"clearance\"",
        "\"robot\":{\"footprint\":[[0,0],[1,0],[0,0.5]]},\"planner\":\"prm\",\"params\":{\"samples\":100}"};
    text body = {.budget = reader->arena->budget}, layout = body;
    unsigned choice = take_byte(&input);
    text_format(&body, "{%s,\"snap\":3,\"start\":", settings[choice % COUNT_OF(settings)]);
    write_lattice_point(&body, &input);
    body.size -= !body.failed;
    text_add(&body, ",0],\"goal\":");
    write_lattice_point(&body, &input);
    text_add(&body, ",\"avoid\":");
    write_lattice_obstacles(&body, &input, choice >> 6);
    text_add(&body, "}");
    text_add(&layout, "{\"boundary\":[[0,0],[13,0],[13,13],[0,13]],\"obstacles\":");
    write_lattice_obstacles(&layout, &input, 40);
    text_add(&layout, "}");
    answer_on(reader, text_span(&layout), REQUEST_PATH, text_span(&body), "json");
    text_free(&body);
    text_free(&layout);
}
