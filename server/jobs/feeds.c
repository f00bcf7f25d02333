/* A feed polls one job's record for as long as it has followers. Polling is also what limits the
 * rate of progress events. */
#include "jobs/feeds.h"

#include "runtime/timer.h"

#include <stdlib.h>

static const double POLL_SECONDS = 0.1;

struct feed {
    struct feeds *feeds;
    char id[IDENTIFIER_SIZE];
    LIST_HEAD(, follower) followers;
    struct timer poll;
    struct errand errand;
    struct job job;
    bool reading; /* from sending the errand until all followers have been told */
    bool wanted;  /* another read, straight after this one */
    LIST_ENTRY(feed) link;
};

static void close_if_deserted(struct feed *feed) {
    if (feed->reading || !LIST_EMPTY(&feed->followers)) return;
    LIST_REMOVE(feed, link);
    timer_free(&feed->poll);
    free(feed);
}

static enum store_result read_job(struct errand *errand, struct store *store) {
    struct feed *feed = errand->owner;
    return store->operations->read(store, feed->id, &feed->job, NULL);
}

static void refresh(void *context) {
    struct feed *feed = context;
    feed->wanted = feed->reading;
    if (feed->reading) return;
    feed->reading = true;
    struct follower *follower;
    LIST_FOREACH(follower, &feed->followers, link) follower->is_new = false;
    clerk_send(feed->feeds->clerk, &feed->errand);
}

static void tell_followers(struct errand *errand) {
    struct feed *feed = errand->owner;
    for (struct follower *next = LIST_FIRST(&feed->followers); next;) {
        struct follower *follower = next;
        next = LIST_NEXT(follower, link);
        if (!follower->is_new) follower->told(follower, errand->result, &feed->job);
    }
    job_clear(&feed->job);
    feed->reading = false;
    timer_arm(&feed->poll, feed->wanted ? 0 : POLL_SECONDS);
    close_if_deserted(feed);
}

static struct feed *find(struct feeds *feeds, const char *id) {
    struct feed *feed = LIST_FIRST(&feeds->list);
    while (feed && strcmp(feed->id, id) != 0) feed = LIST_NEXT(feed, link);
    return feed;
}

static struct feed *open_feed(struct feeds *feeds, const char *id) {
    struct feed *feed = malloc(sizeof *feed);
    if (!feed) return NULL;
    *feed = (struct feed){.feeds = feeds,
                          .errand = {.work = read_job, .done = tell_followers, .owner = feed}};
    memcpy(feed->id, id, sizeof feed->id);
    if (!timer_init(&feed->poll, feeds->loop, refresh, feed)) {
        free(feed);
        return NULL;
    }
    LIST_INSERT_HEAD(&feeds->list, feed, link);
    return feed;
}

bool feeds_follow(struct feeds *feeds, const char *id, struct follower *follower) {
    struct feed *feed = find(feeds, id);
    if (!feed && !(feed = open_feed(feeds, id))) return false;
    follower->feed = feed;
    follower->is_new = true;
    LIST_INSERT_HEAD(&feed->followers, follower, link);
    refresh(feed);
    return true;
}

void feeds_leave(struct follower *follower) {
    LIST_REMOVE(follower, link);
    close_if_deserted(follower->feed);
}

void feeds_refresh(struct feeds *feeds, const char *id) {
    struct feed *feed = find(feeds, id);
    if (feed) refresh(feed);
}
