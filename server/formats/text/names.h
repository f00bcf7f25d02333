/* Names, numbered from 0 in the order in which they are first met. They are compared exactly. */
#ifndef MKPD_NAMES_H
#define MKPD_NAMES_H

#include "formats/text/text.h"

struct name {
    struct text text; /* followed by a NUL */
    size_t number;
    bool is_integer; /* it was first met as one, and is written back as one */
};

/* Starts zeroed. */
struct name_table {
    struct name **at;
    size_t count, capacity;
    size_t bytes; /* about how many it holds */
    void *tree;
};

void names_free(struct name_table *names);

/* NULL if the name has not been met. */
const struct name *names_find(const struct name_table *names, struct text text);

/* The name, added if it is new. NULL when out of memory. */
const struct name *names_add(struct name_table *names, struct text text, bool is_integer);

#endif
