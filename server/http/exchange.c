/* Replies, and the record that each exchange leaves: one log line and its share of the metrics. */
#include "http/exchange.h"

#include "formats/request/refusal.h"
#include "runtime/clock.h"
#include "runtime/log.h"

#include <arpa/inet.h>
#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum {
    STATUS_CLIENT_LEFT = 499, /* only ever logged, as nginx does */
    STREAM_BLOCK_SIZE = 4096,
    SMALL_BODY_SIZE = 16 * 1024 /* always let through, so that a large upload blocks no one */
};

const char *exchange_header(const struct exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection->mhd, MHD_HEADER_KIND, name);
}

const char *exchange_parameter(const struct exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection->mhd, MHD_GET_ARGUMENT_KIND, name);
}

struct joining {
    const char *name;
    struct buffer *list;
    size_t count;
};

static enum MHD_Result join_header(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    struct joining *joining = context;
    if (strcasecmp(name, joining->name) != 0) return MHD_YES;
    if (joining->count++ > 0) buffer_add_char(joining->list, ',');
    buffer_add_text(joining->list, value);
    return MHD_YES;
}

size_t exchange_join_headers(const struct exchange *exchange, const char *name,
                             struct buffer *list) {
    struct joining joining = {name, list, 0};
    MHD_get_connection_values(exchange->connection->mhd, MHD_HEADER_KIND, join_header, &joining);
    return joining.count;
}

/* A proxy's id is kept if it is harmless in a header and in the log. */
static void choose_id(struct exchange *exchange) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    const char *given = exchange_header(exchange, "X-Request-Id");
    size_t size = given ? strspn(given, allowed) : 0;
    if (size > 0 && size < sizeof exchange->id && !given[size])
        memcpy(exchange->id, given, size);
    else
        identifier_random(exchange->id);
}

struct exchange *exchange_new(struct connection *connection, const char *method, const char *path) {
    struct exchange *exchange = malloc(sizeof *exchange);
    if (!exchange) return NULL;
    *exchange = (struct exchange){.service = connection->service,
                                  .connection = connection,
                                  .counts = metrics_of_route(&connection->service->metrics,
                                                             METRICS_UNROUTED, "other", "other"),
                                  .method = method,
                                  .path = path,
                                  .is_last = connection->surplus,
                                  .began_at = steady_seconds()};
    choose_id(exchange);
    exchange_add_header(exchange, "X-Request-Id", exchange->id);
    exchange_add_header(exchange, "X-Content-Type-Options", "nosniff");
    exchange_add_header(exchange, "Cache-Control", "no-store");
    connection->exchange = exchange;
    exchange->service->exchanges++;
    return exchange;
}

void exchange_hold(struct exchange *exchange, size_t size) {
    exchange->held += size;
    exchange->service->buffered += size;
}

bool exchange_may_hold(const struct exchange *exchange, size_t size) {
    const struct service *service = exchange->service;
    return exchange->held + size <= SMALL_BODY_SIZE ||
           service->buffered + size <= service->settings->max_buffered;
}

static void release(struct exchange *exchange) {
    buffer_free(&exchange->parcel);
    exchange->service->buffered -= exchange->held;
    exchange->held = 0;
}

void exchange_interrupt(struct exchange *exchange) {
    void (*interrupted)(struct exchange *) = exchange->interrupted;
    exchange->interrupted = NULL;
    if (interrupted && !exchange->answered) interrupted(exchange);
}

static json_t *client_address(const struct exchange *exchange) {
    const struct sockaddr *address =
        MHD_get_connection_info(exchange->connection->mhd, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
            ->client_addr;
    const void *number = &((const struct sockaddr_in *)address)->sin_addr;
    if (address->sa_family == AF_INET6) number = &((const struct sockaddr_in6 *)address)->sin6_addr;
    char text[INET6_ADDRSTRLEN];
    return json_string(inet_ntop(address->sa_family, number, text, sizeof text));
}

/* The query and the headers are left out: they are where secrets would be. */
static void record(const struct exchange *exchange, int status) {
    double seconds = steady_seconds() - exchange->began_at;
    metrics_count_request(exchange->counts, status, seconds);
    log_event(status == 500 ? LEVEL_ERROR : LEVEL_INFO, "request",
              json_pack("{ss so* so* si ss* ss* sf sI sI so*}", "id", exchange->id, "method",
                        printable_text(exchange->method), "path", printable_text(exchange->path),
                        "status", status, "code", exchange->refusal_code, "job",
                        *exchange->job_id ? exchange->job_id : NULL, "seconds", seconds, "received",
                        (json_int_t)exchange->received, "sent", (json_int_t)exchange->sent,
                        "client", client_address(exchange)));
}

void exchange_finish(struct exchange *exchange, bool delivered) {
    exchange_interrupt(exchange);
    bool left = !delivered || exchange->hung_up;
    record(exchange, left && !exchange->streaming ? STATUS_CLIENT_LEFT : exchange->status);
    if (exchange->response) MHD_destroy_response(exchange->response);
    release(exchange);
    buffer_free(&exchange->outbox);
    exchange->connection->exchange = NULL;
    exchange->service->exchanges--;
    free(exchange->host);
    free(exchange);
}

void exchange_add_header(struct exchange *exchange, const char *name, const char *value) {
    assert(exchange->header_count < MAX_REPLY_HEADERS);
    exchange->headers[exchange->header_count].name = name;
    exchange->headers[exchange->header_count++].value = value;
}

/* With no response, for want of memory, the connection is closed instead. */
static void respond(struct exchange *exchange, int status, const char *content_type,
                    struct MHD_Response *response) {
    if (content_type) exchange_add_header(exchange, "Content-Type", content_type);
    if (exchange->is_last) exchange_add_header(exchange, "Connection", "close");
    if (status == 503) exchange_add_header(exchange, "Retry-After", "1");
    for (size_t index = 0; response && index < exchange->header_count; index++)
        MHD_add_response_header(response, exchange->headers[index].name,
                                exchange->headers[index].value);
    exchange->status = status;
    exchange->response = response;
    exchange->answered = !exchange->streaming;
    release(exchange);
    connection_wake(exchange->connection);
    if (exchange->answered) connection_expect(exchange->connection, exchange->sent);
}

static void reply(struct exchange *exchange, int status, const char *content_type,
                  struct buffer body) {
    struct MHD_Response *response =
        body.failed ? NULL
                    : MHD_create_response_from_buffer(body.size, body.data, MHD_RESPMEM_MUST_FREE);
    if (!response) buffer_free(&body);
    exchange->sent = body.size;
    respond(exchange, status, content_type, response);
    exchange_hold(exchange, body.size);
}

void exchange_reply(struct exchange *exchange, int status, const char *content_type,
                    struct buffer body) {
    if (body.failed) {
        buffer_free(&body);
        exchange_refuse_for_memory(exchange);
    } else {
        reply(exchange, status, content_type, body);
    }
}

void exchange_reply_static(struct exchange *exchange, int status, const char *content_type,
                           const char *body, size_t size) {
    exchange->sent = size;
    respond(exchange, status, content_type,
            MHD_create_response_from_buffer(size, (void *)body, MHD_RESPMEM_PERSISTENT));
}

bool exchange_refuse(struct exchange *exchange, int status, const char *code, const char *format,
                     ...) {
    struct refusal refusal = {.status = status, .code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(refusal.detail, sizeof refusal.detail, format, arguments);
    va_end(arguments);

    struct buffer body = {0};
    refusal_write(&refusal, &body);
    exchange->refusal_code = code;
    reply(exchange, status, "application/problem+json", body);
    return false;
}

bool exchange_refuse_for_memory(struct exchange *exchange) {
    return exchange_refuse(exchange, 503, "out_of_memory", "the daemon is out of memory");
}

bool exchange_refuse_for_buffers(struct exchange *exchange) {
    return exchange_refuse(exchange, 503, "buffers_full",
                           "the bodies in transit would pass the limit of %zu bytes "
                           "(--max-buffered raises it); try again shortly",
                           exchange->service->settings->max_buffered);
}

bool exchange_refuse_for_shutdown(struct exchange *exchange) {
    return exchange_refuse(exchange, 503, "shutting_down", "the daemon is shutting down");
}

static ssize_t read_stream(void *context, uint64_t position, char *block, size_t capacity) {
    (void)position;
    struct exchange *exchange = context;
    size_t size = exchange->outbox.size - exchange->outbox_sent;
    if (exchange->outbox.failed) return MHD_CONTENT_READER_END_WITH_ERROR;
    if (size == 0 && exchange->answered) return MHD_CONTENT_READER_END_OF_STREAM;
    if (size == 0) {
        buffer_free(&exchange->outbox);
        exchange->outbox_sent = 0;
        connection_park(exchange->connection);
        return 0;
    }
    if (size > capacity) size = capacity;
    memcpy(block, exchange->outbox.data + exchange->outbox_sent, size);
    exchange->outbox_sent += size;
    exchange->sent += size;
    return (ssize_t)size;
}

bool exchange_begin_stream(struct exchange *exchange) {
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, STREAM_BLOCK_SIZE, read_stream, exchange, NULL);
    if (!response) return exchange_refuse_for_memory(exchange);
    exchange->streaming = true;
    exchange->connection->deadline = INFINITY;
    exchange_add_header(exchange, "X-Accel-Buffering", "no");
    /* The library ends even a HEAD with a last chunk, which would spoil the next reply. */
    if (strcmp(exchange->method, "HEAD") == 0) exchange->is_last = true;
    respond(exchange, 200, "text/event-stream", response);
    return true;
}

void exchange_send(struct exchange *exchange, const char *text) {
    buffer_add_text(&exchange->outbox, text);
    connection_wake(exchange->connection);
}

bool exchange_is_backed_up(const struct exchange *exchange) {
    return exchange->outbox.size > SMALL_BODY_SIZE;
}

void exchange_end_stream(struct exchange *exchange) {
    exchange->answered = true;
    connection_wake(exchange->connection);
    connection_expect(exchange->connection, exchange->outbox.size);
}
