/* A worker process as the front sees it: starting it, talking to it and ending it. Nothing here
 * blocks, except process_close. */
#ifndef MKPD_PROCESS_H
#define MKPD_PROCESS_H

#include "pool/wire.h"
#include "runtime/buffers.h"
#include "runtime/settings.h"

struct process {
    pid_t pid;  /* 0 when there is none, not even one to reap */
    int socket; /* -1 once it has been killed */
    struct board *board;

    struct request_header request;
    const struct buffer *parcel; /* borrowed while it is being sent */
    size_t sent;

    struct reply_header reply;
    struct buffer body;
    size_t received;
};

enum transfer { TRANSFER_DONE, TRANSFER_WAIT, TRANSFER_BROKEN };

/* False leaves errno set and no process. */
bool process_start(struct process *process, const struct settings *settings, const char *pool_name,
                   int niceness);

/* Clears the board for a new request, which process_send then sends. */
void process_assign(struct process *process, struct request_header header,
                    const struct buffer *parcel);
enum transfer process_send(struct process *process);

/* On TRANSFER_DONE, `reply` and `body` hold one whole reply. */
enum transfer process_receive(struct process *process);

void process_kill(struct process *process);

/* True once a killed process has gone, with its wait status. */
bool process_reap(struct process *process, int *status);

/* Ends the process and waits for it; an idle one is given a moment to exit by itself. */
void process_close(struct process *process);

#endif
