/* Closing a socket with unread data resets it, and most clients then report a broken pipe in place
 * of the refusal that they were sent. Lingering is bounded in time and in number. */
#include "http/linger.h"

#include "runtime/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static const double LINGER_SECONDS = 10;
enum { BLOCK_SIZE = 64 * 1024 };

struct lingerer {
    struct lingerers *all;
    sd_event_source *watch;
    int socket;
    double deadline;
    LIST_ENTRY(lingerer) link;
};

static void dismiss(struct lingerer *lingerer) {
    sd_event_source_disable_unref(lingerer->watch);
    if (lingerer->socket >= 0) close(lingerer->socket);
    LIST_REMOVE(lingerer, link);
    lingerer->all->count--;
    free(lingerer);
}

static int drain(sd_event_source *source, int socket, uint32_t events, void *lingerer) {
    (void)source, (void)events;
    char block[BLOCK_SIZE];
    ssize_t count = recv(socket, block, sizeof block, MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN)) dismiss(lingerer);
    return 0;
}

void linger(struct lingerers *lingerers, sd_event *loop, int socket) {
    struct lingerer *lingerer =
        lingerers->count < lingerers->most ? malloc(sizeof *lingerer) : NULL;
    if (!lingerer) return;
    *lingerer = (struct lingerer){.all = lingerers,
                                  .socket = fcntl(socket, F_DUPFD_CLOEXEC, 0),
                                  .deadline = steady_seconds() + LINGER_SECONDS};
    LIST_INSERT_HEAD(&lingerers->list, lingerer, link);
    lingerers->count++;
    if (lingerer->socket < 0 ||
        sd_event_add_io(loop, &lingerer->watch, lingerer->socket, EPOLLIN, drain, lingerer) < 0)
        dismiss(lingerer);
}

void linger_expire(struct lingerers *lingerers, double now) {
    for (struct lingerer *next = LIST_FIRST(&lingerers->list); next;) {
        struct lingerer *lingerer = next;
        next = LIST_NEXT(lingerer, link);
        if (now > lingerer->deadline) dismiss(lingerer);
    }
}
