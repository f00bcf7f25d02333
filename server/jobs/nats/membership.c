/* A store is known by its epoch, the time at which its stream of records was made. Every server of
 * a cluster passes the question to that stream's leader, and so gives the same answer. */
#include "jobs/nats/membership.h"

#include "runtime/clock.h"

#include <math.h>

static const double RECHECK_SECONDS = 2;

/* Waiting for a silent server holds up every job, so it may take only this share of the time. */
static const double WAITING_SHARE = 1.0 / 30;

enum verdict { SAME_STORE, OTHER_STORE, NO_VERDICT };

static enum verdict ask(const struct link *link, size_t server, const char *epoch) {
    char trouble[STORE_TROUBLE_SIZE] = "", found[KEY_SIZE];
    struct link aside = link_aside(link, trouble);
    link_pulse(link);
    aside.connection = servers_connect(&link->servers->all[server], link->options, trouble);
    enum store_result result = layout_read_epoch(&aside, found);
    natsConnection_Destroy(aside.connection);
    if (result == STORE_OK && strcmp(found, epoch) == 0) return SAME_STORE;
    return result == STORE_OK || result == STORE_ABSENT ? OTHER_STORE : NO_VERDICT;
}

static enum store_result split(struct link *link, size_t one, size_t other) {
    return link_fail(
        link, "the servers in --nats are not one cluster: %.60s and %.60s hold different jobs",
        link->servers->all[one].name, link->servers->all[other].name);
}

static enum store_result check_others(struct membership *membership, struct link *link) {
    for (size_t server = 0; server < link->servers->listed; server++) {
        double began_at = steady_seconds();
        if (server == link->server || began_at < membership->listed[server].check_at) continue;
        enum verdict verdict = ask(link, server, membership->epoch);
        if (verdict != NO_VERDICT) membership->listed[server].is_member = verdict == SAME_STORE;
        if (verdict == OTHER_STORE) return split(link, link->server, server);
        double now = steady_seconds(),
               pause = fmax(RECHECK_SECONDS, (now - began_at) / WAITING_SHARE);
        membership->listed[server].check_at = verdict == SAME_STORE ? INFINITY : now + pause;
    }
    return STORE_OK;
}

/* Servers may have been set up anew while the connection was lost. The one that was left is most
 * likely still silent. */
static void check_all_again(struct membership *membership, const struct link *link) {
    for (size_t server = 0; server < link->servers->listed; server++) {
        bool was_left = *membership->epoch && server == membership->server;
        membership->listed[server].check_at = was_left ? steady_seconds() + RECHECK_SECONDS : 0;
    }
    membership->connections = link->connections;
}

/* A member with a new epoch has lost its data. Any other server has always had a store of its own.
 */
enum store_result membership_check(struct membership *membership, struct link *link,
                                   const struct layout *layout) {
    bool is_listed = link->server < link->servers->listed;
    if (is_listed && !membership->listed[link->server].is_member && *membership->epoch &&
        strcmp(membership->epoch, layout->epoch) != 0) {
        link_hang_up(link);
        return split(link, membership->server, link->server);
    }
    if (membership->connections != link->connections) check_all_again(membership, link);
    if (is_listed) membership->listed[link->server].is_member = true;
    membership->server = link->server;
    memcpy(membership->epoch, layout->epoch, sizeof membership->epoch);
    return check_others(membership, link);
}
