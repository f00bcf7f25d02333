/* The queue, and the care of workers.
 *
 * A worker is idle, busy with one order, dying (killed, not yet reaped) or absent. Replies drive
 * the common path; deadlines, reaping and replacing are left to a patrol that runs only while
 * some worker is not idle.
 */
#include "pool/pool.h"

#include "formats/output/report.h"
#include "pool/process.h"
#include "pool/report_text.h"
#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static const double PATROL_SECONDS = 0.02;
static const double RESTART_SPACING_SECONDS = 0.1; /* so that a crash loop stays cheap */
enum { MAX_FALSE_STARTS = 3 };

struct worker {
    struct pool *pool;
    struct process process;
    sd_event_source *watch; /* NULL unless it is idle or busy */
    struct order *order;
    double started_at, cancel_by;
    enum order_outcome fate; /* why it is dying */
};

struct pool {
    sd_event *loop;
    const struct settings *settings;
    struct pool_shape shape;
    TAILQ_HEAD(, order) queue;
    size_t queued, busy;
    unsigned long restarts;
    struct timer patrol;
    struct worker workers[];
};

static void end_order(struct order *order, enum order_outcome outcome) {
    mkp_summary *summary = &order->answer.summary;
    order->outcome = outcome;
    if (outcome == ORDER_CRASHED) summary->stop_reason = MKP_STOP_SOLVER_FAILURE;
    if (outcome == ORDER_CANCELLED) summary->stop_reason = MKP_STOP_CANCELLED;
    if (outcome == ORDER_OVERRAN) summary->stop_reason = MKP_STOP_TIME_LIMIT;
    if (outcome != ORDER_ANSWERED)
        report_restamp(&order->answer.body, stop_reason_name(summary->stop_reason));
    order->ended(order);
}

static struct order *take_order(struct worker *worker) {
    struct order *order = worker->order;
    if (!order) return NULL;
    worker->order = NULL;
    worker->pool->busy--;
    order->worker = NULL;
    return order;
}

static void dequeue(struct pool *pool, struct order *order) {
    TAILQ_REMOVE(&pool->queue, order, queue);
    pool->queued--;
}

/* A broken socket is left for the read side to find, so this never ends the order. */
static void send_request(struct worker *worker) {
    bool unfinished = process_send(&worker->process) == TRANSFER_WAIT;
    sd_event_source_set_io_events(worker->watch, unfinished ? EPOLLIN | EPOLLOUT : EPOLLIN);
}

static void assign(struct worker *worker, struct order *order) {
    worker->order = order;
    worker->cancel_by = INFINITY;
    worker->pool->busy++;
    order->worker = worker;
    struct request_header header = {
        .kind = order->kind, .validate_only = order->validate_only, .wants_csv = order->wants_csv};
    process_assign(&worker->process, header, order->parcel);
    send_request(worker);
    timer_arm(&worker->pool->patrol, PATROL_SECONDS);
}

static void dispatch(struct pool *pool) {
    for (size_t index = 0; index < pool->shape.workers && pool->queued > 0; index++) {
        struct worker *worker = &pool->workers[index];
        if (!worker->watch || worker->order) continue;
        struct order *order = TAILQ_FIRST(&pool->queue);
        dequeue(pool, order);
        assign(worker, order);
    }
}

static void set_answer(struct order *order, const struct reply_header *reply, struct buffer body) {
    buffer_free(&order->answer.body);
    order->answer = (struct answer){
        .status = reply->status, .body = body, .summary = reply->summary, .kind = reply->kind};
    snprintf(order->answer.content_type, sizeof order->answer.content_type, "%.*s",
             (int)sizeof reply->content_type, reply->content_type);
}

/* Whatever has come through the socket is newer than the note. */
static void collect_note(struct worker *worker) {
    const struct board *board = worker->process.board;
    struct order *order = worker->order;
    struct buffer body = {0};
    if (!order || order->answer.status || !board->noted) return;
    size_t size = board->note.body_size;
    if (size > sizeof board->note_body || !buffer_set(&body, board->note_body, size)) return;
    set_answer(order, &board->note, body);
    if (order->progressed) order->progressed(order);
}

/* Kills the worker. Its order ends with `fate`, unless the worker was dead before it saw it. */
static void dismiss(struct worker *worker, enum order_outcome fate) {
    struct pool *pool = worker->pool;
    bool innocent = !worker->process.board->taken && !worker->process.board->cancel;
    collect_note(worker);
    worker->watch = sd_event_source_disable_unref(worker->watch);
    worker->fate = fate;
    process_kill(&worker->process);
    timer_arm(&pool->patrol, PATROL_SECONDS);

    struct order *order = take_order(worker);
    if (!order) return;
    if (innocent && ++order->false_starts <= MAX_FALSE_STARTS) {
        TAILQ_INSERT_HEAD(&pool->queue, order, queue);
        pool->queued++;
        dispatch(pool);
    } else {
        end_order(order, fate);
    }
}

static void accept_reply(struct worker *worker) {
    const struct reply_header *reply = &worker->process.reply;
    struct order *order = worker->order;
    set_answer(order, reply, buffer_take(&worker->process.body));
    if (reply->final) {
        take_order(worker);
        dispatch(worker->pool);
        end_order(order, ORDER_ANSWERED);
    } else if (order->progressed) {
        order->progressed(order);
    }
}

static int on_socket(sd_event_source *source, int socket, uint32_t events, void *context) {
    (void)source, (void)socket;
    struct worker *worker = context;
    if (worker->process.parcel) send_request(worker);
    if (events == EPOLLOUT) return 0;

    enum transfer transfer = process_receive(&worker->process);
    if (transfer == TRANSFER_DONE && worker->order)
        accept_reply(worker);
    else if (transfer != TRANSFER_WAIT)
        dismiss(worker, ORDER_CRASHED);
    return 0;
}

static bool hire(struct worker *worker) {
    struct pool *pool = worker->pool;
    worker->started_at = steady_seconds();
    if (!process_start(&worker->process, pool->settings, pool->shape.name, pool->shape.niceness))
        return false;
    int result = sd_event_add_io(pool->loop, &worker->watch, worker->process.socket, EPOLLIN,
                                 on_socket, worker);
    if (result >= 0) return true;
    process_close(&worker->process);
    errno = -result;
    return false;
}

static void bury(struct worker *worker) {
    static const char *const causes[] = {[ORDER_CANCELLED] = "slow_to_cancel",
                                         [ORDER_OVERRAN] = "overran",
                                         [ORDER_CRASHED] = "died"};
    pid_t pid = worker->process.pid;
    int status = 0;
    if (!process_reap(&worker->process, &status)) return;
    worker->pool->restarts++;
    bool signalled = WIFSIGNALED(status);
    log_event(LEVEL_WARNING, "worker_lost",
              json_pack("{ss si ss si}", "pool", worker->pool->shape.name, "pid", pid, "cause",
                        causes[worker->fate], signalled ? "signal" : "exit_status",
                        signalled ? WTERMSIG(status) : WEXITSTATUS(status)));
}

static void inspect(struct worker *worker, double now) {
    collect_note(worker);
    if (worker->order && now > worker->cancel_by) dismiss(worker, ORDER_CANCELLED);
    if (worker->order && now > worker->process.board->kill_time) dismiss(worker, ORDER_OVERRAN);
    if (worker->watch) return;
    if (worker->process.pid) bury(worker);
    if (worker->process.pid || now < worker->started_at + RESTART_SPACING_SECONDS) return;
    if (!hire(worker))
        log_event(LEVEL_ERROR, "worker_not_started", json_pack("{ss}", "detail", strerror(errno)));
}

static void patrol(void *context) {
    struct pool *pool = context;
    double now = steady_seconds();
    for (size_t index = 0; index < pool->shape.workers; index++) {
        struct worker *worker = &pool->workers[index];
        inspect(worker, now);
        if (worker->order || !worker->watch) timer_arm(&pool->patrol, PATROL_SECONDS);
    }
    dispatch(pool);
}

struct pool *pool_new(sd_event *loop, const struct settings *settings, struct pool_shape shape) {
    struct pool *pool = calloc(1, sizeof *pool + shape.workers * sizeof pool->workers[0]);
    if (!pool) return NULL;
    pool->loop = loop;
    pool->settings = settings;
    pool->shape = shape;
    TAILQ_INIT(&pool->queue);
    bool started = timer_init(&pool->patrol, loop, patrol, pool);
    for (size_t index = 0; index < shape.workers && started; index++) {
        pool->workers[index].pool = pool;
        started = hire(&pool->workers[index]);
    }
    if (started) return pool;
    int error = errno;
    pool_free(pool);
    errno = error;
    return NULL;
}

void pool_free(struct pool *pool) {
    if (!pool) return;
    pool_cancel_all(pool, 0);
    for (size_t index = 0; index < pool->shape.workers; index++) {
        struct worker *worker = &pool->workers[index];
        if (worker->order) dismiss(worker, ORDER_CANCELLED);
        sd_event_source_disable_unref(worker->watch);
        process_close(&worker->process);
    }
    timer_free(&pool->patrol);
    free(pool);
}

bool pool_submit(struct pool *pool, struct order *order) {
    if (pool->queued + pool->busy >= pool->shape.workers + pool->shape.max_queue) return false;
    order->answer = (struct answer){0};
    order->worker = NULL;
    order->false_starts = 0;
    TAILQ_INSERT_TAIL(&pool->queue, order, queue);
    pool->queued++;
    dispatch(pool);
    return true;
}

void pool_cancel(struct pool *pool, struct order *order, double grace) {
    struct worker *worker = order->worker;
    if (worker) {
        worker->process.board->cancel = true;
        worker->cancel_by = fmin(worker->cancel_by, steady_seconds() + grace);
    } else {
        dequeue(pool, order);
        end_order(order, ORDER_CANCELLED);
    }
}

void pool_cancel_all(struct pool *pool, double grace) {
    while (pool->queued > 0) pool_cancel(pool, TAILQ_FIRST(&pool->queue), grace);
    for (size_t index = 0; index < pool->shape.workers; index++)
        if (pool->workers[index].order) pool_cancel(pool, pool->workers[index].order, grace);
}

struct pool_counts pool_count(const struct pool *pool) {
    struct pool_counts counts = {.name = pool->shape.name,
                                 .busy = pool->busy,
                                 .queued = pool->queued,
                                 .restarts = pool->restarts};
    for (size_t index = 0; index < pool->shape.workers; index++)
        if (pool->workers[index].watch) counts.workers++;
    return counts;
}
