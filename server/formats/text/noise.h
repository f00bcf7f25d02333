/* Tells floating-point noise, such as 0.30000000000000004, from a long number that is meant, such
 * as 0.6666666666666666.
 *
 * A number is noise if it is a double as a program prints it, and its trusted digits round to a
 * decimal at least five digits shorter. A double drawn at random passes once in 100,000 times.
 */
#ifndef MKPD_NOISE_H
#define MKPD_NOISE_H

#include "mkp.h"

/* A double always holds 15 digits. A spreadsheet prints just those, so its noise is in the last. */
enum trusted_digits { TRUST_DOUBLE = 15, TRUST_SPREADSHEET = 14 };

/* False, leaving the number as it is, unless it is noise. It is in the form that number_parse
 * gives.
 */
bool noise_remove(mkp_number *number, enum trusted_digits trusted);

#endif
