/* What the operator should hear of the settings and their files.
 *
 * Remarks are gathered, because where they go depends on what follows: into the log once the daemon
 * runs, where `listening` must come first, or in plain words if it cannot start.
 */
#ifndef MKPD_REMARKS_H
#define MKPD_REMARKS_H

#include "formats/text/notes.h"

/* Starts zeroed. */
struct remarks {
    struct notes warnings;
    char fault[512]; /* why something cannot be used; empty if it can */
};

/* Returns false, for the caller to return. */
__attribute__((format(printf, 2, 3))) bool remark_fault(struct remarks *remarks, const char *format,
                                                        ...);

/* Each leaves the remarks empty. A fault is logged as reload_failed, since any other is fatal. */
void remarks_log(struct remarks *remarks);
void remarks_complain(struct remarks *remarks);

#endif
