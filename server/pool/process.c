/* A worker process as the front sees it.
 *
 * Workers are started from /proc/self/exe, not forked: they inherit no client's socket and no
 * thread's lock, and they match the front even after the package has been upgraded.
 */
#include "pool/process.h"

#include "pool/worker.h"
#include "runtime/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long a worker may take to read a request, before it knows the time limit. */
static const double READING_SECONDS = 10, READING_SECONDS_A_BYTE = 1e-6;

enum { EXIT_WAIT_MILLISECONDS = 1000 };

/* Returns the descriptor of the shared memory, or -1. */
static int open_board(struct process *process) {
    int page = memfd_create("mkpd-board", MFD_CLOEXEC);
    if (page < 0) return -1;
    void *board = MAP_FAILED;
    if (ftruncate(page, sizeof(struct board)) == 0)
        board = mmap(NULL, sizeof(struct board), PROT_READ | PROT_WRITE, MAP_SHARED, page, 0);
    if (board == MAP_FAILED) {
        close(page);
        return -1;
    }
    process->board = board;
    return page;
}

/* The event loop holds the low descriptors, so neither of these is WORKER_SOCKET. */
static int spawn(pid_t *pid, int socket, int page) {
    char *arguments[] = {"mkpd", "serve", WORKER_ARGUMENT, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    error = posix_spawn_file_actions_adddup2(&actions, socket, WORKER_SOCKET);
    if (!error) error = posix_spawn_file_actions_adddup2(&actions, page, WORKER_BOARD);
    if (!error) error = posix_spawn_file_actions_addclosefrom_np(&actions, WORKER_BOARD + 1);
    if (!error) error = posix_spawn(pid, "/proc/self/exe", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void release(struct process *process) {
    if (process->socket >= 0) close(process->socket);
    if (process->board) munmap(process->board, sizeof *process->board);
    buffer_free(&process->body);
    *process = (struct process){.pid = process->pid, .socket = -1};
}

bool process_start(struct process *process, const struct settings *settings, const char *pool_name,
                   int niceness) {
    *process = (struct process){.socket = -1};
    int page = open_board(process);
    if (page < 0) return false;
    process->board->front = getpid();
    process->board->limits = settings->limits;
    process->board->max_body = settings->max_body;
    process->board->niceness = niceness;
    snprintf(process->board->name, sizeof process->board->name, "mkpd-%s", pool_name);

    int ends[2];
    int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? 0 : errno;
    if (!error) {
        process->socket = ends[0];
        error = spawn(&process->pid, ends[1], page);
        close(ends[1]);
    }
    close(page);
    if (!error) return true;
    release(process);
    process->pid = 0;
    errno = error;
    return false;
}

void process_assign(struct process *process, struct request_header header,
                    const struct buffer *parcel) {
    process->request = header;
    process->request.parcel_size = parcel->size;
    process->parcel = parcel;
    process->sent = 0;
    process->board->cancel = false;
    process->board->taken = false;
    process->board->noted = false;
    process->board->kill_time =
        steady_seconds() + READING_SECONDS + READING_SECONDS_A_BYTE * (double)parcel->size;
}

static enum transfer interruption(ssize_t count) {
    return count < 0 && errno == EAGAIN ? TRANSFER_WAIT : TRANSFER_BROKEN;
}

enum transfer process_send(struct process *process) {
    const size_t header_size = sizeof process->request;
    while (process->sent < header_size + process->parcel->size) {
        size_t header_sent = process->sent < header_size ? process->sent : header_size;
        size_t parcel_sent = process->sent - header_sent;
        struct iovec parts[] = {
            {(char *)&process->request + header_sent, header_size - header_sent},
            {process->parcel->data + parcel_sent, process->parcel->size - parcel_sent}};
        struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
        ssize_t count = sendmsg(process->socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (count <= 0) return interruption(count);
        process->sent += (size_t)count;
    }
    process->parcel = NULL;
    return TRANSFER_DONE;
}

/* Fills `data`, which is the part of the reply that starts at `offset`. */
static enum transfer receive_part(struct process *process, size_t offset, void *data, size_t size) {
    while (process->received < offset + size) {
        size_t done = process->received - offset;
        ssize_t count = recv(process->socket, (char *)data + done, size - done, MSG_DONTWAIT);
        if (count <= 0) return interruption(count);
        process->received += (size_t)count;
    }
    return TRANSFER_DONE;
}

enum transfer process_receive(struct process *process) {
    struct reply_header *reply = &process->reply;
    enum transfer transfer = receive_part(process, 0, reply, sizeof *reply);
    if (transfer != TRANSFER_DONE) return transfer;
    if (!buffer_resize(&process->body, reply->body_size)) return TRANSFER_BROKEN;
    transfer = receive_part(process, sizeof *reply, process->body.data, reply->body_size);
    if (transfer == TRANSFER_DONE) process->received = 0;
    return transfer;
}

void process_kill(struct process *process) {
    kill(process->pid, SIGKILL);
    release(process);
}

bool process_reap(struct process *process, int *status) {
    if (waitpid(process->pid, status, WNOHANG) == 0) return false;
    process->pid = 0;
    return true;
}

void process_close(struct process *process) {
    if (process->pid == 0) return;
    if (process->socket >= 0) {
        shutdown(process->socket, SHUT_WR);
        poll(&(struct pollfd){.fd = process->socket, .events = POLLIN}, 1, EXIT_WAIT_MILLISECONDS);
        process_kill(process);
    }
    waitpid(process->pid, NULL, 0);
    process->pid = 0;
}
