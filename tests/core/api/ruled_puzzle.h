/* Tiny seeded instances with rules, which a test can look into. */
#ifndef MKP_TESTS_RULED_PUZZLE_H
#define MKP_TESTS_RULED_PUZZLE_H

#include "oracle.h"

enum { RULED_ITEMS = 12, RULED_KNAPSACKS = 4, RESOURCES = 3, CLASSES = 4, NONE = -1 };

/* Every amount counts steps of 10^STEP. */
enum { STEP = -20 };
#define ONE ((exact)10000000000 * 10000000000)

struct ruled_puzzle {
    uint64_t seed; /* that it was drawn from */
    int item_count, knapsack_count;
    struct ruled_item {
        exact profit[RULED_KNAPSACKS], weight[RULED_KNAPSACKS], uses[RESOURCES];
        int copies, class_number; /* or NONE */
        bool required;
        unsigned barred, needs; /* sets of knapsacks, and of items */
    } items[RULED_ITEMS];
    struct ruled_knapsack {
        exact capacity, cost, limits[RESOURCES]; /* or NONE */
        int copies, max_items, max_classes;      /* or NONE: unlimited */
    } knapsacks[RULED_KNAPSACKS];
};

/* What a puzzle may have: the rules, and then kinds of numbers. */
enum trait {
    WITH_REQUIRED = 1 << 0,
    WITH_REQUIRES = 1 << 1,
    WITH_ALLOWED = 1 << 2,
    WITH_PROFIT_BY_KNAPSACK = 1 << 3,
    WITH_WEIGHT_BY_KNAPSACK = 1 << 4,
    WITH_LIMITS = 1 << 5,
    WITH_MAX_ITEMS = 1 << 6,
    WITH_MAX_CLASSES = 1 << 7,
    WITH_COST = 1 << 8,
    WITH_UNLIMITED = 1 << 9,
    WITH_PACK_ALL = 1 << 10,

    WITH_COPIES = 1 << 11,
    WITH_DECIMALS = 1 << 12,
    WITH_ODDITIES = 1 << 13, /* zeros, negative profits and quantities of 0 */
    WITH_TWINS = 1 << 14,    /* entries of equal numbers, which only their rules tell apart */
    WITH_LONG_NUMBERS = 1 << 15
};

enum { RULE_KINDS = 11 };

/* Each rule with a chance of 1 in 3. */
unsigned draw_rules(uint64_t *seed);

/* Any kinds of numbers that fit a grid. */
unsigned draw_number_kinds(uint64_t *seed);

/* With at most that many items, copies counted. */
struct ruled_puzzle ruled_draw(uint64_t *seed, unsigned traits, int pieces);

mkp_instance *ruled_instance(const struct ruled_puzzle *puzzle);

/* An unlimited knapsack has one for each copy of an item. */
int ruled_copies(const struct ruled_puzzle *puzzle, int knapsack);

mkp_number number_from(exact steps);

static inline bool has_member(unsigned set, int member) { return set >> member & 1; }

/* Fails the test unless the condition holds, printing the seed, and the puzzle as a request. */
#define EXPECT_RULED(puzzle, condition)                                                            \
    ruled_expect(puzzle, condition, #condition, __FILE__, __LINE__)
void ruled_expect(const struct ruled_puzzle *puzzle, bool holds, const char *condition,
                  const char *file, int line);

#endif
