/* The flags and MKPD_* variables of `mkpd serve`. */
#ifndef MKPD_FLAGS_H
#define MKPD_FLAGS_H

#include "formats/text/notes.h"
#include "runtime/settings.h"

enum flags_outcome { FLAGS_READ, FLAGS_HELPED, FLAGS_REFUSED };

/* A refusal is explained on standard error. Whatever the outcome, call settings_free after. */
enum flags_outcome flags_read(int argc, char **argv, struct settings *settings,
                              struct notes *warnings);
void settings_free(struct settings *settings);

#endif
