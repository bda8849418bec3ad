#include "server/access/origins.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <strings.h>

/* Without a slash at its end, or a port that its scheme implies, as browsers send it. Empty at the end. */
static span take_origin(const char **list) {
    *list += strspn(*list, ", ");
    span origin = {*list, strcspn(*list, ", ")};
    *list += origin.size;
    origin.size -= origin.size > 1 && origin.bytes[origin.size - 1] == '/';
    span implied = span_of(strncasecmp(origin.bytes, "https:", 6) == 0 ? ":443" : ":80");
    if (origin.size > implied.size &&
        span_starts(span_after(origin, origin.size - implied.size), implied.bytes))
        origin.size -= implied.size;
    return origin;
}

bool origins_check(const char *list, error *err) {
    static const char host_characters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_:[]";
    for (span origin; (origin = take_origin(&list)).size > 0;) {
        const char *divider = memmem(origin.bytes, origin.size, "://", 3), *end = origin.bytes + origin.size;
        if (!divider || divider == origin.bytes || divider + 3 == end ||
            divider + 3 + strspn(divider + 3, host_characters) < end)
            return fail(
                err, ERROR_INVALID,
                "--allow-origin takes a scheme and a host, such as https://fleet.example, not \"%.*s\"",
                (int)(origin.size < 80 ? origin.size : 80), origin.bytes);
    }
    return true;
}

bool origins_include(const char *list, const char *origin) {
    for (span allowed; (allowed = take_origin(&list)).size > 0;)
        if (strlen(origin) == allowed.size && strncasecmp(origin, allowed.bytes, allowed.size) == 0)
            return true;
    return false;
}

bool origin_is_own(const char *origin, const char *host, bool tls) {
    char own[300];
    return host && !strpbrk(host, ", ") &&
           snprintf(own, sizeof own, "http%s://%s", tls ? "s" : "", host) < (int)sizeof own &&
           origins_include(own, origin);
}

bool host_is_loopback(const char *host) {
    bool six = host[0] == '[';
    size_t length = strcspn(host + six, six ? "]" : ":");
    const char *port = host + six + length + (six && host[1 + length] == ']');
    char name[64];
    if (length >= sizeof name || (six && host[1 + length] != ']') ||
        (*port && (*port != ':' || port[1 + strspn(port + 1, "0123456789")])))
        return false;
    memcpy(name, host + six, length);
    name[length] = '\0';
    struct in6_addr wide;
    struct in_addr narrow;
    if (six)
        return inet_pton(AF_INET6, name, &wide) == 1 && IN6_IS_ADDR_LOOPBACK(&wide);
    return inet_pton(AF_INET, name, &narrow) == 1
               ? ntohl(narrow.s_addr) >> 24 == 127
               : strcasecmp(name, "localhost") == 0 || strcasecmp(name, "localhost.") == 0;
}
