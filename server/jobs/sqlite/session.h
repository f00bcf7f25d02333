/* A connection with the chores of SQLite's interface done: statements are prepared once, and the
 * first failure is remembered, so an operation checks once, at its end. */
#ifndef MKPD_SESSION_H
#define MKPD_SESSION_H

#include "jobs/store.h"

#include <sqlite3.h>

enum { SESSION_MAX_STATEMENTS = 32 };

/* Only SESSION_COMMIT waits for the disk. Without it, a change outlives a crash of the daemon, but
 * may be lost, whole, in a crash of the machine. */
enum session_purpose { SESSION_READ, SESSION_NOTE, SESSION_COMMIT };

struct session {
    sqlite3 *database;
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } prepared[SESSION_MAX_STATEMENTS];
    enum session_purpose purpose;
    bool syncing;
    bool commit_failed; /* the last SESSION_COMMIT did, and not for lack of room */
    enum store_result failure;
    char *trouble; /* STORE_TROUBLE_SIZE bytes, borrowed */
};

void session_begin(struct session *session, enum session_purpose purpose);

/* Commits if all went well and `result` is STORE_OK. Gives the failure if there was one. */
enum store_result session_end(struct session *session, enum store_result result);

/* `sql` is a literal. `types` has a letter for each parameter that follows: i for int64_t, f for
 * double, s for a string, and b or t for a const struct buffer * as a blob or as text. Strings and
 * buffers must last until session_end. NULL after a failure. */
sqlite3_stmt *session_query(struct session *session, const char *sql, const char *types, ...);

/* Steps, and is true if that gave a row. Accepts NULL. */
bool session_row(struct session *session, sqlite3_stmt *statement);

/* Runs a statement that takes no parameter. */
void session_run(struct session *session, const char *sql);

void session_copy(struct session *session, sqlite3_stmt *row, int column, struct buffer *value);
void session_fail(struct session *session, enum store_result failure, const char *trouble);
void session_close(struct session *session);

#endif
