/* What must hold for any bytes given to a reader. A breach aborts. */
#ifndef FUZZ_READERS_H
#define FUZZ_READERS_H

#include "formats/text/text.h"

/* `reader` is json, table, benchmark or verify. A first line such as ?capacities=9&decimal=comma
 * is the query string. Returns whether the reader took the bytes. */
bool check_reader(const char *reader, struct text bytes);

#endif
