/* Errands go to the thread through two queues and come back through a third, all under one lock.
 * Urgent and ordinary ones take turns, so neither can starve the other. */
#include "jobs/clerk.h"

#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"

#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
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
    double patience;
    struct timer recall;

    pthread_mutex_t lock;
    pthread_cond_t wanted;
    struct errands urgent, ordinary, returned;
    bool dismissed;
};

static struct errand *take(struct errands *queue) {
    struct errand *errand = STAILQ_FIRST(queue);
    if (errand) STAILQ_REMOVE_HEAD(queue, link);
    return errand;
}

/* A round is all the urgent errands that wait at its start, and then one ordinary one. NULL once
 * the clerk is dismissed. */
static struct errand *await_errand(struct clerk *clerk, struct errands *round, bool is_in_round) {
    pthread_mutex_lock(&clerk->lock);
    struct errand *errand =
        is_in_round ? take(STAILQ_EMPTY(round) ? &clerk->ordinary : round) : NULL;
    while (!errand && !clerk->dismissed) {
        STAILQ_CONCAT(round, &clerk->urgent);
        errand = take(STAILQ_EMPTY(round) ? &clerk->ordinary : round);
        if (!errand) pthread_cond_wait(&clerk->wanted, &clerk->lock);
    }
    pthread_mutex_unlock(&clerk->lock);
    return errand;
}

static void *run_errands(void *context) {
    struct clerk *clerk = context;
    struct errands round = STAILQ_HEAD_INITIALIZER(round);
    bool is_in_round = false;
    for (struct errand *errand; (errand = await_errand(clerk, &round, is_in_round));) {
        is_in_round = errand->urgent;
        errand->result = errand->work(errand, clerk->store);
        memcpy(errand->trouble, clerk->store->trouble, sizeof errand->trouble);
        pthread_mutex_lock(&clerk->lock);
        STAILQ_INSERT_TAIL(&clerk->returned, errand, link);
        pthread_mutex_unlock(&clerk->lock);
        eventfd_write(clerk->bell, 1);
    }
    return NULL;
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
    for (struct errand *errand; (errand = take(&returned));) {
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

static void recall_overdue(void *context) {
    struct clerk *clerk = context;
    double limit = steady_seconds() - clerk->patience;
    struct errand *errand;
    pthread_mutex_lock(&clerk->lock);
    while ((errand = STAILQ_FIRST(&clerk->ordinary)) && errand->sent_at <= limit) {
        STAILQ_REMOVE_HEAD(&clerk->ordinary, link);
        errand->result = STORE_UNAVAILABLE;
        snprintf(errand->trouble, sizeof errand->trouble, "a request waited too long for its turn");
        STAILQ_INSERT_TAIL(&clerk->returned, errand, link);
    }
    if (errand) timer_arm(&clerk->recall, errand->sent_at - limit);
    pthread_mutex_unlock(&clerk->lock);
    collect(clerk);
}

void clerk_set_patience(struct clerk *clerk, double seconds) {
    if (seconds < clerk->patience) timer_arm(&clerk->recall, 0);
    clerk->patience = seconds;
}

static void release(struct clerk *clerk) {
    timer_free(&clerk->recall);
    sd_event_source_disable_unref(clerk->watch);
    if (clerk->bell >= 0) close(clerk->bell);
    free(clerk);
}

struct clerk *clerk_new(sd_event *loop, struct store *store) {
    struct clerk *clerk = malloc(sizeof *clerk);
    if (!clerk) return NULL;
    *clerk = (struct clerk){.store = store,
                            .bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
                            .patience = INFINITY,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .wanted = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&clerk->urgent);
    STAILQ_INIT(&clerk->ordinary);
    STAILQ_INIT(&clerk->returned);
    if (clerk->bell >= 0 && timer_init(&clerk->recall, loop, recall_overdue, clerk) &&
        sd_event_add_io(loop, &clerk->watch, clerk->bell, EPOLLIN, on_bell, clerk) >= 0 &&
        pthread_create(&clerk->thread, NULL, run_errands, clerk) == 0)
        return clerk;
    release(clerk);
    return NULL;
}

void clerk_send(struct clerk *clerk, struct errand *errand) {
    struct errands *queue = errand->urgent ? &clerk->urgent : &clerk->ordinary;
    clerk->backlog++;
    errand->sent_at = steady_seconds();
    timer_arm(&clerk->recall, clerk->patience);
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
