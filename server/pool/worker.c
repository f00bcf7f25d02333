/* The inside of a worker process: one request at a time, with blocking reads and writes.
 *
 * A worker never outlives its front, and its address space is capped. It ignores the signals that
 * stop the daemon, since the front decides how running work winds up.
 */
#include "pool/worker.h"

#include "pool/parcel.h"
#include "pool/wire.h"
#include "runtime/clock.h"
#include "runtime/heap.h"
#include "runtime/usage.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

/* How far past its time limit a worker may run: a share, a constant, and time to write. */
static const double OVERRUN_SHARE = 0.25, OVERRUN_SECONDS = 2, OVERRUN_SECONDS_A_BYTE = 2.5e-7;

/* After a request this slow, returning freed memory to the system costs nothing noticeable. */
static const double TRIM_AFTER_SECONDS = 0.05;

struct assignment {
    struct board *board;
    struct request_header header;
    bool has_progressed;
};

static bool receive_all(void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = read(WORKER_SOCKET, (char *)data + done, size - done);
        if (count <= 0) return false;
        done += (size_t)count;
    }
    return true;
}

static void describe(struct reply_header *header, const struct task_reply *reply) {
    header->status = reply->status;
    header->summary = reply->summary;
    header->body_size = reply->body ? reply->body_size : 0;
    snprintf(header->content_type, sizeof header->content_type, "%s",
             reply->content_type ? reply->content_type : "");
}

/* A failure means that the front has gone, which the next read finds out. */
static void send_reply(struct reply_header *header, const struct task_reply *reply) {
    describe(header, reply);
    struct iovec parts[] = {{header, sizeof *header}, {reply->body, header->body_size}};
    ssize_t count = sendmsg(WORKER_SOCKET, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2}, 0);
    if (count < (ssize_t)sizeof *header) return;
    for (size_t done = (size_t)count - sizeof *header; done < header->body_size;) {
        count = write(WORKER_SOCKET, reply->body + done, header->body_size - done);
        if (count <= 0) return;
        done += (size_t)count;
    }
}

static bool is_cancelled(void *context) {
    const struct assignment *assignment = context;
    return atomic_load_explicit(&assignment->board->cancel, memory_order_relaxed);
}

static void post_kill_time(double time_limit, void *context) {
    const struct assignment *assignment = context;
    assignment->board->kill_time = steady_seconds() + time_limit * (1 + OVERRUN_SHARE) +
                                   OVERRUN_SECONDS +
                                   OVERRUN_SECONDS_A_BYTE * (double)assignment->header.parcel_size;
}

static void send_progress(const mkp_summary *summary, const struct task_reply *so_far,
                          void *context) {
    (void)summary;
    struct assignment *assignment = context;
    struct board *board = assignment->board;
    if (!assignment->has_progressed && so_far->body_size <= sizeof board->note_body) {
        describe(&board->note, so_far);
        memcpy(board->note_body, so_far->body, so_far->body_size);
        board->noted = true;
    } else {
        send_reply(&(struct reply_header){0}, so_far);
    }
    assignment->has_progressed = true;
}

static bool answer(struct assignment *assignment, const struct buffer *parcel) {
    struct task_parameter parameters[PARCEL_MAX_PARAMETERS];
    struct task_request request = {.kind = assignment->header.kind,
                                   .wants_csv = assignment->header.wants_csv,
                                   .limits = assignment->board->limits};
    if (!parcel_open(parcel, &request, parameters)) return false;

    struct reply_header header = {.final = true};
    struct task_reply reply = {0};
    if (assignment->header.validate_only) {
        if (task_validate(&request, &header.kind, &reply))
            reply = (struct task_reply){.status = 200};
    } else {
        struct task_observer observer = {.cancelled = is_cancelled,
                                         .started = post_kill_time,
                                         .progress = send_progress,
                                         .context = assignment};
        task_run(&request, &observer, &reply);
    }
    send_reply(&header, &reply);
    free(reply.body);
    return true;
}

static bool serve_request(struct assignment *assignment) {
    double start = steady_seconds();
    assignment->board->taken = true;
    assignment->has_progressed = false;
    struct buffer parcel = {0};
    bool served = buffer_resize(&parcel, assignment->header.parcel_size) &&
                  receive_all(parcel.data, parcel.size) && answer(assignment, &parcel);
    buffer_free(&parcel);
    if (steady_seconds() - start > TRIM_AFTER_SECONDS) heap_trim();
    return served;
}

/* Tasks keep to max_memory themselves and say so in the report. This is the backstop, with room
 * for what they do not count: the program, the request and the allocator's waste. */
static void cap_memory(const struct board *board) {
    rlim_t cap = memory_in_use().mapped + board->max_body + board->limits.max_memory / 4 * 5;
    setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap});
}

/* When the machine runs out of memory, the kernel should take a worker and spare the front. */
static void volunteer_for_oom_killer(void) {
    FILE *file = fopen("/proc/self/oom_score_adj", "we");
    if (!file) return;
    fputs("500", file);
    fclose(file);
}

int worker_main(void) {
    struct board *board =
        mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED, WORKER_BOARD, 0);
    if (board == MAP_FAILED) {
        fputs("mkpd: " WORKER_ARGUMENT " is for the daemon's own use\n", stderr);
        return 2;
    }
    close(WORKER_BOARD);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != board->front) return 0;

    signal(SIGTERM, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + board->niceness);
    volunteer_for_oom_killer();
    heap_prepare();
    cap_memory(board);
    prctl(PR_SET_NAME, board->name);

    struct assignment assignment = {.board = board};
    while (receive_all(&assignment.header, sizeof assignment.header))
        if (!serve_request(&assignment)) return 1;
    return 0;
}
