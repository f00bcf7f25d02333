/* How the formula for rules reads decimals as integers. */
#ifndef MKP_CHECK_GRID_H
#define MKP_CHECK_GRID_H

#include "instance/entry_rules.h"

struct grid {
    const mkp_instance *instance;
    const mkp_number *multipliers;
    bool valueless;             /* profits and costs count as 0 */
    enum rounding gains, costs; /* for what raises the formula, and for what lowers it */
    int value_exponent;
    bool rounded; /* some number has lost a digit */
};

/* The finest on which no term of the formula reaches 10^29 steps, nor their sum 10^37. */
void grid_choose(struct grid *grid);

/* The number, of any sign, in steps of 10^exponent; no more in size than a little over 10^37. */
wide signed_steps(mkp_number number, int exponent, enum rounding rounding);

/* The same, noting whether it was rounded. */
wide noted_steps(struct grid *grid, mkp_number number, int exponent, enum rounding rounding);

wide grid_multiplier(struct grid *grid, int32_t item, enum rounding rounding);
wide grid_cost(struct grid *grid, int32_t knapsack);

/* Profit less multiplier. */
wide grid_margin(struct grid *grid, int32_t item, mkp_number profit);

/* The number is below 10^this in size. */
int order_of(mkp_number number);

/* The lowest exponent of a profit or a cost: every packing earns whole steps of it. */
int objective_exponent(const mkp_instance *instance);

#endif
