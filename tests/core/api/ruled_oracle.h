/* The rules, the optimum and the certificate's formula, from their definitions, by trying every set
 * of items. Nothing here comes from the library. */
#ifndef MKP_TESTS_RULED_ORACLE_H
#define MKP_TESTS_RULED_ORACLE_H

#include "ruled_puzzle.h"

/* The optimum where no packing exists: below every other. */
#define IMPOSSIBLE (-((exact)1 << 120))

/* What one copy of a knapsack holds. */
struct contents {
    exact profit, weight, uses[RESOURCES];
    int item_count;
    unsigned classes; /* a set */
    bool barred;      /* one of the items is not allowed there */
};

void contents_add(const struct ruled_puzzle *puzzle, int knapsack, int item,
                  struct contents *contents);
bool contents_fit(const struct ruled_puzzle *puzzle, int knapsack, const struct contents *contents);

/* Whether so many copies of each item obey `required` and `requires`. */
bool copies_obey(const struct ruled_puzzle *puzzle, const int *packed);

/* The most profit less cost. */
exact ruled_optimum(const struct ruled_puzzle *puzzle);

exact ruled_formula(const struct ruled_puzzle *puzzle, const exact *multipliers);

/* With profits and costs of 0, as a proof of infeasibility has them. */
struct ruled_puzzle without_values(const struct ruled_puzzle *puzzle);

#endif
