#include "support/invariant.h"

#include <stdio.h>
#include <stdlib.h>

void invariant_broken(const char *what, const char *where) {
    fprintf(stderr, "libmkp: %s: expected that %s\n", where, what);
    abort();
}
