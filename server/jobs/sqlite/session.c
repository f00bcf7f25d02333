/* Transactions and statements. Every value is bound, and none is ever pasted into SQL. */
#include "jobs/sqlite/session.h"

#include <assert.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void session_fail(struct session *session, enum store_result failure, const char *trouble) {
    if (session->failure != STORE_OK) return;
    session->failure = failure;
    snprintf(session->trouble, STORE_TROUBLE_SIZE, "%s", trouble);
}

/* SQLite reports a quota or a file size limit as a plain I/O error. */
static bool check(struct session *session, int code) {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return true;
    bool no_room = code == SQLITE_IOERR && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG);
    if (no_room || code == SQLITE_FULL)
        session_fail(session, STORE_FULL, "the disk is full");
    else if (code == SQLITE_TOOBIG)
        session_fail(session, STORE_TOO_LARGE, sqlite3_errstr(code));
    else
        session_fail(session, STORE_UNAVAILABLE, sqlite3_errmsg(session->database));
    return false;
}

static sqlite3_stmt *prepare(struct session *session, const char *sql) {
    size_t slot = 0;
    while (session->prepared[slot].sql && session->prepared[slot].sql != sql) slot++;
    assert(slot + 1 < SESSION_MAX_STATEMENTS);
    sqlite3_stmt **statement = &session->prepared[slot].statement;
    if (!*statement &&
        !check(session, sqlite3_prepare_v2(session->database, sql, -1, statement, 0)))
        return NULL;
    session->prepared[slot].sql = sql;
    sqlite3_reset(*statement);
    return *statement;
}

static int bind(sqlite3_stmt *statement, int place, char type, va_list *values) {
    if (type == 'i') return sqlite3_bind_int64(statement, place, va_arg(*values, int64_t));
    if (type == 'f') return sqlite3_bind_double(statement, place, va_arg(*values, double));
    if (type == 's')
        return sqlite3_bind_text(statement, place, va_arg(*values, char *), -1, SQLITE_STATIC);
    const struct buffer *value = va_arg(*values, const struct buffer *);
    return type == 'b'
               ? sqlite3_bind_blob64(statement, place, value->data, value->size, SQLITE_STATIC)
               : sqlite3_bind_text64(statement, place, value->data, value->size, SQLITE_STATIC,
                                     SQLITE_UTF8);
}

sqlite3_stmt *session_query(struct session *session, const char *sql, const char *types, ...) {
    sqlite3_stmt *statement = session->failure == STORE_OK ? prepare(session, sql) : NULL;
    va_list values;
    va_start(values, types);
    for (int index = 0; statement && types[index]; index++)
        if (!check(session, bind(statement, index + 1, types[index], &values))) statement = NULL;
    va_end(values);
    return statement;
}

bool session_row(struct session *session, sqlite3_stmt *statement) {
    if (!statement || session->failure != STORE_OK) return false;
    errno = 0;
    int code = sqlite3_step(statement);
    return check(session, code) && code == SQLITE_ROW;
}

void session_run(struct session *session, const char *sql) {
    sqlite3_stmt *statement = session_query(session, sql, "");
    while (session_row(session, statement)) continue;
}

void session_copy(struct session *session, sqlite3_stmt *row, int column, struct buffer *value) {
    const void *data = sqlite3_column_blob(row, column);
    size_t size = (size_t)sqlite3_column_bytes(row, column);
    if (sqlite3_errcode(session->database) == SQLITE_NOMEM || !buffer_set(value, data, size))
        session_fail(session, STORE_UNAVAILABLE, "out of memory");
}

void session_begin(struct session *session, enum session_purpose purpose) {
    session->failure = STORE_OK;
    session->purpose = purpose;
    bool syncing = purpose == SESSION_COMMIT;
    if (purpose != SESSION_READ && syncing != session->syncing) {
        const char *sql = syncing ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL";
        if (check(session, sqlite3_exec(session->database, sql, NULL, NULL, NULL)))
            session->syncing = syncing;
    }
    session_run(session, purpose == SESSION_READ ? "BEGIN" : "BEGIN IMMEDIATE");
}

/* When the disk is full, moving the log into the database lets the log's space be used again. */
enum store_result session_end(struct session *session, enum store_result result) {
    for (size_t slot = 0; session->prepared[slot].sql; slot++)
        sqlite3_reset(session->prepared[slot].statement);
    if (result == STORE_OK) session_run(session, "COMMIT");
    if (!sqlite3_get_autocommit(session->database))
        sqlite3_exec(session->database, "ROLLBACK", NULL, NULL, NULL);
    if (session->failure == STORE_FULL) sqlite3_wal_checkpoint(session->database, NULL);
    if (session->purpose == SESSION_COMMIT && result == STORE_OK)
        session->commit_failed = session->failure == STORE_UNAVAILABLE;
    return session->failure != STORE_OK ? session->failure : result;
}

void session_close(struct session *session) {
    for (size_t slot = 0; session->prepared[slot].sql; slot++)
        sqlite3_finalize(session->prepared[slot].statement);
    sqlite3_close(session->database);
}
