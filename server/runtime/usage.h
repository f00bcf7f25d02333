/* What this process is using. Without /proc, everything reads as 0. */
#ifndef MKPD_USAGE_H
#define MKPD_USAGE_H

#include <stddef.h>

struct memory_use {
    size_t mapped, resident; /* bytes */
};

struct memory_use memory_in_use(void);
size_t descriptors_in_use(void);

#endif
