/* The way in: headers are judged before any of the body is kept, and a body is kept only within
 * the limits. A refusal goes out at once, unless waiting for a small body saves the connection. */
#include "http/intake.h"

#include "http/access.h"
#include "http/routes.h"
#include "pool/parcel.h"

#include <stdlib.h>
#include <strings.h>

enum { WORTH_DRAINING = 64 * 1024 };

static size_t declared_size(const struct exchange *exchange) {
    const char *length = exchange_header(exchange, "Content-Length");
    return length ? strtoull(length, NULL, 10) : 0;
}

static bool check_size(struct exchange *exchange, size_t more) {
    size_t max_body = exchange->service->settings->max_body;
    if (more > max_body - exchange->received)
        return exchange_refuse(exchange, 413, "too_large",
                               "the body is past the limit of %zu bytes (--max-body raises it)",
                               max_body);
    return exchange_may_hold(exchange, more) || exchange_refuse_for_buffers(exchange);
}

static bool check_encoding(struct exchange *exchange) {
    const char *encoding = exchange_header(exchange, "Content-Encoding");
    return !encoding || !*encoding || strcasecmp(encoding, "identity") == 0 ||
           exchange_refuse(exchange, 415, "unsupported_encoding",
                           "send the body as it is, with no Content-Encoding");
}

static bool check_capacity(struct exchange *exchange) {
    const struct service *service = exchange->service;
    if (exchange->route->traits & ROUTE_PROBE) return true;
    if (service->stopping) return exchange_refuse_for_shutdown(exchange);
    if (!exchange->connection->surplus) return true;
    bool lowered = service->limits.served < service->settings->max_connections;
    return exchange_refuse(exchange, 503, "too_many_connections",
                           "the limit of %zu connections is reached (%s raises it)",
                           service->limits.served,
                           lowered ? "a higher limit on open files" : "--max-connections");
}

struct query {
    struct buffer *parcel;
    size_t count;
    const char *fault;
};

static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                     size_t name_size, const char *value, size_t value_size) {
    (void)kind;
    struct query *query = context;
    if (name_size == 0 && value_size == 0) return MHD_YES; /* as in ?a=1&&b=2 */
    if (name_size == 0)
        query->fault = "a parameter has no name";
    else if (strlen(name) < name_size || (value && strlen(value) < value_size))
        query->fault = "a parameter holds %00";
    else if (++query->count > PARCEL_MAX_PARAMETERS)
        query->fault = "there are more parameters than there are options";
    else
        parcel_add_parameter(query->parcel, name, value ? value : "true");
    return query->fault ? MHD_NO : MHD_YES;
}

static bool begin_parcel(struct exchange *exchange) {
    struct query query = {.parcel = &exchange->parcel};
    parcel_begin(query.parcel, exchange_header(exchange, "Content-Type"));
    MHD_get_connection_values_n(exchange->connection->mhd, MHD_GET_ARGUMENT_KIND, add_parameter,
                                &query);
    parcel_begin_body(query.parcel);
    return !query.fault ||
           exchange_refuse(exchange, 400, "invalid_query", "in the query string, %s", query.fault);
}

static bool admit(struct exchange *exchange) {
    if (!access_check_site(exchange) || !route_find(exchange) || !access_check_token(exchange) ||
        !check_capacity(exchange))
        return false;
    return !(exchange->route->traits & ROUTE_BODY) ||
           (check_encoding(exchange) && check_size(exchange, declared_size(exchange)) &&
            begin_parcel(exchange));
}

static bool queue_response(struct exchange *exchange) {
    struct MHD_Response *response = exchange->response;
    if (!response) return false;
    exchange->response = NULL;
    bool queued = MHD_queue_response(exchange->connection->mhd, (unsigned)exchange->status,
                                     response) == MHD_YES;
    MHD_destroy_response(response);
    return queued;
}

static bool take_headers(struct connection *connection, struct request_line line) {
    struct exchange *exchange = exchange_new(connection, line.method, line.target);
    if (!exchange) return false;
    connection_expect(connection, 0);
    bool is_http = protocol_check(exchange, line);
    if (is_http && admit(exchange)) return true;
    connection->unread = !is_http || declared_size(exchange) > WORTH_DRAINING ||
                         exchange_header(exchange, "Transfer-Encoding") ||
                         exchange_header(exchange, "Expect");
    return !connection->unread || queue_response(exchange);
}

/* A refusal cannot be sent in the middle of a body, so the rest is read and dropped. That earns
 * the client no more time. */
static void take_body(struct exchange *exchange, const char *data, size_t size) {
    if (!exchange->answered && (exchange->route->traits & ROUTE_BODY) &&
        check_size(exchange, size)) {
        buffer_add(&exchange->parcel, data, size);
        exchange_hold(exchange, size);
        connection_extend(exchange->connection, size);
    }
    exchange->received += size;
}

static void hand_over(struct exchange *exchange) {
    exchange->handled = true;
    if (!check_capacity(exchange)) return;
    if (exchange->parcel.failed)
        exchange_refuse_for_memory(exchange);
    else
        exchange->route->handle(exchange);
}

bool intake_step(struct connection *connection, struct request_line line, const char *data,
                 size_t size) {
    struct exchange *exchange = connection->exchange;
    if (!exchange) return take_headers(connection, line);
    if (size > 0) {
        take_body(exchange, data, size);
        return true;
    }
    if (!exchange->answered && !exchange->handled) hand_over(exchange);
    if (exchange->status) return queue_response(exchange);
    connection_park(connection);
    return true;
}
