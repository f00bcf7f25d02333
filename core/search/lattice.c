#include "search/lattice.h"

#include "support/arithmetic.h"

#include <math.h>

#define MOST_ENTRY (INT64_C(1) << 60)

bool lattice_open(struct budget *budget, int32_t size, struct lattice *lattice) {
    *lattice = (struct lattice){size, BUDGET_NEW(budget, int64_t, (int64_t)size * size), false};
    return lattice->basis;
}

static int64_t *row_of(const struct lattice *lattice, int32_t place) {
    return lattice->basis + (int64_t)place * lattice->size;
}

/* Subtracts that row of the basis until the vector's entry there is the remainder. */
static void reduce_at(struct lattice *lattice, int32_t place, int64_t *vector) {
    const int64_t *row = row_of(lattice, place);
    if (row[place] == 0 || (vector[place] >= 0 && vector[place] < row[place])) return;
    int64_t times = vector[place] / row[place] - (vector[place] % row[place] < 0);
    for (int32_t at = place; at < lattice->size; at++) {
        wide entry = vector[at] - (wide)times * row[at];
        lattice->overflowed |= entry > MOST_ENTRY || entry < -MOST_ENTRY;
        vector[at] = lattice->overflowed ? 0 : (int64_t)entry;
    }
}

static void reduce_from(struct lattice *lattice, int32_t first, int64_t *vector) {
    for (int32_t place = first; place < lattice->size; place++) reduce_at(lattice, place, vector);
}

void lattice_reduce(struct lattice *lattice, int64_t *vector) { reduce_from(lattice, 0, vector); }

/* Euclid's algorithm, on the vector and each row in turn. */
void lattice_add(struct lattice *lattice, int64_t *vector) {
    for (int32_t place = 0; place < lattice->size; place++) {
        int64_t *row = row_of(lattice, place);
        for (reduce_at(lattice, place, vector); vector[place] != 0;
             reduce_at(lattice, place, vector)) {
            int64_t sign = vector[place] < 0 ? -1 : 1;
            for (int32_t at = place; at < lattice->size; at++) {
                int64_t entry = row[at];
                row[at] = sign * vector[at];
                vector[at] = entry;
            }
        }
    }
    for (int32_t place = lattice->size - 1; place >= 0; place--)
        reduce_from(lattice, place + 1, row_of(lattice, place));
}

bool lattice_compact(struct budget *budget, struct lattice *lattice, int32_t *places,
                     struct lattice *compact) {
    int32_t size = 0;
    for (int32_t place = 0; place < lattice->size; place++)
        if (row_of(lattice, place)[place] != 1) places[size++] = place;
    if (!lattice_open(budget, size, compact)) return false;
    for (int32_t row = 0; row < size; row++)
        for (int32_t at = row; at < size; at++)
            row_of(compact, row)[at] = row_of(lattice, places[row])[places[at]];
    return !lattice->overflowed;
}

double lattice_class_count(const struct lattice *lattice) {
    double count = 1;
    for (int32_t place = 0; place < lattice->size; place++)
        count *= row_of(lattice, place)[place] ? (double)row_of(lattice, place)[place] : INFINITY;
    return count;
}
