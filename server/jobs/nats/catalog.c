/* The stream is read one message at a time from its leader, not through a watch. A watch can lag
 * or fail while a server is down, and a list must show the job that was accepted just before it. */
#include "jobs/nats/catalog.h"

#include "runtime/clock.h"

#include <stdlib.h>

static const double LIST_CATCH_UP_SECONDS = 2;
enum { FIRST_CAPACITY = 256 };

/* How many entries have a smaller serial. */
static size_t rank(const struct catalog *catalog, uint64_t serial) {
    size_t low = 0, high = catalog->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (catalog->entries[middle].serial < serial)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* NULL when out of memory. */
static struct entry *find_or_insert(struct catalog *catalog, uint64_t serial) {
    size_t place = rank(catalog, serial);
    if (place < catalog->count && catalog->entries[place].serial == serial)
        return &catalog->entries[place];
    if (catalog->count == catalog->capacity) {
        size_t capacity = catalog->capacity ? 2 * catalog->capacity : FIRST_CAPACITY;
        struct entry *entries = reallocarray(catalog->entries, capacity, sizeof *entries);
        if (!entries) return NULL;
        catalog->entries = entries;
        catalog->capacity = capacity;
    }
    struct entry *entry = &catalog->entries[place];
    memmove(entry + 1, entry, (catalog->count++ - place) * sizeof *entry);
    return entry;
}

static void describe(struct entry *entry, const struct record *record) {
    const struct job *job = &record->job;
    *entry = (struct entry){.serial = record->serial,
                            .revision = job->revision,
                            .since = job_has_ended(job) ? job->finished_at : job->created_at,
                            .kind = record->deleted_at ? ENTRY_TOMBSTONE : ENTRY_JOB,
                            .state = job->state};
    if (record->deleted_at) entry->since = record->deleted_at;
    memcpy(entry->id, job->id, sizeof entry->id);
}

/* A message that is no record is passed over, so that it cannot hide the jobs after it. */
static enum store_result read_next(struct catalog *catalog, struct link *link) {
    struct message message;
    struct record record = {0};
    enum store_result result = stream_next(link, RECORDS, NULL, catalog->read_up_to + 1, &message);
    if (result == STORE_OK && record_decode(&message, &record)) {
        struct entry *entry = find_or_insert(catalog, record.serial);
        if (entry)
            describe(entry, &record);
        else
            result = link_fail(link, "out of memory");
    }
    if (result == STORE_OK) catalog->read_up_to = message.sequence;
    record_clear(&record);
    buffer_free(&message.data);
    return result;
}

enum store_result catalog_update(struct catalog *catalog, struct link *link, double deadline) {
    if (steady_seconds() > catalog->read_at + TOMBSTONE_SECONDS / 2.0) catalog_clear(catalog);
    enum store_result result;
    do result = read_next(catalog, link);
    while (result == STORE_OK && steady_seconds() < deadline);
    catalog->is_complete = result == STORE_ABSENT;
    if (result != STORE_OK && result != STORE_ABSENT) return result;
    catalog->read_at = steady_seconds();
    return STORE_OK;
}

enum store_result catalog_read(struct entry *entry, struct link *link, struct record *record) {
    enum store_result result = record_read(link, entry->id, record);
    if (result != STORE_OK && result != STORE_ABSENT) return result;
    if (record->serial == entry->serial)
        describe(entry, record);
    else
        entry->kind = ENTRY_GONE;
    return entry->kind == ENTRY_JOB ? STORE_OK : STORE_ABSENT;
}

void catalog_note(struct catalog *catalog, const struct record *record) {
    size_t place = rank(catalog, record->serial);
    if (place < catalog->count && catalog->entries[place].serial == record->serial)
        describe(&catalog->entries[place], record);
}

static bool belongs(const struct entry *entry, const struct job_page *page) {
    return entry->kind == ENTRY_JOB &&
           (page->state == JOB_STATE_COUNT || entry->state == page->state);
}

enum store_result catalog_list(struct catalog *catalog, struct link *link, struct job_page *page) {
    enum store_result result =
        catalog_update(catalog, link, steady_seconds() + LIST_CATCH_UP_SECONDS);
    if (result != STORE_OK) return result;
    if (!catalog->is_complete) return link_fail(link, "the list of jobs is still being read");

    struct record record = {0};
    uint64_t last_listed = 0;
    for (size_t left = page->cursor ? rank(catalog, page->cursor) : catalog->count; left > 0;) {
        struct entry *entry = &catalog->entries[--left];
        if (!belongs(entry, page)) continue;
        if (page->count == page->limit) {
            page->next_cursor = last_listed;
            break;
        }
        result = catalog_read(entry, link, &record);
        if (result != STORE_OK && result != STORE_ABSENT) break;
        if (!belongs(entry, page)) continue;
        page->jobs[page->count++] = record.job;
        record.job = (struct job){0};
        last_listed = entry->serial;
    }
    record_clear(&record);
    return result == STORE_ABSENT ? STORE_OK : result;
}

void catalog_count(struct catalog *catalog, struct store_census *census) {
    size_t kept = 0;
    for (size_t index = 0; index < catalog->count; index++) {
        const struct entry *entry = &catalog->entries[index];
        if (entry->kind == ENTRY_JOB) census->jobs[entry->state]++;
        if (entry->kind != ENTRY_GONE) catalog->entries[kept++] = *entry;
    }
    catalog->count = kept;
}

void catalog_clear(struct catalog *catalog) {
    free(catalog->entries);
    *catalog = (struct catalog){0};
}
