/* NATS tells an account its quota, but not a server's max_file_store. It does refuse to reserve
 * more than either for a stream, so the limit is found by bisection, with requests that can never
 * take effect: each also claims another stream's subject, which NATS checks next.
 *
 * Nothing is really reserved, since a stream whose reservation no longer fits a lowered limit would
 * not be loaded at the server's next start.
 */
#include "jobs/nats/space.h"

#include "runtime/clock.h"

#include <math.h>
#include <stdio.h>

static const double MEASURE_SECONDS = 10, FRESH_SECONDS = 1, PRECISION = 1.02;
static const double WAITING_SHARE = 0.1; /* of the time, for a NATS that does not answer */
static const size_t BOUNDLESS = SIZE_MAX / 2 < 1ULL << 50 ? SIZE_MAX / 2 : 1ULL << 50;

/* A node sees what the others write only at a survey, so between two it takes only a small part of
 * the room. This many nodes can then write at once. */
enum { WRITERS = 16 };

/* STORE_OK if NATS would reserve this much for the queue, and STORE_FULL if it would not. */
static enum store_result try_reserving(struct link *link, json_t *config, size_t size) {
    json_t *request = json_copy(config);
    json_t *changes = json_pack("{sI s[oo]}", "max_bytes", (json_int_t)size, "subjects",
                                json_sprintf("%s." QUEUE ".>", link->prefix),
                                json_sprintf("%s." RECORDS ".none", link->prefix));
    if (json_object_update_new(request, changes) != 0) {
        json_decref(request);
        return STORE_UNAVAILABLE;
    }
    enum store_result result = layout_update(link, QUEUE, request);
    if (result == STORE_OK) layout_update(link, QUEUE, json_incref(config)); /* no other stream */
    return link->error == JETSTREAM_SUBJECT_TAKEN ? STORE_OK : result;
}

static bool measure_reservable(struct space *space, struct link *link, json_t *config) {
    if (space->fits > 0 && try_reserving(link, config, space->fits) == STORE_OK &&
        (space->too_much == BOUNDLESS ||
         try_reserving(link, config, space->too_much) == STORE_FULL))
        return true;
    size_t fits = 1, too_much = BOUNDLESS;
    while ((double)too_much > PRECISION * (double)fits + 2) {
        size_t middle = (size_t)ceil(sqrt((double)fits * (double)too_much));
        enum store_result result = try_reserving(link, config, middle);
        if (result != STORE_OK && result != STORE_FULL) return false;
        *(result == STORE_OK ? &fits : &too_much) = middle;
    }
    space->fits = fits;
    space->too_much = too_much;
    return true;
}

static size_t used(const struct layout *layout) {
    return layout->bytes + layout->ticket_bytes + layout->written;
}

/* A quota counts every copy. */
static bool measure_quota(struct space *space, struct link *link, json_int_t replicas) {
    json_t *account;
    json_int_t quota = -1, stored = 0, streams = 0;
    if (link_call(link, NULL, &account, "INFO") != STORE_OK) return false;
    json_unpack(account, "{sI sI s{sI}}", "storage", &stored, "streams", &streams, "limits",
                "max_storage", &quota);
    json_decref(account);
    if (quota <= 0 || streams <= STREAM_COUNT) return true;
    json_int_t left = (quota - stored) / replicas + (json_int_t)used(space->layout);
    space->quota_left = left > 0 ? (size_t)left : 0;
    return true;
}

void space_measure(struct space *space) {
    double began_at = steady_seconds();
    if (began_at < space->measure_at) return;
    char trouble[STORE_TROUBLE_SIZE];
    struct link aside = link_aside(space->link, trouble);
    json_t *info;
    link_call(&aside, NULL, &info, "STREAM.INFO.%s_" QUEUE, aside.prefix);
    json_t *config = json_object_get(info, "config");
    json_int_t replicas = json_integer_value(json_object_get(config, "num_replicas"));
    space->quota_left = SIZE_MAX;
    bool measured = replicas > 0 && measure_quota(space, &aside, replicas) &&
                    measure_reservable(space, &aside, config);
    json_decref(info);
    double now = steady_seconds();
    space->measured_at = measured ? now : INFINITY;
    space->measure_at = now + (measured ? MEASURE_SECONDS : (now - began_at) / WAITING_SHARE);
}

static size_t share_of(size_t limit, enum space_use use) {
    return limit / 8 * (use == SPACE_NEW_JOB ? 6 : 7);
}

static size_t room(const struct space *space, enum space_use use) {
    if (space->fits == 0) return SIZE_MAX;
    size_t most = share_of(space->fits < space->quota_left ? space->fits : space->quota_left, use);
    return most > used(space->layout) ? most - used(space->layout) : 0;
}

static bool is_over_cap(const struct space *space, enum space_use use, size_t wanted) {
    const struct layout *layout = space->layout;
    return use == SPACE_NEW_JOB && layout->bytes + layout->written + wanted > space->max_stored;
}

/* It looks again before it refuses, since jobs may have been deleted or a limit raised. */
enum store_result space_take(struct space *space, enum space_use use, size_t size, size_t wanted) {
    struct layout *layout = space->layout;
    if (is_over_cap(space, use, wanted) || wanted > room(space, use) ||
        layout->written + size > room(space, use) / WRITERS) {
        enum store_result result = layout_survey(space->link, layout);
        if (result != STORE_OK) return result;
    }
    if (is_over_cap(space, use, wanted)) return STORE_OVER_CAP;
    if (wanted > room(space, use) && steady_seconds() > space->measured_at + FRESH_SECONDS) {
        space->measure_at = 0;
        space_measure(space);
    }
    if (wanted > room(space, use)) {
        link_fail(space->link, "the store is near the limit of its NATS account or servers");
        return STORE_FULL;
    }
    layout->written += size;
    return STORE_OK;
}

void space_warn(const struct space *space, char warning[STORE_TROUBLE_SIZE]) {
    size_t most = share_of(space->fits, SPACE_NEW_JOB);
    if (space->fits > 0 && most < space->max_stored)
        snprintf(
            warning, STORE_TROUBLE_SIZE,
            "NATS allows the store about %zu bytes, so new jobs are refused past %zu, short of "
            "--max-stored %zu",
            space->fits, most, space->max_stored);
}
