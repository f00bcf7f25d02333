/* The optimum and the five bounds of a small puzzle, from their definitions, by trying every set of
 * items. Nothing here comes from the library. */
#ifndef MKP_TESTS_ORACLE_H
#define MKP_TESTS_ORACLE_H

#include "puzzle.h"

__extension__ typedef __int128 exact;

enum { METHODS = MKP_COMBINED + 1, MOST_PIECES = 16 };

/* The number in steps of 10^exponent, rounded down or up. */
exact steps_below(mkp_number number, int exponent);
exact steps_above(mkp_number number, int exponent);

/* The lowest exponents of the profits, and of the weights and capacities. */
int profit_exponent(const struct puzzle *puzzle);
int size_exponent(const struct puzzle *puzzle);

/* A value lies in [low, high], in steps of 10^exponent. */
struct interval {
    exact low, high;
    int exponent;
};

/* Exact, in steps of the profit exponent. */
exact oracle_optimum(const struct puzzle *puzzle);

/* The two masters are solved in doubles, to 10 digits; the other bounds are right to 15 places
 * below a profit step. The linear and Lagrangian bounds need numbers that fit a grid. */
struct interval oracle_bound(const struct puzzle *puzzle, mkp_method method);

/* The certificate's formula, exact in steps of 10^exponent, which must hold every number. */
exact oracle_formula(const struct puzzle *puzzle, const mkp_number *multipliers, int exponent);

#endif
