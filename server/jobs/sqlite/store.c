/* The job store on SQLite, which daemons on one machine may share.
 *
 * The queue is the jobs that have not ended, in order of arrival. A lease is a lock on one byte of
 * a side file, so the kernel frees it the moment its daemon dies, and it needs no renewing.
 */
#include "jobs/store.h"

#include "jobs/sqlite/database.h"
#include "jobs/sqlite/files.h"
#include "jobs/sqlite/session.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct sqlite_store {
    struct store store;
    struct session session;
    size_t max_stored;
    bool runs_jobs;
    struct files files;
};

static struct sqlite_store *sqlite_of(struct store *store) { return (struct sqlite_store *)store; }

static struct session *begin(struct store *store, enum session_purpose purpose) {
    struct session *session = &sqlite_of(store)->session;
    session_begin(session, purpose);
    return session;
}

#define SELECT_JOBS                                                                                \
    "SELECT sequence, id, task, created_at, fingerprint, state, started_at, finished_at, "         \
    "attempts, crashes, cancel_requested, holder, gap, summary, error, revision FROM jobs "

static const char *text_at(sqlite3_stmt *row, int column) {
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

/* Returns the job's sequence number. */
static int64_t unpack(struct session *session, sqlite3_stmt *row, struct job *job) {
    int column = 1;
    snprintf(job->id, sizeof job->id, "%s", text_at(row, column++));
    bool solves = strcmp(text_at(row, column++), job_task_name(TASK_SOLVE)) == 0;
    job->task = solves ? TASK_SOLVE : TASK_BOUNDS;
    job->created_at = sqlite3_column_int64(row, column++);
    snprintf(job->fingerprint, sizeof job->fingerprint, "%s", text_at(row, column++));
    job->state = job_state_named(text_at(row, column++));
    job->started_at = sqlite3_column_int64(row, column++);
    job->finished_at = sqlite3_column_int64(row, column++);
    job->attempts = sqlite3_column_int(row, column++);
    job->crashes = sqlite3_column_int(row, column++);
    job->cancel_requested = sqlite3_column_int(row, column++);
    snprintf(job->holder, sizeof job->holder, "%s", text_at(row, column++));
    job->gap = sqlite3_column_double(row, column++);
    session_copy(session, row, column++, &job->summary);
    session_copy(session, row, column++, &job->error);
    job->revision = (uint64_t)sqlite3_column_int64(row, column);
    if (job->state == JOB_STATE_COUNT)
        session_fail(session, STORE_UNAVAILABLE, "a job's record is damaged");
    return sqlite3_column_int64(row, 0);
}

static size_t number(struct session *session, const char *sql) {
    sqlite3_stmt *row = session_query(session, sql, "");
    return session_row(session, row) ? (size_t)sqlite3_column_int64(row, 0) : 0;
}

static size_t stored_bytes(struct session *session) {
    return number(session, "SELECT (page_count - freelist_count) * page_size "
                           "FROM pragma_page_count, pragma_freelist_count, pragma_page_size");
}

/* Revisions start at random, so that one read before a job was deleted fits no job made since. */
static enum store_result create(struct store *store, const struct job *job,
                                const struct buffer *parcel) {
    const struct files *files = &sqlite_of(store)->files;
    if (!files_are_in_place(files, store->trouble)) return STORE_UNAVAILABLE;
    struct session *session = begin(store, SESSION_COMMIT);
    if (session_row(session,
                    session_query(session, "SELECT 1 FROM jobs WHERE id = ?", "s", job->id)))
        return session_end(session, STORE_CONFLICT);
    if (stored_bytes(session) + parcel->size > sqlite_of(store)->max_stored)
        return session_end(session, STORE_OVER_CAP);
    if (parcel->size > (size_t)sqlite3_limit(session->database, SQLITE_LIMIT_LENGTH, -1))
        return session_end(session, STORE_TOO_LARGE);
    if (!files_have_room(files, parcel->size))
        session_fail(session, STORE_FULL, "the disk is nearly full");
    session_row(
        session,
        session_query(session,
                      "INSERT INTO jobs (id, task, created_at, fingerprint, state, revision) "
                      "VALUES (?, ?, ?, ?, ?, abs(random() / 4))",
                      "ssiss", job->id, job_task_name(job->task), job->created_at, job->fingerprint,
                      job_state_name(job->state)));
    session_row(session,
                session_query(session, "INSERT INTO requests VALUES (last_insert_rowid(), ?)", "b",
                              parcel));
    return session_end(session, STORE_OK);
}

static enum store_result read_job(struct store *store, const char *id, struct job *job,
                                  struct buffer *report) {
    struct session *session = begin(store, SESSION_READ);
    sqlite3_stmt *row = session_query(session, SELECT_JOBS "WHERE id = ?", "s", id);
    if (!session_row(session, row)) return session_end(session, STORE_ABSENT);
    int64_t sequence = unpack(session, row, job);
    if (report) {
        row = session_query(session, "SELECT report FROM reports WHERE job = ?", "i", sequence);
        if (session_row(session, row)) session_copy(session, row, 0, report);
    }
    return session_end(session, STORE_OK);
}

static enum store_result update(struct store *store, const struct job *job,
                                const struct buffer *report) {
    bool lasting = job_has_ended(job) || job->cancel_requested;
    struct session *session = begin(store, lasting ? SESSION_COMMIT : SESSION_NOTE);
    sqlite3_stmt *row = session_query(
        session,
        "UPDATE jobs SET state = ?, started_at = nullif(?, 0), finished_at = nullif(?, 0), "
        "attempts = ?, crashes = ?, cancel_requested = ?, holder = ?, gap = ?, summary = ?, "
        "error = ?, revision = revision + 1 WHERE id = ? AND revision = ? RETURNING sequence",
        "siiiiisfttsi", job_state_name(job->state), job->started_at, job->finished_at,
        (int64_t)job->attempts, (int64_t)job->crashes, (int64_t)job->cancel_requested, job->holder,
        job->gap, &job->summary, &job->error, job->id, (int64_t)job->revision);
    if (!session_row(session, row)) return session_end(session, STORE_CONFLICT);
    int64_t sequence = sqlite3_column_int64(row, 0);
    session_row(session, row);
    if (report)
        session_row(session, session_query(session, "REPLACE INTO reports VALUES (?, ?)", "ib",
                                           sequence, report));
    return session_end(session, STORE_OK);
}

static enum store_result remove_job(struct store *store, const char *id) {
    struct session *session = begin(store, SESSION_COMMIT);
    session_row(session, session_query(session, "DELETE FROM jobs WHERE id = ?", "s", id));
    return session_end(session, sqlite3_changes(session->database) ? STORE_OK : STORE_ABSENT);
}

static enum store_result list(struct store *store, struct job_page *page) {
    struct session *session = begin(store, SESSION_READ);
    int64_t before = page->cursor && page->cursor < INT64_MAX ? (int64_t)page->cursor : INT64_MAX;
    sqlite3_stmt *row =
        page->state == JOB_STATE_COUNT
            ? session_query(session, SELECT_JOBS "WHERE sequence < ? ORDER BY sequence DESC", "i",
                            before)
            : session_query(session,
                            SELECT_JOBS "WHERE sequence < ? AND state = ? ORDER BY sequence DESC",
                            "is", before, job_state_name(page->state));
    while (page->count < page->limit && session_row(session, row))
        before = unpack(session, row, &page->jobs[page->count++]);
    if (page->count == page->limit && session_row(session, row))
        page->next_cursor = (uint64_t)before;
    return session_end(session, STORE_OK);
}

static bool lock_byte(int file, int64_t sequence) {
    struct flock byte = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = sequence, .l_len = 1};
    return fcntl(file, F_OFD_SETLK, &byte) == 0;
}

static enum store_result claim(struct store *store, struct lease *lease) {
    struct session *session = begin(store, SESSION_READ);
    sqlite3_stmt *row = session_query(
        session, "SELECT sequence, id FROM jobs WHERE finished_at IS NULL ORDER BY sequence", "");
    if (!session_row(session, row)) return session_end(session, STORE_ABSENT);
    int file = files_open_leases(&sqlite_of(store)->files, store->trouble);
    if (file < 0) return session_end(session, STORE_UNAVAILABLE);
    bool found = true;
    while (found && !lock_byte(file, sqlite3_column_int64(row, 0)))
        found = session_row(session, row);
    if (found) {
        snprintf(lease->id, sizeof lease->id, "%s", text_at(row, 1));
        lease->handle.descriptor = file;
        row = session_query(session, "SELECT parcel FROM requests WHERE job = ?", "i",
                            (int64_t)sqlite3_column_int64(row, 0));
        if (session_row(session, row)) session_copy(session, row, 0, &lease->parcel);
    }
    enum store_result result = session_end(session, found ? STORE_OK : STORE_ABSENT);
    if (result != STORE_OK) close(file);
    return result;
}

static void release(struct store *store, struct lease *lease, enum lease_end end) {
    (void)store, (void)end;
    close(lease->handle.descriptor);
}

/* Each call does a bounded share of the work, so that it holds up no other for long. */
static enum store_result clear_out(struct store *store, int64_t expiry) {
    struct session *session = begin(store, SESSION_NOTE);
    session_row(session, session_query(session,
                                       "DELETE FROM jobs WHERE sequence IN (SELECT sequence "
                                       "FROM jobs WHERE finished_at < ? LIMIT 5000)",
                                       "i", expiry));
    session_run(session, "PRAGMA incremental_vacuum(4096)");
    return session_end(session, STORE_OK);
}

/* Tending seldom waits for the disk, so it would miss one that fails only then. SQLite writes
 * no page for a value that is set to itself. */
static enum store_result try_commit(struct store *store) {
    struct session *session = begin(store, SESSION_COMMIT);
    session_run(session, "UPDATE census SET jobs = jobs + 1");
    session_run(session, "UPDATE census SET jobs = jobs - 1");
    return session_end(session, STORE_OK);
}

static bool is_sound(struct store *store) {
    const struct sqlite_store *sqlite = sqlite_of(store);
    if (!files_are_in_place(&sqlite->files, store->trouble)) return false;
    if (sqlite->runs_jobs) {
        int leases = files_open_leases(&sqlite->files, store->trouble);
        if (leases < 0) return false;
        close(leases);
    }
    return !sqlite->session.commit_failed || try_commit(store) != STORE_UNAVAILABLE;
}

static enum store_result tend(struct store *store, int64_t expiry, struct store_census *census) {
    if (!is_sound(store)) return STORE_UNAVAILABLE;
    enum store_result cleared = clear_out(store, expiry);
    if (cleared == STORE_UNAVAILABLE) return cleared;
    struct session *session = begin(store, SESSION_READ);
    sqlite3_stmt *row = session_query(session, "SELECT state, jobs FROM census", "");
    while (session_row(session, row)) {
        enum job_state state = job_state_named(text_at(row, 0));
        if (state < JOB_STATE_COUNT) census->jobs[state] = (size_t)sqlite3_column_int64(row, 1);
    }
    census->bytes = stored_bytes(session);
    return session_end(session, STORE_OK);
}

/* SQLite leaves the log of a database that has been replaced, and would apply it to the new one. */
static void close_store(struct store *store) {
    struct sqlite_store *sqlite = sqlite_of(store);
    if (!files_are_in_place(&sqlite->files, store->trouble))
        sqlite3_wal_checkpoint_v2(sqlite->session.database, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL,
                                  NULL);
    session_close(&sqlite->session);
    files_free(&sqlite->files);
    free(sqlite);
}

static const struct store_operations operations = {.create = create,
                                                   .read = read_job,
                                                   .update = update,
                                                   .remove = remove_job,
                                                   .list = list,
                                                   .claim = claim,
                                                   .release = release,
                                                   .tend = tend,
                                                   .close = close_store};

struct store *sqlite_store_open(const struct settings *settings) {
    struct sqlite_store *store = calloc(1, sizeof *store);
    if (!store) return NULL;
    if (files_find(&store->files, settings->state_dir))
        store->session.database = database_open(store->files.database.path.data);
    if (!store->session.database) {
        close_store(&store->store);
        return NULL;
    }
    files_note_places(&store->files);
    store->store =
        (struct store){.operations = &operations, .name = store->files.database.path.data};
    store->max_stored = settings->max_stored;
    store->runs_jobs = settings->role & ROLE_WORKER;
    store->session.trouble = store->store.trouble;
    return &store->store;
}
