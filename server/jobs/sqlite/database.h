/* Creates and opens the job database. */
#ifndef MKPD_DATABASE_H
#define MKPD_DATABASE_H

#include <sqlite3.h>

/* NULL after saying why on standard error. A database that is newer than this program, or not its
 * own, is refused and not written to. */
sqlite3 *database_open(const char *path);

#endif
