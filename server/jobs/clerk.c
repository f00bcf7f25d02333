/* Errands go to the thread through two queues and come back through a third, all under one lock.
 * Urgent and ordinary ones take turns, so neither can starve the other. */
#include "jobs/clerk.h"

#include "runtime/clock.h"
#include "runtime/log.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

static const double COMPLAINT_SPACING_SECONDS = 10;

STAILQ_HEAD(errands, errand);

struct clerk {
    struct store *store;
    pthread_t thread;
    int bell; /* an eventfd, rung when an errand comes back */
    sd_event_source *watch;
    size_t backlog;
    double next_complaint;

    pthread_mutex_t lock;
    pthread_cond_t wanted;
    struct errands urgent, ordinary, returned;
    bool dismissed;
};

/* A round is all the urgent errands and one ordinary one. Empty once the clerk is dismissed. */
static void await_round(struct clerk *clerk, struct errands *round) {
    pthread_mutex_lock(&clerk->lock);
    while (STAILQ_EMPTY(&clerk->urgent) && STAILQ_EMPTY(&clerk->ordinary) && !clerk->dismissed)
        pthread_cond_wait(&clerk->wanted, &clerk->lock);
    STAILQ_CONCAT(round, &clerk->urgent);
    struct errand *errand = STAILQ_FIRST(&clerk->ordinary);
    if (errand) {
        STAILQ_REMOVE_HEAD(&clerk->ordinary, link);
        STAILQ_INSERT_TAIL(round, errand, link);
    }
    pthread_mutex_unlock(&clerk->lock);
}

static void *run_errands(void *context) {
    struct clerk *clerk = context;
    struct errands round = STAILQ_HEAD_INITIALIZER(round);
    for (;;) {
        if (STAILQ_EMPTY(&round)) await_round(clerk, &round);
        struct errand *errand = STAILQ_FIRST(&round);
        if (!errand) return NULL;
        STAILQ_REMOVE_HEAD(&round, link);
        errand->result = errand->work(errand, clerk->store);
        memcpy(errand->trouble, clerk->store->trouble, sizeof errand->trouble);
        pthread_mutex_lock(&clerk->lock);
        STAILQ_INSERT_TAIL(&clerk->returned, errand, link);
        pthread_mutex_unlock(&clerk->lock);
        eventfd_write(clerk->bell, 1);
    }
}

static void log_trouble(struct clerk *clerk, const struct errand *errand) {
    bool failed = errand->result == STORE_FULL || errand->result == STORE_UNAVAILABLE;
    if (!failed || steady_seconds() < clerk->next_complaint) return;
    clerk->next_complaint = steady_seconds() + COMPLAINT_SPACING_SECONDS;
    log_event(LEVEL_ERROR, "store_failed",
              json_pack("{so*}", "detail", printable_text(errand->trouble)));
}

static void collect(struct clerk *clerk) {
    struct errands returned = STAILQ_HEAD_INITIALIZER(returned);
    eventfd_read(clerk->bell, &(eventfd_t){0});
    pthread_mutex_lock(&clerk->lock);
    STAILQ_CONCAT(&returned, &clerk->returned);
    pthread_mutex_unlock(&clerk->lock);
    for (struct errand *errand; (errand = STAILQ_FIRST(&returned));) {
        STAILQ_REMOVE_HEAD(&returned, link);
        clerk->backlog--;
        log_trouble(clerk, errand);
        errand->done(errand);
    }
}

static int on_bell(sd_event_source *source, int bell, uint32_t events, void *clerk) {
    (void)source, (void)bell, (void)events;
    collect(clerk);
    return 0;
}

static void release(struct clerk *clerk) {
    sd_event_source_disable_unref(clerk->watch);
    if (clerk->bell >= 0) close(clerk->bell);
    free(clerk);
}

struct clerk *clerk_new(sd_event *loop, struct store *store) {
    struct clerk *clerk = malloc(sizeof *clerk);
    if (!clerk) return NULL;
    *clerk = (struct clerk){.store = store,
                            .bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .wanted = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&clerk->urgent);
    STAILQ_INIT(&clerk->ordinary);
    STAILQ_INIT(&clerk->returned);
    if (clerk->bell >= 0 &&
        sd_event_add_io(loop, &clerk->watch, clerk->bell, EPOLLIN, on_bell, clerk) >= 0 &&
        pthread_create(&clerk->thread, NULL, run_errands, clerk) == 0)
        return clerk;
    release(clerk);
    return NULL;
}

void clerk_send(struct clerk *clerk, struct errand *errand) {
    struct errands *queue = errand->urgent ? &clerk->urgent : &clerk->ordinary;
    clerk->backlog++;
    pthread_mutex_lock(&clerk->lock);
    STAILQ_INSERT_TAIL(queue, errand, link);
    pthread_mutex_unlock(&clerk->lock);
    pthread_cond_signal(&clerk->wanted);
}

void clerk_free(struct clerk *clerk) {
    if (!clerk) return;
    while (clerk->backlog > 0) {
        poll(&(struct pollfd){.fd = clerk->bell, .events = POLLIN}, 1, -1);
        collect(clerk);
    }
    pthread_mutex_lock(&clerk->lock);
    clerk->dismissed = true;
    pthread_mutex_unlock(&clerk->lock);
    pthread_cond_signal(&clerk->wanted);
    pthread_join(clerk->thread, NULL);
    release(clerk);
}
