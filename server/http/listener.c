#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool resolve(const char *where, struct addrinfo **found, error *err) {
    const char *colon = strrchr(where, ':');
    size_t digits = colon ? strspn(colon + 1, "0123456789") : 0;
    if (digits == 0 || digits > 5 || colon[1 + digits] || colon == where ||
        strtol(colon + 1, NULL, 10) > 65535)
        return fail(err, ERROR_INVALID,
                    "--listen must be HOST:PORT, such as 127.0.0.1:7411, and is \"%.80s\"", where);
    char host[256];
    int brackets = where[0] == '[' && colon[-1] == ']';
    snprintf(host, sizeof host, "%.*s", (int)(colon - where) - 2 * brackets, where + brackets);
    int result = getaddrinfo(
        host, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, found);
    return result == 0 || fail(err, ERROR_INVALID, "cannot listen on %.80s: %s", where, gai_strerror(result));
}

static bool is_loopback(const struct addrinfo *address) {
    const void *bytes = address->ai_addr;
    if (address->ai_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)bytes)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)bytes)->sin_addr.s_addr) >> 24 == 127;
}

static bool bind_to(listener *listener, const struct addrinfo *address) {
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[64], port[8];
    listener->socket = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener->socket < 0 ||
        setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(listener->socket, address->ai_addr, address->ai_addrlen) != 0 ||
        listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    bool six = address->ai_family == AF_INET6;
    snprintf(listener->address, sizeof listener->address, "%s%s%s:%s", six ? "[" : "", host, six ? "]" : "",
             port);
    return true;
}

bool listener_open(listener *listener, const char *where, bool loopback_only, error *err) {
    struct addrinfo *found;
    listener->socket = -1;
    if (!resolve(where, &found, err))
        return false;
    listener->on_loopback = is_loopback(found);
    bool open =
        (!loopback_only || listener->on_loopback ||
         fail(
             err, ERROR_INVALID,
             "anyone who can reach %.80s could change the maps: give --tokens, or accept that with --no-auth",
             where)) &&
        (bind_to(listener, found) ||
         fail(err, ERROR_INVALID, "cannot listen on %.80s: %s", where, strerror(errno)));
    freeaddrinfo(found);
    if (!open && listener->socket >= 0)
        close(listener->socket);
    return open;
}
