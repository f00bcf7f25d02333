/* Why no packing exists, in a sentence. */
#ifndef MKPD_CAUSE_H
#define MKPD_CAUSE_H

#include "formats/request/input.h"

/* Adds the sentence, with no capital or full stop. */
void cause_write(const struct input *input, const mkp_cause *cause, struct buffer *out);

#endif
