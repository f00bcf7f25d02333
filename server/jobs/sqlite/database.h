/* Finds, creates and opens the job database. Both functions say why they fail on standard error. */
#ifndef MKPD_DATABASE_H
#define MKPD_DATABASE_H

#include <sqlite3.h>

/* `given` if it is not NULL, else systemd's state directory, else the XDG one; made if it is
 * missing. The caller frees the path. */
char *state_directory(const char *given);

/* A database that is newer than this program, or not its own, is refused and not written to. */
sqlite3 *database_open(const char *path);

#endif
