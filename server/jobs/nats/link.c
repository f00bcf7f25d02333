/* JetStream's API is JSON over requests, and is called as such: libnats 3.4 has no call for the
 * next message of a stream as its leader sees it, nor a pull that does not block. */
#include "jobs/nats/link.h"

#include "runtime/clock.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* A request that is lost to an election is never answered, so after a failure patience is short. */
enum { PATIENCE_MILLISECONDS = 4000, PROBE_MILLISECONDS = 1000, CLOSE_MILLISECONDS = 1000 };
static const double RECONNECT_SECONDS = 3; /* after which no further server is tried */

enum store_result link_fail(struct link *link, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(link->trouble, STORE_TROUBLE_SIZE, format, arguments);
    va_end(arguments);
    return STORE_UNAVAILABLE;
}

enum store_result link_lose(struct link *link, const char *cause) {
    snprintf(link->cause, sizeof link->cause, "%s", cause);
    link->down = true;
    return link_fail(link, "%s", link->cause);
}

bool link_is_connected(const struct link *link) {
    return link->connection &&
           natsConnection_Status(link->connection) == NATS_CONN_STATUS_CONNECTED;
}

enum store_result link_check(struct link *link) {
    link->error = 0;
    if (link->down) return link_fail(link, "%s", link->cause);
    return link_is_connected(link) ? STORE_OK : link_lose(link, "the connection to NATS was lost");
}

void link_pulse(const struct link *link) {
    if (link->pulse) link->pulse(link->pulse_context);
}

void link_hang_up(struct link *link) {
    natsConnection_Destroy(link->connection);
    link->connection = NULL;
}

struct link link_aside(const struct link *link, char trouble[STORE_TROUBLE_SIZE]) {
    struct link aside = *link;
    aside.trouble = trouble;
    aside.probing = true;
    return aside;
}

/* Servers that it had no time for come first in the next round. */
static enum store_result reconnect(struct link *link) {
    link_hang_up(link);
    char trouble[STORE_TROUBLE_SIZE] = "";
    double deadline = steady_seconds() + RECONNECT_SECONDS;
    for (size_t tried = 0; tried < link->servers->count && steady_seconds() < deadline; tried++) {
        link->server = (link->server + 1) % link->servers->count;
        link->connection =
            servers_connect(&link->servers->all[link->server], link->options, trouble);
        if (!link->connection) continue;
        link->connections++;
        return STORE_OK;
    }
    return link_lose(link, trouble);
}

enum store_result link_probe(struct link *link) {
    link->probing = link->down;
    link->down = false;
    enum store_result result = link_is_connected(link) ? STORE_OK : reconnect(link);
    if (result == STORE_OK) servers_discover(link->servers, link->connection);
    return result;
}

void link_trust(struct link *link) {
    if (link->probing) link->recovered_at = steady_seconds();
    link->probing = false;
}

static enum store_result unanswered(struct link *link, natsStatus status, const char *subject) {
    link_fail(link, "NATS: %s, for %s", natsStatus_GetText(status), subject);
    if (status == NATS_NO_RESPONDERS)
        link_fail(link, "JetStream is not enabled, or has no leader, for %s", subject);
    if (status == NATS_MAX_PAYLOAD) return STORE_TOO_LARGE;
    return status == NATS_NO_MEMORY ? STORE_UNAVAILABLE : link_lose(link, link->trouble);
}

static enum store_result refused(struct link *link, const json_t *error) {
    const char *description = json_string_value(json_object_get(error, "description"));
    link->error = (int)json_integer_value(json_object_get(error, "err_code"));
    link_fail(link, "JetStream: %s", description ? description : "a reply that is not understood");
    switch (link->error) {
    case JETSTREAM_NO_MESSAGE:
    case JETSTREAM_NO_SEQUENCE:
        return STORE_ABSENT;
    case JETSTREAM_WRONG_SEQUENCE:
    case JETSTREAM_NAME_IN_FLIGHT:
    case JETSTREAM_SEQUENCE_NOT_READY:
    case JETSTREAM_SUBJECT_IN_FLIGHT:
        return STORE_CONFLICT;
    case JETSTREAM_ACCOUNT_FULL:
    case JETSTREAM_SERVER_FULL:
    case JETSTREAM_STORAGE_FULL:
    case JETSTREAM_NOT_STORED:
        return STORE_FULL;
    case JETSTREAM_NO_QUORUM:
        return link_lose(link, link->trouble);
    default:
        return STORE_UNAVAILABLE;
    }
}

enum store_result link_request(struct link *link, natsMsg *message, json_t **reply) {
    *reply = NULL;
    if (link_check(link) != STORE_OK) return STORE_UNAVAILABLE;
    if (!message) return link_fail(link, "out of memory");
    link_pulse(link);
    int64_t patience = link->probing ? PROBE_MILLISECONDS : PATIENCE_MILLISECONDS;
    natsMsg *answer = NULL;
    natsStatus status = natsConnection_RequestMsg(&answer, link->connection, message, patience);
    if (status != NATS_OK) return unanswered(link, status, natsMsg_GetSubject(message));

    json_t *json = json_loadb(natsMsg_GetData(answer), (size_t)natsMsg_GetDataLength(answer), 0,
                              &(json_error_t){0});
    natsMsg_Destroy(answer);
    const json_t *error = json_object_get(json, "error");
    if (json && !error) {
        *reply = json;
        return STORE_OK;
    }
    enum store_result result = refused(link, error);
    json_decref(json);
    return result;
}

enum store_result link_call(struct link *link, json_t *body, json_t **reply, const char *endpoint,
                            ...) {
    char subject[SUBJECT_SIZE] = "$JS.API.";
    va_list arguments;
    va_start(arguments, endpoint);
    vsnprintf(subject + strlen(subject), sizeof subject - strlen(subject), endpoint, arguments);
    va_end(arguments);

    char *text = json_dumps(body, JSON_COMPACT);
    natsMsg *message = NULL;
    if (text || !body) natsMsg_Create(&message, subject, NULL, text, text ? (int)strlen(text) : 0);
    free(text);
    json_decref(body);

    json_t *unwanted = NULL;
    enum store_result result = link_request(link, message, reply ? reply : &unwanted);
    json_decref(unwanted);
    natsMsg_Destroy(message);
    return result;
}

void link_close(struct link *link) {
    if (!link->down && link_is_connected(link))
        natsConnection_FlushTimeout(link->connection, CLOSE_MILLISECONDS);
    natsConnection_Destroy(link->connection);
    natsOptions_Destroy(link->options);
    nats_CloseAndWait(CLOSE_MILLISECONDS);
}
