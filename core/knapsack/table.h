/* The dynamic program indexed by weight: one table answers every capacity up to its own, exactly.
 * It takes time and one bit of memory for each bundle and cell. */
#ifndef MKP_KNAPSACK_TABLE_H
#define MKP_KNAPSACK_TABLE_H

#include "knapsack/bundles.h"
#include "knapsack/meter.h"

enum {
    TABLE_CELLS = 1 << 22
}; /* the most; keeps a pass, and so the time between stop points, short */

struct table {
    bool traceable;         /* or else it holds only values, in two rows */
    struct bundles bundles; /* a copy, heavy ones first, with weights in steps */
    int64_t weight_step;
    int64_t last_cell, row_cells;
    bool narrow;                /* cells of 32 bits rather than 64 */
    void *best;                 /* the value of a set of at most this weight */
    void *taken;                /* rows of bits: whether a bundle improved the cell */
    int64_t scanned, best_cell; /* the best of the cells before `scanned` */
};

/* The work that table_fill would take, or INT64_MAX if the meter does not allow for it. */
int64_t table_cost(struct meter meter, struct bundles bundles, int64_t capacity);

/* For bundles that each fit, at a finite cost. False if stopped. The caller releases the memory. */
bool table_fill(struct budget *budget, struct bundles bundles, int64_t capacity, bool traceable,
                struct table *table);

/* Gives an optimal set, with one pick a bundle in the answer's own array. Capacities must rise. */
void table_trace(struct table *table, int64_t capacity, struct knapsack_answer *answer);

/* The same, for the value alone. */
int64_t table_value(struct table *table, int64_t capacity);

#endif
