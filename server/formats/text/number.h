/* Exact decimals, to and from text. Every reader goes through here, so a number has the same value
 * whichever format it came in. */
#ifndef MKPD_NUMBER_H
#define MKPD_NUMBER_H

#include "formats/text/text.h"
#include "mkp.h"

enum { NUMBER_TEXT_SIZE = 48 }; /* holds any number as written here, and a NUL */

/* Reads -12, +1.5, .5, 12. or 1e3, exactly as far as an mkp_number goes: 18 or 19 significant
 * digits, and 400 decimal places. A longer one is cut there, and comes back full. One too large for
 * any use comes back as some other number that number_too_large refuses. */
bool number_parse(struct text text, mkp_number *number);

/* The same syntax, keeping every digit. False also when they do not fit. */
bool number_parse_exact(struct text text, mkp_number *number);

/* A fraction with no room for another digit, so that its text may have had more. */
bool number_is_full(mkp_number number);

/* Its significant digits, which zeros at the end are not. */
int number_digit_count(mkp_number number);

/* A whole value up to 2^53 exactly, and any other finite one to 15 significant digits. */
mkp_number number_from_double(double value);

/* Its magnitude is over 2^53. */
bool number_too_large(mkp_number number);

/* False for a fraction, or an integer that does not fit. */
bool number_to_integer(mkp_number number, int64_t *integer);

/* Negative, zero or positive as a is below, at or above b. Exact. */
int number_compare(mkp_number a, mkp_number b);

/* Writes valid JSON, with an exponent only for extreme values, and a NUL. Returns the length. */
size_t number_write(mkp_number number, char text[NUMBER_TEXT_SIZE]);

/* number_write for an argument list: the text lasts to the end of the enclosing block. */
#define NUMBER_TEXT(number) number_text(number, (char[NUMBER_TEXT_SIZE]){0})
const char *number_text(mkp_number number, char text[NUMBER_TEXT_SIZE]);

#endif
