/* Hands an input's rules to its mkp_instance, which already has the entries. */
#ifndef MKPD_HANDOVER_H
#define MKPD_HANDOVER_H

#include "formats/request/input.h"

/* The rules are sorted. */
mkp_error handover_rules(struct input *input);

#endif
