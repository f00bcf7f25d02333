/* The work queue: a ticket for each job that has not ended, under the key ID.SERIAL.
 *
 * JetStream hands a ticket to one node, and hands it out again unless that node keeps renewing it.
 * Nothing here is needed for safety: the record decides which attempt may write.
 */
#ifndef MKPD_NATS_QUEUE_H
#define MKPD_NATS_QUEUE_H

#include "jobs/nats/layout.h"

#include <sys/queue.h>

struct ticket {
    char id[IDENTIFIER_SIZE];
    uint64_t serial;
    bool is_fresh;              /* JetStream thinks that it has never been handed out */
    char receipt[SUBJECT_SIZE]; /* the subject that answers for it */
    double renewed_at;
    LIST_ENTRY(ticket) link;
};

struct queue {
    struct link *link;
    const struct layout *layout;
    natsSubscription *inbox; /* NULL until it is needed */
    char inbox_name[KEY_SIZE];
    double asked_at; /* of the request for a ticket that is still open; else 0 */
    bool has_backlog;
    LIST_HEAD(, ticket) held;
};

/* Adds a job's ticket, unless it was added in the last two minutes. */
enum store_result queue_add(struct link *link, const char *id, uint64_t serial);

/* STORE_ABSENT if the job has no ticket. */
enum store_result queue_find(struct link *link, const char *id, uint64_t serial);

/* STORE_ABSENT if none has come yet. The request stays open, so call again soon. The ticket is
 * held until queue_settle frees it. */
enum store_result queue_take(struct queue *queue, struct ticket **ticket);

/* These do not wait for an answer. If one is lost, the ticket is handed out again. The first renews
 * every held ticket that is due, and costs nothing otherwise. */
void queue_renew(struct queue *queue);
void queue_settle(struct queue *queue, struct ticket *ticket, enum lease_end end);

/* Returns a ticket that has come but has not been taken. */
void queue_close(struct queue *queue);

#endif
