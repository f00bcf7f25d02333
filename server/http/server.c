/* Drives libmicrohttpd and keeps watch over its connections: a sweep finds the clients that have
 * hung up while waiting, which the library does not notice, and those that are too slow. */
#include "http/server.h"

#include "http/intake.h"
#include "http/linger.h"
#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"

#include <gnutls/abstract.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A hang-up looks just like a client that closes its sending side and waits for the reply. Such a
 * client is served if the reply comes within HANG_UP_SECONDS. */
static const double HANG_UP_SECONDS = 0.25, BUSY_SWEEP_SECONDS = 0.05, IDLE_SWEEP_SECONDS = 0.5;

/* When stopping, an upload has this long to arrive and be refused in words. */
static const double LAST_UPLOAD_SECONDS = 1;

/* When no more can be accepted, a surplus connection has this long to ask, so that silent ones do
 * not keep a health check waiting. */
static const double CROWDED_SECONDS = 0.25;

enum { CONNECTION_MEMORY = 64 * 1024 };

struct server {
    struct service *service;
    struct MHD_Daemon *mhd;
    sd_event_source *readable, *rerun;
    struct timer timeout, sweep;
    LIST_HEAD(, connection) connections;
    struct lingerers lingerers;
    bool made_room;      /* the library listens again only on its next run */
    char complaint[256]; /* the library's first, which explains a failure to start */
};

static void run(void *context) {
    struct server *server = context;
    server->made_room = false;
    MHD_run(server->mhd);
    MHD_UNSIGNED_LONG_LONG milliseconds = 0;
    bool timed = MHD_get_timeout(server->mhd, &milliseconds) == MHD_YES;
    if (server->made_room || (timed && milliseconds == 0))
        sd_event_source_set_enabled(server->rerun, SD_EVENT_ONESHOT);
    else if (timed)
        timer_arm(&server->timeout, (double)milliseconds / 1000);
}

static int on_readable(sd_event_source *source, int descriptor, uint32_t events, void *server) {
    (void)source, (void)descriptor, (void)events;
    run(server);
    return 0;
}

static int on_rerun(sd_event_source *source, void *server) {
    (void)source;
    run(server);
    return 0;
}

static bool has_event(const struct connection *connection, short event) {
    return poll(&(struct pollfd){.fd = connection->socket, .events = event}, 1, 0) > 0;
}

static bool has_hung_up(const struct connection *connection) {
    return has_event(connection, POLLRDHUP);
}

static bool is_crowded(const struct service *service) {
    return service->connections >= service->limits.served + service->limits.surplus;
}

static bool is_in_the_way(const struct connection *connection, double now) {
    return connection->surplus && !connection->exchange && is_crowded(connection->service) &&
           now > connection->opened_at + CROWDED_SECONDS && !has_event(connection, POLLIN);
}

/* The library misses an end of input that arrives along with the last data. Shutting the side that
 * the client has already closed changes nothing, except to make the library read it again. */
static void inspect(struct connection *connection, double now) {
    struct exchange *exchange = connection->exchange;
    if (now > connection->deadline || is_in_the_way(connection, now)) {
        connection->deadline = INFINITY;
        connection->service->metrics.slow_clients++;
        shutdown(connection->socket, SHUT_RDWR);
    } else if (!connection->parked) {
        if (has_hung_up(connection)) shutdown(connection->socket, SHUT_RD);
    } else if (!exchange->hung_up && now > exchange->began_at + HANG_UP_SECONDS &&
               has_hung_up(connection)) {
        exchange->hung_up = true;
        exchange_interrupt(exchange);
    }
}

static void sweep(void *context) {
    struct server *server = context;
    double now = steady_seconds();
    struct connection *connection;
    LIST_FOREACH(connection, &server->connections, link) inspect(connection, now);
    linger_expire(&server->lingerers, now);
    if (server->service->exchanges > 0 || is_crowded(server->service))
        timer_arm(&server->sweep, BUSY_SWEEP_SECONDS);
    else if (server->service->connections > 0 || server->lingerers.count > 0)
        timer_arm(&server->sweep, IDLE_SWEEP_SECONDS);
}

static gnutls_session_t tls_session(struct MHD_Connection *mhd) {
    return MHD_get_connection_info(mhd, MHD_CONNECTION_INFO_GNUTLS_SESSION)->tls_session;
}

static struct connection *open_connection(struct server *server, struct MHD_Connection *mhd) {
    struct service *service = server->service;
    struct connection *connection = malloc(sizeof *connection);
    if (!connection) return NULL;
    *connection = (struct connection){
        .service = service,
        .mhd = mhd,
        .rerun = server->rerun,
        .socket = MHD_get_connection_info(mhd, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
        .opened_at = steady_seconds(),
        .surplus = ++service->connections > service->limits.served};
    if (service->certificate)
        connection->certificate = certificate_show(service->certificate, tls_session(mhd));
    connection_expect(connection, 0);
    LIST_INSERT_HEAD(&server->connections, connection, link);
    timer_arm(&server->sweep, is_crowded(service) ? BUSY_SWEEP_SECONDS : IDLE_SWEEP_SECONDS);
    return connection;
}

static void close_connection(struct server *server, struct connection *connection) {
    if (connection->unread) linger(&server->lingerers, server->service->loop, connection->socket);
    certificate_release(connection->certificate);
    LIST_REMOVE(connection, link);
    server->service->connections--;
    server->made_room = true;
    free(connection);
}

static void on_connection(void *server, struct MHD_Connection *mhd, void **connection,
                          enum MHD_ConnectionNotificationCode event) {
    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        *connection = open_connection(server, mhd);
    else if (*connection)
        close_connection(server, *connection);
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *mhd, const char *target,
                                  const char *method, const char *version, const char *data,
                                  size_t *size, void **connection) {
    struct server *server = context;
    if (!*connection) {
        *connection =
            MHD_get_connection_info(mhd, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        timer_arm(&server->sweep, BUSY_SWEEP_SECONDS);
    }
    struct request_line line = {method, target, version};
    size_t taken = *size;
    *size = 0;
    return *connection && intake_step(*connection, line, data, taken) ? MHD_YES : MHD_NO;
}

static void on_completed(void *server, struct MHD_Connection *mhd, void **context,
                         enum MHD_RequestTerminationCode reason) {
    (void)server, (void)mhd;
    struct connection *connection = *context;
    if (!connection || !connection->exchange) return;
    exchange_finish(connection->exchange, reason == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    connection_expect(connection, 0);
}

/* Once it runs, the library complains only of what clients do, which the request log covers. */
__attribute__((format(printf, 2, 0))) static void on_complaint(void *context, const char *format,
                                                               va_list arguments) {
    struct server *server = context;
    if (*server->complaint) return;
    vsnprintf(server->complaint, sizeof server->complaint, format, arguments);
    server->complaint[strcspn(server->complaint, "\n")] = '\0';
}

/* The library cannot change its certificate, so it gets none, and each connection gets its own. */
static int no_certificate(gnutls_session_t session, const gnutls_datum_t *authorities,
                          int authority_count, const gnutls_pk_algorithm_t *algorithms,
                          int algorithm_count, gnutls_pcert_st **chain, unsigned *length,
                          gnutls_privkey_t *key) {
    (void)session, (void)authorities, (void)authority_count, (void)algorithms,
        (void)algorithm_count;
    *chain = NULL, *length = 0, *key = NULL;
    return -1;
}

static bool start_library(struct server *server, int listener) {
    const struct settings *settings = server->service->settings;
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_ERROR_LOG;
    const struct connection_limits *limits = &server->service->limits;
    struct MHD_OptionItem tls[3] = {{MHD_OPTION_END, 0, NULL}};
    if (server->service->certificate) {
        flags |= MHD_USE_TLS;
        tls[0] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_CERT_CALLBACK, 0, (void *)no_certificate};
        tls[1] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_PRIORITIES, 0,
                                         "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"};
    }
    // clang-format off
    server->mhd = MHD_start_daemon(flags, 0, NULL, NULL, on_request, server,
        MHD_OPTION_EXTERNAL_LOGGER, on_complaint, server,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
        MHD_OPTION_NOTIFY_COMPLETED, on_completed, server,
        MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(limits->served + limits->surplus),
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)ceil(settings->idle_timeout),
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_END);
    // clang-format on
    return server->mhd || complain("cannot start the HTTP server (%s)", server->complaint);
}

static bool join_loop(struct server *server) {
    sd_event *loop = server->service->loop;
    int descriptor = MHD_get_daemon_info(server->mhd, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    return (sd_event_add_io(loop, &server->readable, descriptor, EPOLLIN, on_readable, server) >=
                0 &&
            sd_event_add_defer(loop, &server->rerun, on_rerun, server) >= 0 &&
            timer_init(&server->timeout, loop, run, server) &&
            timer_init(&server->sweep, loop, sweep, server)) ||
           complain("cannot watch the HTTP server");
}

struct server *server_new(struct service *service, int listener) {
    struct server *server = calloc(1, sizeof *server);
    if (!server) return NULL;
    server->service = service;
    server->lingerers.most = service->limits.lingering;
    if (start_library(server, listener) && join_loop(server)) return server;
    server_free(server);
    return NULL;
}

void server_wind_down(struct server *server) {
    int listener = MHD_quiesce_daemon(server->mhd);
    if (listener >= 0) close(listener);
    struct connection *connection;
    LIST_FOREACH(connection, &server->connections, link) {
        if (!connection->exchange) continue;
        if (!connection->exchange->handled)
            connection->deadline = steady_seconds() + LAST_UPLOAD_SECONDS;
        exchange_interrupt(connection->exchange);
    }
}

void server_free(struct server *server) {
    if (!server) return;
    sd_event_source_disable_unref(server->readable);
    sd_event_source_disable_unref(server->rerun);
    if (server->mhd) MHD_stop_daemon(server->mhd);
    linger_expire(&server->lingerers, INFINITY);
    timer_free(&server->timeout);
    timer_free(&server->sweep);
    free(server);
}
