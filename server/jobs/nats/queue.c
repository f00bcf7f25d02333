/* A node asks for one ticket at a time, and only while it has a free worker.
 *
 * While NATS is away, leases cannot be renewed and seem to lapse. So a node that has seen trouble
 * asks for nothing until the holders have had time to renew, and running jobs stay where they are.
 */
#include "jobs/nats/queue.h"

#include "runtime/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* As shares of a lease. */
static const double RENEWAL_SPACING = 0.2, HOLD_BACK = 0.3;

/* A request is open for the first time, and is taken for lost if nothing is heard by the second. */
static const double OPEN_SECONDS = 1, LOST_SECONDS = 3;

/* How long to wait for a ticket that is known to be there, and for one that may be. */
enum { BACKLOG_MILLISECONDS = 50, GLANCE_MILLISECONDS = 2 };

static void spell_key(const char *id, uint64_t serial, char key[KEY_SIZE]) {
    snprintf(key, KEY_SIZE, "%s.%" PRIu64, id, serial);
}

enum store_result queue_add(struct link *link, const char *id, uint64_t serial) {
    char key[KEY_SIZE];
    spell_key(id, serial, key);
    enum store_result result =
        stream_put(link, &(struct posting){.stream = QUEUE, .key = key, .once = key}, NULL);
    return result == STORE_CONFLICT ? STORE_OK : result;
}

enum store_result queue_find(struct link *link, const char *id, uint64_t serial) {
    char key[KEY_SIZE];
    spell_key(id, serial, key);
    struct message ticket;
    enum store_result result = stream_last(link, QUEUE, key, &ticket);
    buffer_free(&ticket.data);
    return result;
}

static bool tell(struct queue *queue, const char *receipt, const char *word) {
    return link_is_connected(queue->link) &&
           natsConnection_PublishString(queue->link->connection, receipt, word) == NATS_OK;
}

static bool hand_out_after(struct queue *queue, const struct ticket *ticket, double seconds) {
    char word[KEY_SIZE] = "-NAK";
    if (seconds > 0) snprintf(word, sizeof word, "-NAK {\"delay\":%.0f}", seconds * 1e9);
    return tell(queue, ticket->receipt, word);
}

/* "Not before a lease from now" does what "in progress" does, and unlike that it also takes back a
 * ticket that has lapsed but has not yet been handed out again. */
void queue_renew(struct queue *queue) {
    double now = steady_seconds(), lease = queue->layout->lease_seconds;
    struct ticket *ticket;
    LIST_FOREACH(ticket, &queue->held, link) {
        bool is_due = now >= ticket->renewed_at + RENEWAL_SPACING * lease;
        if (is_due && hand_out_after(queue, ticket, lease)) ticket->renewed_at = now;
    }
}

/* A returned ticket waits out this node's open request, since the node may be stopping. */
void queue_settle(struct queue *queue, struct ticket *ticket, enum lease_end end) {
    if (end == LEASE_DONE) tell(queue, ticket->receipt, "+ACK");
    if (end == LEASE_RETURN) hand_out_after(queue, ticket, queue->asked_at > 0 ? OPEN_SECONDS : 0);
    LIST_REMOVE(ticket, link);
    free(ticket);
}

static void close_inbox(struct queue *queue) {
    natsSubscription_Destroy(queue->inbox);
    queue->inbox = NULL;
    queue->asked_at = 0;
}

static natsStatus ask(struct queue *queue) {
    natsConnection *connection = queue->link->connection;
    natsStatus status = NATS_OK;
    if (!natsSubscription_IsValid(queue->inbox)) { /* it dies with its connection */
        close_inbox(queue);
        natsInbox *name = NULL;
        status = natsInbox_Create(&name);
        if (status == NATS_OK)
            status = natsConnection_SubscribeSync(&queue->inbox, connection, name);
        if (status == NATS_OK) snprintf(queue->inbox_name, sizeof queue->inbox_name, "%s", name);
        natsInbox_Destroy(name);
    }
    if (status != NATS_OK) return status;
    char subject[SUBJECT_SIZE], request[KEY_SIZE];
    snprintf(subject, sizeof subject, "$JS.API.CONSUMER.MSG.NEXT.%s_" QUEUE "." CONSUMER,
             queue->link->prefix);
    snprintf(request, sizeof request, "{\"batch\":1,\"expires\":%.0f}", OPEN_SECONDS * 1e9);
    queue->asked_at = steady_seconds();
    return natsConnection_PublishRequestString(connection, subject, queue->inbox_name, request);
}

/* False for a message that only closes the request. A ticket with a key that is not mkpd's gets an
 * empty id. */
static bool read_ticket(struct queue *queue, natsMsg *message, struct ticket *ticket) {
    const char *receipt = natsMsg_GetReply(message);
    if (!receipt) return false;
    *ticket = (struct ticket){.renewed_at = queue->asked_at};
    snprintf(ticket->receipt, sizeof ticket->receipt, "%s", receipt);
    jsMsgMetaData *delivery = NULL;
    if (natsMsg_GetMetaData(&delivery, message) == NATS_OK) {
        ticket->is_fresh = delivery->NumDelivered == 1;
        queue->has_backlog = delivery->NumPending > 0;
    }
    jsMsgMetaData_Destroy(delivery);

    const char *subject = natsMsg_GetSubject(message);
    size_t stem_size = strlen(queue->link->prefix) + strlen("." QUEUE ".");
    const char *key = strlen(subject) > stem_size ? subject + stem_size : "";
    size_t id_size = strcspn(key, ".");
    if (!is_identifier(key, id_size) || key[id_size] != '.') return true;
    memcpy(ticket->id, key, id_size);
    ticket->serial = strtoull(key + id_size + 1, NULL, 10);
    return true;
}

void queue_close(struct queue *queue) {
    natsMsg *message = NULL;
    struct ticket ticket;
    if (queue->asked_at > 0 &&
        natsSubscription_NextMsg(&message, queue->inbox, GLANCE_MILLISECONDS) == NATS_OK &&
        read_ticket(queue, message, &ticket))
        hand_out_after(queue, &ticket, 0);
    natsMsg_Destroy(message);
    close_inbox(queue);
}

static enum store_result hold(struct queue *queue, const struct ticket *ticket,
                              struct ticket **held) {
    if (!(*held = malloc(sizeof **held))) return link_fail(queue->link, "out of memory");
    **held = *ticket;
    LIST_INSERT_HEAD(&queue->held, *held, link);
    return STORE_OK;
}

/* A ticket that has lain here for long may be another node's by now, so it is dropped unread. */
enum store_result queue_take(struct queue *queue, struct ticket **ticket) {
    struct link *link = queue->link;
    double now = steady_seconds();
    if (queue->asked_at > 0 && now > queue->asked_at + LOST_SECONDS) close_inbox(queue);
    if (link_check(link) != STORE_OK) return STORE_UNAVAILABLE;
    bool holds_back = link->recovered_at > 0 &&
                      now < link->recovered_at + HOLD_BACK * queue->layout->lease_seconds;
    if (holds_back && queue->asked_at == 0) return STORE_ABSENT;

    natsStatus status = queue->asked_at > 0 ? NATS_OK : ask(queue);
    int64_t patience = queue->has_backlog ? BACKLOG_MILLISECONDS : GLANCE_MILLISECONDS;
    queue->has_backlog = false;
    natsMsg *message = NULL;
    if (status == NATS_OK) status = natsSubscription_NextMsg(&message, queue->inbox, patience);
    if (status == NATS_TIMEOUT) return STORE_ABSENT;
    if (status != NATS_OK) {
        close_inbox(queue);
        return link_lose(link, "the queue in NATS does not answer");
    }
    struct ticket delivered;
    bool has_ticket = read_ticket(queue, message, &delivered);
    natsMsg_Destroy(message);
    queue->asked_at = 0;
    return has_ticket ? hold(queue, &delivered, ticket) : STORE_ABSENT;
}
