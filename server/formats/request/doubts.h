/* Rules that are valid as they stand, but most likely not what their sender meant. */
#ifndef MKPD_DOUBTS_H
#define MKPD_DOUBTS_H

#include "formats/request/input.h"

/* Warns of each, once all the rules have been added. It changes none. */
void doubts_warn(struct input *input);

#endif
