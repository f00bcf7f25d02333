/* One request and its reply.
 *
 * A route's handler gets the exchange once the whole request has arrived, and holds it until it
 * replies, refuses or ends its stream: exactly once, at once or later. Until then the exchange
 * stays valid, whatever the client does.
 */
#ifndef MKPD_EXCHANGE_H
#define MKPD_EXCHANGE_H

#include "http/connection.h"
#include "runtime/identifier.h"

enum { REQUEST_ID_SIZE = 65, MAX_REPLY_HEADERS = 12 };

struct exchange {
    struct service *service;
    struct connection *connection;
    const struct route *route;    /* NULL if there is none */
    struct route_metrics *counts; /* where it is counted */
    const char *method, *path;
    char *host; /* that the request is for, with any port; NULL if it names none */
    char id[REQUEST_ID_SIZE];
    char job_id[IDENTIFIER_SIZE]; /* the job concerned, or empty */
    struct buffer parcel;         /* for a route that takes a body; see pool/parcel.h */

    /* For the handler to set, if it replies later. `interrupted` is called at most once, when the
     * client has gone or the daemon is stopping; a stream must be ended before it returns. */
    void (*interrupted)(struct exchange *exchange);
    void *owner;

    /* The rest is exchange.c's and intake.c's. */
    double began_at;
    size_t received, sent, held;
    bool handled, answered, streaming, hung_up;
    bool is_last; /* on its connection */
    int status;
    const char *refusal_code;
    struct MHD_Response *response; /* made, and not yet queued */
    struct buffer outbox;          /* of a stream */
    size_t outbox_sent;
    struct {
        const char *name, *value;
    } headers[MAX_REPLY_HEADERS];
    size_t header_count;
};

/* NULL when out of memory. */
struct exchange *exchange_new(struct connection *connection, const char *method, const char *path);

/* Logs and counts the exchange, then frees it. */
void exchange_finish(struct exchange *exchange, bool delivered);

void exchange_interrupt(struct exchange *exchange);

/* Counts `size` more bytes against --max-buffered, until the exchange replies or finishes. */
void exchange_hold(struct exchange *exchange, size_t size);
bool exchange_may_hold(const struct exchange *exchange, size_t size);

/* ---- The request. These give NULL for what is absent. ---- */

const char *exchange_header(const struct exchange *exchange, const char *name);
const char *exchange_parameter(const struct exchange *exchange, const char *name);

/* Adds the values of every header of that name, as the one list that they stand for. Returns how
 * many headers there are. */
size_t exchange_join_headers(const struct exchange *exchange, const char *name,
                             struct buffer *list);

/* ---- The reply. ---- */

/* Both strings must last until the reply is made. */
void exchange_add_header(struct exchange *exchange, const char *name, const char *value);

/* Takes the body. One that ran out of memory becomes a refusal. */
void exchange_reply(struct exchange *exchange, int status, const char *content_type,
                    struct buffer body);

/* For a body that lasts as long as the program. With no content type there is no body. */
void exchange_reply_static(struct exchange *exchange, int status, const char *content_type,
                           const char *body, size_t size);

/* Replies with a problem document. Returns false, so that a check can return its result. */
__attribute__((format(printf, 4, 5))) bool
exchange_refuse(struct exchange *exchange, int status, const char *code, const char *format, ...);
bool exchange_refuse_for_memory(struct exchange *exchange);
bool exchange_refuse_for_buffers(struct exchange *exchange);
bool exchange_refuse_for_shutdown(struct exchange *exchange);

/* Begins a 200 of server-sent events; false if it had to refuse instead. */
bool exchange_begin_stream(struct exchange *exchange);
void exchange_send(struct exchange *exchange, const char *text);
bool exchange_is_backed_up(const struct exchange *exchange);
void exchange_end_stream(struct exchange *exchange);

#endif
