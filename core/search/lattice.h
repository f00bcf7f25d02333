/* The whole combinations of some integer vectors, kept in Hermite's normal form, and the classes of
 * all vectors modulo them. */
#ifndef MKP_LATTICE_H
#define MKP_LATTICE_H

#include "support/budget.h"

struct lattice {
    int32_t size;
    int64_t *basis;  /* row i is 0 before place i; there it is positive, unless all of it is 0 */
    bool overflowed; /* then nothing that it says holds */
};

/* Of the zero vector alone. Allocates from the budget; false when out of memory. */
bool lattice_open(struct budget *budget, int32_t size, struct lattice *lattice);

/* Spoils the vector. */
void lattice_add(struct lattice *lattice, int64_t *vector);

/* Replaces the vector by the one that stands for its class. */
void lattice_reduce(struct lattice *lattice, int64_t *vector);

/* Infinite unless the vectors span the space. */
double lattice_class_count(const struct lattice *lattice);

/* A reduced vector is 0 wherever the basis has a 1 on its diagonal. This is the lattice without
 * those places, which it lists. */
bool lattice_compact(struct budget *budget, struct lattice *lattice, int32_t *places,
                     struct lattice *compact);

#endif
