/* Follows jobs as they change, wherever they run. Those who follow one job share its reads. */
#ifndef MKPD_FEEDS_H
#define MKPD_FEEDS_H

#include "jobs/clerk.h"

struct follower {
    /* Called after each read, about ten times a second, whether or not the job has changed. The
     * job is valid during the call, and only with STORE_OK. A follower may leave from here. */
    void (*told)(struct follower *follower, enum store_result result, const struct job *job);
    void *owner;

    struct feed *feed;
    bool is_new; /* joined during a read, which may be older than what it already knows */
    LIST_ENTRY(follower) link;
};

struct feeds {
    sd_event *loop;
    struct clerk *clerk;
    LIST_HEAD(, feed) list;
};

/* False when out of memory. Every follower must leave before the clerk is freed. */
bool feeds_follow(struct feeds *feeds, const char *id, struct follower *follower);
void feeds_leave(struct follower *follower);

/* Reads the job now rather than at the next poll, if anyone is following it. */
void feeds_refresh(struct feeds *feeds, const char *id);

#endif
