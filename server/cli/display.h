/* A report laid out for a person at a terminal. Long lists are cut short, and say so. */
#ifndef MKPD_DISPLAY_H
#define MKPD_DISPLAY_H

#include "formats/request/input.h"

void display_report(const struct input *input, const mkp_report *report, struct buffer *out);

#endif
