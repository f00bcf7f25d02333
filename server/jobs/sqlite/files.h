/* The state directory, and the job store's files in it. */
#ifndef MKPD_SQLITE_FILES_H
#define MKPD_SQLITE_FILES_H

#include "jobs/store.h"

#include <sys/types.h>

/* A file that SQLite holds open, and goes on writing to even when it has lost its name. */
struct held_file {
    struct buffer path;
    dev_t device;
    ino_t inode; /* 0 if there was no such file */
};

struct files {
    struct held_file database, log, log_index;
    struct buffer leases;
};

/* In `directory` if it is not NULL, else in systemd's state directory, else in the XDG one, which
 * is made if it is missing. False after saying why on standard error. */
bool files_find(struct files *files, const char *directory);

/* Call the first once the database is open. The second is false, and says why, if a path no longer
 * leads to the same file: what is written then would not outlive the daemon. */
void files_note_places(struct files *files);
bool files_are_in_place(const struct files *files, char trouble[STORE_TROUBLE_SIZE]);

/* Whether the disk can take a new job with a request of this size. */
bool files_have_room(const struct files *files, size_t size);

/* A new descriptor, or -1 after saying why. */
int files_open_leases(const struct files *files, char trouble[STORE_TROUBLE_SIZE]);

void files_free(struct files *files);

#endif
