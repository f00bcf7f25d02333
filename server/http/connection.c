/* How long a client may take. libmicrohttpd's own timeout starts again with every byte, so a
 * deadline is what stops a client that trickles. */
#include "http/connection.h"

#include "runtime/clock.h"

#include <math.h>

static const double SLOWEST_BYTES_A_SECOND = 8192, SURPLUS_SECONDS = 2;

void connection_expect(struct connection *connection, size_t size) {
    double patience = 2 * connection->service->settings->idle_timeout;
    if (connection->surplus) patience = fmin(patience, SURPLUS_SECONDS);
    connection->deadline = steady_seconds() + patience;
    connection_extend(connection, size);
}

void connection_extend(struct connection *connection, size_t size) {
    connection->deadline += (double)size / SLOWEST_BYTES_A_SECOND;
}

void connection_park(struct connection *connection) {
    connection->parked = true;
    connection->deadline = INFINITY;
    MHD_suspend_connection(connection->mhd);
}

void connection_wake(struct connection *connection) {
    if (!connection->parked) return;
    connection->parked = false;
    MHD_resume_connection(connection->mhd);
    sd_event_source_set_enabled(connection->rerun, SD_EVENT_ONESHOT);
}
