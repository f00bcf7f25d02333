/* The database's schema and settings. Only its owner may read it. */
#include "jobs/sqlite/database.h"

#include "runtime/buffers.h"
#include "runtime/embed.h"
#include "runtime/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

EMBED(schema_sql, "server/jobs/sqlite/schema.sql");

enum { SCHEMA_VERSION = 1, APPLICATION_ID = 0x6D6B7064 };
enum { BUSY_MILLISECONDS = 5000, RETRY_MILLISECONDS = 5 };

static bool execute(sqlite3 *database, const char *sql) {
    return sqlite3_exec(database, sql, NULL, NULL, NULL) == SQLITE_OK;
}

static bool ask(sqlite3 *database, const char *sql, int *answer) {
    sqlite3_stmt *statement;
    bool answered = sqlite3_prepare_v2(database, sql, -1, &statement, NULL) == SQLITE_OK &&
                    sqlite3_step(statement) == SQLITE_ROW;
    if (answered) *answer = sqlite3_column_int(statement, 0);
    sqlite3_finalize(statement);
    return answered;
}

static bool create_schema(sqlite3 *database) {
    struct buffer sql = {0};
    buffer_printf(&sql, "PRAGMA auto_vacuum = INCREMENTAL; BEGIN; %.*s COMMIT;",
                  (int)(schema_sql_end - schema_sql), schema_sql);
    bool created = !sql.failed && execute(database, sql.data);
    buffer_free(&sql);
    return created;
}

static bool cannot_use(sqlite3 *database, const char *path) {
    return complain("cannot use the job store %s: %s", path, sqlite3_errmsg(database));
}

/* Closing would otherwise fold a write-ahead log into a database that is being refused. */
static bool prepare(sqlite3 *database, const char *path) {
    int version = 0, application = 0, objects = 0;
    sqlite3_busy_timeout(database, BUSY_MILLISECONDS);
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!ask(database, "PRAGMA user_version", &version) ||
        !ask(database, "PRAGMA application_id", &application) ||
        !ask(database, "SELECT count(*) FROM sqlite_schema", &objects))
        return cannot_use(database, path);
    bool is_new = objects == 0 && version == 0;
    if (!is_new && application != APPLICATION_ID)
        return complain("%s is not a job store of mkpd's, and was left alone", path);
    if (version > SCHEMA_VERSION)
        return complain("the job store %s has schema version %d, newer than this mkpd's %d, and "
                        "was left alone; upgrade mkpd, or choose another --state-dir",
                        path, version, SCHEMA_VERSION);

    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    return ((!is_new || create_schema(database)) &&
            execute(database, "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 2097152;"
                              "PRAGMA wal_autocheckpoint = 256;"
                              "PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;"
                              "PRAGMA secure_delete = FAST; PRAGMA synchronous = NORMAL") &&
            ask(database, "PRAGMA user_version", &version)) || /* which makes the log */
           cannot_use(database, path);
}

/* Whoever keeps the lock for longer is no daemon that is starting. */
static void await_turn(int directory) {
    for (int waited = 0; waited < BUSY_MILLISECONDS; waited += RETRY_MILLISECONDS) {
        if (flock(directory, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
        usleep(RETRY_MILLISECONDS * 1000);
    }
}

/* Opening the file first sets its mode, which SQLite's side files copy. Daemons that start together
 * take turns by a lock on the directory, so only one of them creates the schema. */
sqlite3 *database_open(const char *path) {
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) {
        complain("cannot open the job store %s: %s (--state-dir chooses another place)", path,
                 strerror(errno));
        return NULL;
    }
    close(file);
    char *parent = strndup(path, (size_t)(strrchr(path, '/') + 1 - path));
    int turn = parent ? open(parent, O_RDONLY | O_CLOEXEC) : -1;
    free(parent);
    if (turn >= 0) await_turn(turn);

    sqlite3 *database;
    bool opened = sqlite3_open_v2(path, &database, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK
                      ? prepare(database, path)
                      : cannot_use(database, path);
    if (turn >= 0) close(turn);
    if (opened) return database;
    sqlite3_close(database);
    return NULL;
}
