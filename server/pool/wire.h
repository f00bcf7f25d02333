/* What passes between the front and a worker. Both run the same binary, so structs go as they are.
 *
 * Down the socket: a request header and a parcel. Up: any number of progress replies, then a final
 * one, each a reply header and a body. What either side must see without waiting for the other
 * is on the board, some memory that they share.
 */
#ifndef MKPD_WIRE_H
#define MKPD_WIRE_H

#include "task/task.h"

#include <stdatomic.h>
#include <sys/types.h>

enum { WORKER_SOCKET = 3, WORKER_BOARD = 4 }; /* a worker's descriptors */
enum { NOTE_CAPACITY = 16 * 1024 };

struct request_header {
    size_t parcel_size;
    enum task_kind kind;
    bool validate_only, wants_csv;
};

struct reply_header {
    size_t body_size;
    mkp_summary summary; /* of a report */
    int status;
    enum task_kind kind; /* what a valid job resolves to */
    bool final;
    char content_type[63];
};

struct board {
    /* Set by the front before the worker starts. */
    pid_t front;
    struct task_limits limits;
    size_t max_body;
    int niceness;
    char name[16]; /* as ps shows it */

    /* Reset by the front before each request. */
    atomic_bool cancel;
    atomic_bool taken;        /* the worker has seen the request, so may have died of it */
    _Atomic double kill_time; /* steady_seconds(); the worker sets it on learning the time limit */

    /* A request's first progress reply is left here if it fits, which spares a quick request the
     * cost of waking the front twice. Once `noted` is set, it stands until the next request. */
    atomic_bool noted;
    struct reply_header note;
    char note_body[NOTE_CAPACITY];
};

#endif
