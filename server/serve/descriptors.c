/* Clients never get the last descriptors: without those, the daemon could neither answer a health
 * check, nor replace a worker, nor reach its store. */
#include "serve/descriptors.h"

#include "runtime/usage.h"

#include <sys/resource.h>

enum {
    OWN_DESCRIPTORS = 24, /* the event loop, the store, and what is open only for a moment */
    MOST_SURPLUS = 128,
    MOST_LINGERING = 256,
    LEAST_ROOM = 8 /* the least that gives each kind of connection one */
};

static size_t smaller(size_t first, size_t second) { return first < second ? first : second; }

size_t descriptors_raise_limit(void) {
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &limit);
    bool raised = setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0;
    return raised ? limit.rlim_max : limit.rlim_cur;
}

static size_t count_workers(const struct settings *settings) {
    return (settings->role & ROLE_API ? settings->workers + 1 : 0) +
           (settings->role & ROLE_WORKER ? settings->job_workers : 0);
}

bool descriptors_share_out(size_t limit, const struct settings *settings,
                           struct connection_limits *limits, struct remarks *remarks) {
    size_t kept = descriptors_in_use() + OWN_DESCRIPTORS + count_workers(settings);
    if (limit < kept + LEAST_ROOM)
        return remark_fault(remarks,
                            "the limit of %zu open files is too low: %zu workers need at least %zu "
                            "(`ulimit -n`, or LimitNOFILE= in the unit)",
                            limit, count_workers(settings), kept + LEAST_ROOM);
    size_t room = limit - kept;
    limits->surplus = smaller(MOST_SURPLUS, room / 3);
    limits->lingering = smaller(MOST_LINGERING, room / LEAST_ROOM);
    limits->served = smaller(settings->max_connections, room - limits->surplus - limits->lingering);
    if (limits->served < settings->max_connections)
        notes_add(&remarks->warnings,
                  "--max-connections is lowered from %zu to %zu, to fit the limit of %zu open "
                  "files; %zu would fit them all (`ulimit -n`, or LimitNOFILE= in the unit)",
                  settings->max_connections, limits->served, limit,
                  kept + settings->max_connections + MOST_SURPLUS + MOST_LINGERING);
    return true;
}
