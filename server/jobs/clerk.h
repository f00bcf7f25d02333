/* The one thread that talks to the store, so that the event loop never waits for it. */
#ifndef MKPD_CLERK_H
#define MKPD_CLERK_H

#include "jobs/store.h"

#include <sys/queue.h>
#include <systemd/sd-event.h>

/* The sender keeps an errand in place until `done`, and leaves alone what `work` uses. */
struct errand {
    enum store_result (*work)(struct errand *errand, struct store *store); /* on the thread */
    void (*done)(struct errand *errand);                                   /* then on the loop */
    void *owner;
    bool urgent; /* goes before those that are not, as what keeps a lease alive must */

    enum store_result result;
    char trouble[STORE_TROUBLE_SIZE];
    double sent_at;
    STAILQ_ENTRY(errand) link;
};

/* NULL if it cannot start. The store is borrowed. */
struct clerk *clerk_new(sd_event *loop, struct store *store);

/* `done` is called exactly once, and never before this returns. */
void clerk_send(struct clerk *clerk, struct errand *errand);

/* An errand that is not urgent, and has waited this long for its turn, comes back undone with
 * STORE_UNAVAILABLE. At first the patience is infinite. */
void clerk_set_patience(struct clerk *clerk, double seconds);

/* Blocks until every errand is done, those sent by `done` functions included. Accepts NULL. */
void clerk_free(struct clerk *clerk);

#endif
