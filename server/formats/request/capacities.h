/* Knapsacks from the `capacities` option: 100,80 or, for three alike and one more, 3x100,80. */
#ifndef MKPD_CAPACITIES_H
#define MKPD_CAPACITIES_H

#include "formats/request/input.h"

bool capacities_read(struct text list, struct input *input, struct refusal *refusal);

#endif
