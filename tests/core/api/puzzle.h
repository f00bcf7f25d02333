/* Instances that a test can look into, and seeded ones of ordinary and odd kinds. */
#ifndef MKP_TESTS_PUZZLE_H
#define MKP_TESTS_PUZZLE_H

#include "mkp.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

enum { MOST_ITEMS = 300, MOST_KNAPSACKS = 40 };

struct puzzle {
    int item_count, knapsack_count;
    struct puzzle_item {
        mkp_number profit, weight;
        int copies;
    } items[MOST_ITEMS];
    struct puzzle_knapsack {
        mkp_number capacity;
        int copies;
    } knapsacks[MOST_KNAPSACKS];
};

enum puzzle_kind {
    PUZZLE_UNCORRELATED,
    PUZZLE_CORRELATED,
    PUZZLE_SUBSET_SUM,
    PUZZLE_SIMILAR,
    PUZZLE_COPIES,
    PUZZLE_DEGENERATE, /* zeros, negative profits, and possibly nothing at all */
    PUZZLE_DECIMAL,
    PUZZLE_MULTIPLES,
    PUZZLE_HUGE,
    PUZZLE_MIXED_MAGNITUDES,
    PUZZLE_GRIDLESS,
    PUZZLE_KINDS
};

/* Uniform in low..high. */
int64_t draw(uint64_t *seed, int64_t low, int64_t high);

/* With that many items and knapsacks, copies counted. */
struct puzzle puzzle_draw(uint64_t *seed, enum puzzle_kind kind, int pieces, int bins);

/* One of each kind in turn, small enough for exhaustive search. */
struct puzzle puzzle_small(uint64_t *seed, int round);

/* From lists such as "10 2.5 3e-20". */
struct puzzle puzzle_of(const char *profits, const char *weights, const char *capacities);
mkp_number number_of(const char *text);

mkp_instance *puzzle_instance(const struct puzzle *puzzle);

/* Fails the test unless the condition holds, printing the puzzle as a request body. */
#define EXPECT(puzzle, condition) puzzle_expect(puzzle, condition, #condition, __FILE__, __LINE__)
void puzzle_expect(const struct puzzle *puzzle, bool holds, const char *condition, const char *file,
                   int line);

#endif
