/* The units and currencies that may stand beside a number or a column's name. They are never
 * converted, only compared, so that kilograms are not packed into tonnes. */
#ifndef MKPD_UNITS_H
#define MKPD_UNITS_H

#include "formats/text/text.h"

/* The unit's usual symbol, which is one pointer for all its spellings; NULL if it is not known. */
const char *unit_find(struct text name);

/* The same, but "1000 kg" and the like count as a unit too, which no known one equals. */
const char *unit_in_brackets(struct text name);

#endif
