#include "server/http/visit.h"

#include "api/recipe_json.h"
#include "base/clock.h"
#include "base/random.h"
#include "server/routes/routes.h"
#include "server/watch/log.h"

#include <inttypes.h>
#include <netdb.h>
#include <stdlib.h>

static const char *header_of(const visit *visit, const char *name) {
    return MHD_lookup_connection_value(visit->connection, MHD_HEADER_KIND, name);
}

/* The client's own, if it could be a name, so that one id follows a request through a whole system. */
static void choose_id(visit *visit) {
    static rng ids;
    const char *given = header_of(visit, "X-Request-Id");
    ids.state = ids.state ? ids.state : (uint64_t)clock_read(CLOCK_REALTIME);
    if (given && check_name(&(error){ERROR_NONE}, given))
        memcpy(visit->id, given, strlen(given) + 1);
    else
        roadmap_id_print(rng_next(&ids), visit->id);
}

static enum MHD_Result add_option(void *into, enum MHD_ValueKind kind, const char *key, const char *value) {
    (void)kind;
    return !key[0] || options_add(into, key, value) ? MHD_YES : MHD_NO;
}

size_t visit_announced_size(const visit *visit) {
    const char *length = header_of(visit, "Content-Length");
    return length ? strtoull(length, NULL, 10) : 0;
}

bool visit_check_size(const visit *visit, size_t bytes, error *err) {
    size_t most = visit->exchange.route->most_bytes;
    return bytes <= most ||
           fail(err, ERROR_TOO_LARGE, "the body is larger than this route's limit of %zu MiB", most >> 20);
}

/* A stranger is told nothing, not even which routes there are. */
static bool find_route(visit *visit, error *err) {
    exchange *exchange = &visit->exchange;
    bool matched = routes_match(exchange, visit->method, visit->path, err);
    if (!role_check(exchange->role, exchange->route ? exchange->route->role : ROLE_QUERY, err)) {
        exchange->allowed[0] = '\0';
        return false;
    }
    return matched;
}

bool visit_admit(visit *visit, const doorkeeper *doorkeeper, error *err) {
    exchange *exchange = &visit->exchange;
    credentials shown = {header_of(visit, "Host"), header_of(visit, "Origin"),
                         header_of(visit, "Authorization")};
    pass pass;
    choose_id(visit);
    bool admitted = doorkeeper_admit(doorkeeper, shown, &pass, err);
    exchange->role = pass.role;
    exchange->if_match = header_of(visit, "If-Match");
    visit->allowed_origin = pass.cross_origin ? shown.origin : NULL;
    visit->is_preflight = admitted && pass.cross_origin && strcmp(visit->method, "OPTIONS") == 0;
    if (visit->is_preflight) {
        visit->stage = ANSWERED_EARLY;
        exchange->status = 204;
        return true;
    }
    return admitted && find_route(visit, err) && visit_check_size(visit, visit_announced_size(visit), err) &&
           (MHD_get_connection_values(visit->connection, MHD_GET_ARGUMENT_KIND, add_option,
                                      &exchange->options) <= MOST_OPTIONS ||
            fail(err, ERROR_TOO_LARGE, "the query string has more options than the limit of %d",
                 MOST_OPTIONS));
}

/* The dashboard may load and ask for only what this daemon serves. Nothing else may do anything. */
static const char *policy_for(const char *type) {
    if (strncmp(type, "text/html", 9) == 0)
        return "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
               "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for "
               "'script'";
    return strcmp(type, JSON_TYPE) == 0 ? "" : "default-src 'none'";
}

enum MHD_Result visit_respond(visit *visit, struct MHD_Response *response) {
    const exchange *exchange = &visit->exchange;
    const char *type = exchange->status == 204 ? "" : exchange->content_type, *origin = visit->allowed_origin;
    char tag[32] = "";
    if (exchange->revision > 0)
        snprintf(tag, sizeof tag, "\"%" PRId64 "\"", exchange->revision);
    const char *const headers[][2] = {
        {"Content-Type", type},
        {"X-Request-Id", visit->id},
        {"X-Content-Type-Options", "nosniff"},
        {"Content-Security-Policy", policy_for(type)},
        {"Cache-Control", visit->method[0] == 'G' ? "no-store" : ""},
        {"ETag", tag},
        {"Allow", exchange->allowed},
        {"Location", exchange->location},
        {"Retry-After", exchange->status == 503 ? "1" : ""},
        {"WWW-Authenticate", exchange->status == 401 ? "Bearer" : ""},
        {"Access-Control-Allow-Origin", origin ? origin : ""},
        {"Access-Control-Expose-Headers", origin ? "ETag, Location, Retry-After, X-Request-Id" : ""},
        {"Vary", origin ? "Origin" : ""},
        {"Access-Control-Allow-Methods", visit->is_preflight ? "GET, POST, PUT, DELETE" : ""},
        {"Access-Control-Allow-Headers",
         visit->is_preflight ? "Authorization, Content-Type, If-Match, X-Request-Id" : ""},
        {"Access-Control-Max-Age", visit->is_preflight ? "600" : ""},
    };
    bool ready = response != NULL;
    for (size_t i = 0; ready && i < COUNT_OF(headers); i++)
        ready =
            !headers[i][1][0] || MHD_add_response_header(response, headers[i][0], headers[i][1]) == MHD_YES;
    ready = ready && MHD_queue_response(visit->connection, (unsigned)exchange->status, response) == MHD_YES;
    if (response)
        MHD_destroy_response(response);
    return ready ? MHD_YES : MHD_NO;
}

static log_level level_of(const exchange *exchange) {
    if (exchange->status >= 500 || exchange->status == 401 || exchange->status == 403)
        return LOG_WARNING;
    return exchange->status >= 400 || (exchange->route && exchange->route->role == ROLE_ADMIN) ? LOG_INFO
                                                                                               : LOG_DEBUG;
}

static void write_client(text *line, struct MHD_Connection *connection) {
    const struct sockaddr *address =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    socklen_t size =
        address->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    char name[64];
    if (getnameinfo(address, size, name, sizeof name, NULL, 0, NI_NUMERICHOST) == 0)
        write_string_field(line, "client", name);
}

/* The query string and the headers stay out of the log: that is where a token could be. */
void visit_record(const visit *visit, metrics *metrics) {
    const exchange *exchange = &visit->exchange;
    int64_t took = clock_now() - exchange->received;
    metrics_count_reply(metrics, exchange->route ? (size_t)(exchange->route - routes) : route_count,
                        exchange->status, took);
    metrics->storage_failures += exchange->refusal == ERROR_STORAGE_FAILED;
    if (!log_wants(level_of(exchange)))
        return;
    char method[16], path[200];
    snprintf(method, sizeof method, "%s", visit->method);
    snprintf(path, sizeof path, "%s", visit->path);
    text line = {.budget = &(budget){0}};
    log_open(&line, level_of(exchange), "request");
    write_string_field(&line, "id", visit->id);
    write_client(&line, visit->connection);
    write_string_field(&line, "method", method);
    write_string_field(&line, "path", path);
    write_number_field(&line, "status", exchange->status);
    write_number_field(&line, "duration_us", ceil((double)took / MICROSECOND));
    write_number_field(&line, "bytes", (double)exchange->reply.size);
    if (exchange->refusal != ERROR_NONE)
        write_string_field(&line, "code", error_name(exchange->refusal));
    if (exchange->planner)
        write_string_field(&line, "planner", exchange->planner->name);
    log_close(&line);
}
