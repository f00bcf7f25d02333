/* The Accept header, as RFC 9110 section 12.5.1 defines it. */
#ifndef MKPD_ACCEPT_H
#define MKPD_ACCEPT_H

#include "formats/text/text.h"

/* Whether `type` has a greater weight than `usual`, or the same and is alone in being named. */
bool accept_prefers(struct text accept, const char *type, const char *usual);

#endif
