/* The connection to NATS, and requests to JetStream over it.
 *
 * A request that goes unanswered takes the link down. Requests then fail at once, so that callers
 * do not each wait out a timeout, until link_probe lets them through again.
 */
#ifndef MKPD_NATS_LINK_H
#define MKPD_NATS_LINK_H

#include "jobs/nats/servers.h"

#include <jansson.h>

enum { SUBJECT_SIZE = 256 };

/* The codes of JetStream's that matter here. */
enum jetstream_error {
    JETSTREAM_ACCOUNT_FULL = 10002,
    JETSTREAM_NO_QUORUM = 10008,
    JETSTREAM_NO_CONSUMER = 10014,
    JETSTREAM_SERVER_FULL = 10023,
    JETSTREAM_NO_MESSAGE = 10037,
    JETSTREAM_NO_SEQUENCE = 10043,
    JETSTREAM_STORAGE_FULL = 10047,
    JETSTREAM_NOT_DELETED = 10057,
    JETSTREAM_NO_STREAM = 10059,
    JETSTREAM_SUBJECT_TAKEN = 10065,
    JETSTREAM_WRONG_SEQUENCE = 10071,
    JETSTREAM_NOT_CLUSTERED = 10074,
    JETSTREAM_NOT_STORED = 10077,

    /* From NATS 2.11, a cluster gives these while the write that won is still being replicated. */
    JETSTREAM_NAME_IN_FLIGHT = 10158,
    JETSTREAM_SEQUENCE_NOT_READY = 10163,
    JETSTREAM_SUBJECT_IN_FLIGHT = 10164
};

struct link {
    natsOptions *options;
    struct servers *servers;
    size_t server;              /* the one that was last tried */
    natsConnection *connection; /* to that one, or NULL */
    unsigned long connections;  /* made so far */
    const char *prefix;         /* of every stream and subject */
    char *trouble;              /* the store's */

    /* Called before each wait, for what must be done on time however long an operation takes. */
    void (*pulse)(void *context);
    void *pulse_context;

    bool down, probing;
    char cause[STORE_TROUBLE_SIZE]; /* while down */
    double recovered_at;            /* steady_seconds(); 0 if it has never been down */
    int error;                      /* JetStream's code for the last request, or 0 */
};

/* Connects if need be, and lets requests through. If the link was down, they get little patience
 * until link_trust says that all is well again. */
enum store_result link_probe(struct link *link);
void link_trust(struct link *link);

bool link_is_connected(const struct link *link);
void link_pulse(const struct link *link);

/* The next link_probe begins with the next server. */
void link_hang_up(struct link *link);

/* A copy, for requests that the store can do without: they get little patience, and their failure
 * does not take the link down. */
struct link link_aside(const struct link *link, char trouble[STORE_TROUBLE_SIZE]);

/* STORE_OK if requests are going through. */
enum store_result link_check(struct link *link);

/* Both say what is wrong and give STORE_UNAVAILABLE; the second also takes the link down. */
__attribute__((format(printf, 2, 3))) enum store_result link_fail(struct link *link,
                                                                  const char *format, ...);
enum store_result link_lose(struct link *link, const char *cause);

/* Sends the message and gives the JSON reply, which the caller frees; it is NULL on any failure. */
enum store_result link_request(struct link *link, natsMsg *message, json_t **reply);

/* The same for a call of the JetStream API. It consumes `body`, which may be NULL, as may `reply`.
 */
__attribute__((format(printf, 4, 5))) enum store_result
link_call(struct link *link, json_t *body, json_t **reply, const char *endpoint, ...);

void link_close(struct link *link);

#endif
