#include "server/http/connections.h"

#include "base/clock.h"

#include <poll.h>
#include <stdlib.h>

enum { LEAST_BYTES_A_SECOND = 16 << 10, IDLE_PATIENCES = 4, SWEEPS_A_PATIENCE = 8 };

struct connection {
    struct MHD_Connection *socket;
    int64_t deadline; /* 0 for none */
    connection *older, *newer;
    certificate *shown;
};

static int descriptor_of(struct MHD_Connection *socket) {
    return MHD_get_connection_info(socket, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

bool client_has_gone(struct MHD_Connection *socket) {
    return poll(&(struct pollfd){descriptor_of(socket), POLLRDHUP, 0}, 1, 0) > 0;
}

void connection_cut(struct MHD_Connection *socket) {
    shutdown(descriptor_of(socket), SHUT_RDWR);
}

static void on_sweep(uv_timer_t *timer) {
    connections *all = timer->data;
    int64_t now = clock_now();
    for (connection *own = all->newest; own; own = own->older) {
        if (own->deadline == 0 || now < own->deadline)
            continue;
        own->deadline = 0;
        connection_cut(own->socket);
        all->metrics->connections_timed_out++;
    }
    if (!all->newest)
        uv_timer_stop(timer);
}

bool connections_start(connections *all, uv_loop_t *loop) {
    all->sweep.data = all;
    return uv_timer_init(loop, &all->sweep) == 0;
}

void connection_opened(connections *all, struct MHD_Connection *socket, certificate *shown, void **context) {
    connection *own = *context = malloc(sizeof *own);
    if (!own) {
        connection_cut(socket);
        return;
    }
    *own = (connection){socket, clock_now() + all->patience, all->newest};
    if (shown) /* if this fails, so does the handshake */
        own->shown = certificate_lend(
            shown, MHD_get_connection_info(socket, MHD_CONNECTION_INFO_GNUTLS_SESSION)->tls_session);
    if (all->newest)
        all->newest->newer = own;
    all->newest = own;
    all->metrics->connections++;
    uint64_t period = 1 + (uint64_t)(all->patience / SWEEPS_A_PATIENCE / MILLISECOND);
    if (!uv_is_active((uv_handle_t *)&all->sweep))
        uv_timer_start(&all->sweep, on_sweep, period, period);
}

void connection_closed(connections *all, void **context) {
    connection *own = *context;
    if (!own)
        return;
    *(own->newer ? &own->newer->older : &all->newest) = own->older;
    if (own->older)
        own->older->newer = own->newer;
    all->metrics->connections--;
    certificate_release(own->shown);
    free(own);
    *context = NULL;
}

static void set_deadline(struct MHD_Connection *socket, int64_t deadline) {
    connection *own = MHD_get_connection_info(socket, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (own)
        own->deadline = deadline;
}

void connection_expect_bytes(const connections *all, struct MHD_Connection *socket, int64_t since,
                             size_t bytes) {
    set_deadline(socket, since + all->patience + (int64_t)bytes * (SECOND / LEAST_BYTES_A_SECOND));
}

void connection_expect_request(const connections *all, struct MHD_Connection *socket) {
    set_deadline(socket, clock_now() + IDLE_PATIENCES * all->patience);
}

void connection_expect_nothing(struct MHD_Connection *socket) {
    set_deadline(socket, 0);
}
