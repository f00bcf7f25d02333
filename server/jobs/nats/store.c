/* The job store on NATS JetStream, which daemons on any number of machines may share.
 *
 * One write of a record commits each change. The blobs that it names are written before it, and
 * those that it no longer names are deleted after it, so a reader never sees half of a report.
 */
#include "jobs/store.h"

#include "jobs/nats/blob.h"
#include "jobs/nats/membership.h"
#include "jobs/nats/options.h"
#include "jobs/nats/queue.h"
#include "jobs/nats/upkeep.h"
#include "runtime/clock.h"
#include "runtime/log.h"

#include <stdlib.h>

enum { MAX_LAPSES = 3, MAX_REREADS = 20, MAX_SPENT_TICKETS = 100, SETTLED_MILLISECONDS = 60000 };
enum { RECORD_BYTES = 700 }; /* roughly, with a ticket but with no summary or error */
static const double CATCH_UP_SECONDS = 0.15, UPKEEP_SECONDS = 0.1; /* of each tending */

struct nats_store {
    struct store store;
    const struct settings *settings;
    struct servers servers;
    struct link link;
    struct layout layout;
    struct membership membership;
    struct space space;
    struct queue queue;
    struct catalog catalog; /* this and the upkeep only where the API is served */
    struct upkeep upkeep;
    struct record record; /* the last one read, which an update builds on */
};

static struct nats_store *nats_of(struct store *store) { return (struct nats_store *)store; }

/* Until the streams are known to be there, of this format and the only ones, nothing else may touch
 * them. */
static enum store_result survey(struct nats_store *nats) {
    struct link *link = &nats->link;
    char epoch[KEY_SIZE];
    memcpy(epoch, nats->membership.epoch, sizeof epoch);
    unsigned long connections = link->connections;
    bool is_sound = link_probe(link) == STORE_OK &&
                    layout_survey(link, &nats->layout) == STORE_OK &&
                    membership_check(&nats->membership, link, &nats->layout) == STORE_OK;
    if (strcmp(epoch, nats->membership.epoch) != 0) catalog_clear(&nats->catalog);
    if (connections != link->connections) nats->space.measure_at = 0;
    if (!is_sound) return link_lose(link, nats->store.trouble);
    link_trust(link);
    space_measure(&nats->space);
    return STORE_OK;
}

/* Each operation begins here. One that finds its server gone moves to another at once. */
static struct nats_store *begin(struct store *store) {
    struct nats_store *nats = nats_of(store);
    if (!nats->link.down && !link_is_connected(&nats->link)) survey(nats);
    return nats;
}

/* Whether a write that gave this is known not to have been made. */
static bool was_refused(enum store_result result) {
    return result != STORE_OK && result != STORE_UNAVAILABLE;
}

static enum store_result write_record(struct nats_store *nats, const struct record *record,
                                      uint64_t *revision) {
    size_t size = RECORD_BYTES + record->job.summary.size + record->job.error.size;
    enum store_result result = space_take(&nats->space, SPACE_ACCEPTED_JOB, size, size);
    return result == STORE_OK ? record_write(&nats->link, record, revision) : result;
}

/* Only an id that was made from an Idempotency-Key can be taken, or have a tombstone. */
static enum store_result create(struct store *store, const struct job *job,
                                const struct buffer *parcel) {
    struct nats_store *nats = begin(store);
    struct link *link = &nats->link;
    struct record made = {.job = *job};
    if (*job->fingerprint) {
        enum store_result found = record_read(link, job->id, &nats->record);
        if (found != STORE_ABSENT) return found == STORE_OK ? STORE_CONFLICT : found;
        made.job.revision = nats->record.job.revision;
        made.is_hidden = nats->record.is_hidden;
    }
    uint64_t serial = 0;
    enum store_result result =
        blob_write(&nats->space, SPACE_NEW_JOB, job->id, parcel, &made.request);
    if (result == STORE_OK) result = write_record(nats, &made, &serial);
    if (was_refused(result)) blob_delete(link, made.request);
    json_decref(made.request);
    if (result == STORE_OK) queue_add(link, job->id, serial); /* failing that, upkeep adds it */
    return result;
}

static enum store_result copy_job(struct link *link, const struct job *source, struct job *job) {
    *job = *source;
    job->summary = job->error = (struct buffer){0};
    bool copied = buffer_set(&job->summary, source->summary.data, source->summary.size) &&
                  buffer_set(&job->error, source->error.data, source->error.size);
    return copied ? STORE_OK : link_fail(link, "out of memory");
}

/* A report goes missing when a better one replaces it as it is being read. */
static enum store_result read_job(struct store *store, const char *id, struct job *job,
                                  struct buffer *report) {
    struct link *link = &begin(store)->link;
    struct record *record = &nats_of(store)->record;
    for (int round = 0; round < MAX_REREADS; round++) {
        enum store_result result = record_read(link, id, record);
        if (result != STORE_OK) return result;
        catalog_note(&nats_of(store)->catalog, record);
        if (report) result = blob_read(link, id, record->report, report);
        if (result == STORE_OK) return copy_job(link, &record->job, job);
        if (result != STORE_ABSENT) return result;
    }
    return link_fail(link, "the report of job %s is missing", id);
}

static enum store_result update(struct store *store, const struct job *job,
                                const struct buffer *report) {
    struct nats_store *nats = begin(store);
    struct link *link = &nats->link;
    struct record *old = &nats->record;
    enum store_result result = STORE_OK;
    if (old->job.revision != job->revision) result = record_read(link, job->id, old);
    if (result != STORE_OK && result != STORE_ABSENT) return result;
    if (result == STORE_ABSENT || old->job.revision != job->revision) return STORE_CONFLICT;

    json_t *new_report = NULL;
    if (report) result = blob_write(&nats->space, SPACE_ACCEPTED_JOB, job->id, report, &new_report);
    bool is_takeover = old->job.state == JOB_RUNNING && job->attempts > old->job.attempts;
    struct record changed = {.job = *job,
                             .serial = old->serial,
                             .lapses = old->lapses + is_takeover,
                             .request = job_has_ended(job) ? NULL : old->request,
                             .report = report ? new_report : old->report,
                             .is_hidden = old->is_hidden};
    if (result == STORE_OK) result = write_record(nats, &changed, NULL);
    if (was_refused(result)) blob_delete(link, new_report);
    if (result == STORE_OK && changed.request != old->request) blob_delete(link, old->request);
    if (result == STORE_OK && changed.report != old->report) blob_delete(link, old->report);
    json_decref(new_report);
    return result;
}

static enum store_result remove_job(struct store *store, const char *id) {
    struct nats_store *nats = begin(store);
    for (int round = 0; round < MAX_REREADS; round++) {
        enum store_result result = record_read(&nats->link, id, &nats->record);
        if (result == STORE_OK) result = record_delete(&nats->link, &nats->record);
        if (result != STORE_CONFLICT) return result;
    }
    return link_fail(&nats->link, "the job's record keeps changing");
}

static enum store_result list(struct store *store, struct job_page *page) {
    struct nats_store *nats = begin(store);
    return catalog_list(&nats->catalog, &nats->link, page);
}

/* STORE_ABSENT if the ticket's job has ended or gone; STORE_CONFLICT if it cannot run just now. */
static enum store_result redeem(struct nats_store *nats, const struct ticket *ticket,
                                struct lease *lease) {
    struct record *record = &nats->record;
    if (!*ticket->id) return STORE_ABSENT;
    enum store_result result = record_read(&nats->link, ticket->id, record);
    if (result != STORE_OK) return result;
    if (record->serial != ticket->serial || job_has_ended(&record->job)) return STORE_ABSENT;

    /* After a stall, NATS 2.9 can hand out as new a ticket that is held. If it is not, it lapses.
     */
    if (ticket->is_fresh && record->job.state == JOB_RUNNING) return STORE_CONFLICT;

    memcpy(lease->id, ticket->id, sizeof lease->id);
    lease->exhausted = record->job.state == JOB_RUNNING && record->lapses + 1 >= MAX_LAPSES;
    result = blob_read(&nats->link, ticket->id, record->request, &lease->parcel);
    if (result != STORE_ABSENT) return result;

    /* Either the job has just ended, or a new leader is a moment behind, or NATS has lost data. In
     * the last case the job is to fail, as it does with no request, rather than wait for ever. */
    bool is_lost = unix_milliseconds() > record->job.created_at + SETTLED_MILLISECONDS;
    return is_lost ? STORE_OK : STORE_CONFLICT;
}

/* A ticket that cannot be redeemed is left to lapse, so that it does not block those behind it. */
static enum store_result claim(struct store *store, struct lease *lease) {
    struct nats_store *nats = begin(store);
    for (int spent = 0; spent < MAX_SPENT_TICKETS; spent++) {
        struct ticket *ticket;
        enum store_result result = queue_take(&nats->queue, &ticket);
        if (result != STORE_OK) return result;
        result = redeem(nats, ticket, lease);
        if (result == STORE_OK)
            lease->handle.pointer = ticket;
        else
            queue_settle(&nats->queue, ticket, result == STORE_ABSENT ? LEASE_DONE : LEASE_DROP);
        if (result != STORE_ABSENT && result != STORE_CONFLICT) return result;
    }
    return STORE_ABSENT;
}

/* All of a node's jobs share the thread that carries one job's request or report, however large. */
static void renew_all(void *queue) { queue_renew(queue); }

static void renew(struct store *store, struct lease *lease) {
    (void)lease;
    queue_renew(&begin(store)->queue);
}

static void release(struct store *store, struct lease *lease, enum lease_end end) {
    queue_settle(&begin(store)->queue, lease->handle.pointer, end);
}

static enum store_result tend(struct store *store, int64_t expiry, struct store_census *census) {
    struct nats_store *nats = nats_of(store);
    enum store_result result = survey(nats);
    census->bytes = nats->layout.bytes;
    memcpy(census->warning, nats->layout.warning, sizeof census->warning);
    if (!*census->warning) space_warn(&nats->space, census->warning);
    if (result != STORE_OK || !(nats->settings->role & ROLE_API)) return result;

    result = catalog_update(&nats->catalog, &nats->link, steady_seconds() + CATCH_UP_SECONDS);
    if (nats->catalog.is_complete)
        upkeep_do(&nats->upkeep, expiry, steady_seconds() + UPKEEP_SECONDS);
    catalog_count(&nats->catalog, census);
    return result;
}

static void close_store(struct store *store) {
    struct nats_store *nats = nats_of(store);
    queue_close(&nats->queue);
    link_close(&nats->link);
    catalog_clear(&nats->catalog);
    record_clear(&nats->record);
    servers_free(&nats->servers);
    free(nats);
}

static const struct store_operations operations = {.create = create,
                                                   .read = read_job,
                                                   .update = update,
                                                   .remove = remove_job,
                                                   .list = list,
                                                   .claim = claim,
                                                   .renew = renew,
                                                   .release = release,
                                                   .tend = tend,
                                                   .close = close_store};

/* A NATS that cannot be reached is no reason not to start: it may only be starting too. Nodes begin
 * with different servers, to spread their connections. */
struct store *nats_store_open(const struct settings *settings, bool *misused) {
    struct nats_store *nats = calloc(1, sizeof *nats);
    if (!nats) return NULL;
    struct link *link = &nats->link;
    struct layout *layout = &nats->layout;
    nats->settings = settings;
    *link = (struct link){.servers = &nats->servers,
                          .prefix = settings->nats.prefix,
                          .trouble = nats->store.trouble,
                          .pulse = renew_all,
                          .pulse_context = &nats->queue};
    *layout =
        (struct layout){.replicas = settings->nats.replicas, .upgrades = settings->role & ROLE_API};
    nats->space =
        (struct space){.link = link, .layout = layout, .max_stored = settings->max_stored};
    nats->queue = (struct queue){.link = link, .layout = layout};
    nats->upkeep = (struct upkeep){.link = link, .layout = layout, .catalog = &nats->catalog};
    if (servers_read(&nats->servers, &settings->nats))
        link->options = nats_options_new(&settings->nats, nats->servers.names.data);
    *misused = !link->options;
    if (link->options) {
        nats->store = (struct store){.operations = &operations, .name = nats->servers.names.data};
        link->server = (size_t)unix_milliseconds() % nats->servers.count;
        survey(nats);
        if (!layout->foreign) return &nats->store;
        complain("%s", nats->store.trouble);
    }
    close_store(&nats->store);
    return NULL;
}
