/* Finds the variables that were meant for the daemon, and that it does not read. */
#ifndef MKPD_VARIABLES_H
#define MKPD_VARIABLES_H

#include "formats/text/notes.h"

/* `known` ends with NULL. A warning never has the value, which may be a secret. */
void variables_warn_of_unknown(const char *const *known, struct notes *warnings);

#endif
