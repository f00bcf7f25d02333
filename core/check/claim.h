/* What a report says, as handed over. Its numbers are normal; nothing else has been checked. */
#ifndef MKP_CLAIM_H
#define MKP_CLAIM_H

#include "mkp.h"

struct figure {
    bool given;
    mkp_number number;
};

struct item_list {
    uint32_t *items; /* NULL if never given */
    size_t count;
};

struct claimed_load {
    size_t knapsack;
    struct item_list list;
    struct figure weight, profit, class_count;
    mkp_amount *uses;
    size_t use_count;
};

struct mkp_claim {
    struct claimed_load *loads;
    size_t load_count, loads_allocated;
    struct item_list unpacked;
    struct figure cost, knapsacks_used;

    mkp_outcome outcome;
    struct figure lower_bound, upper_bound;
    bool optimal;

    mkp_number *multipliers; /* NULL without a certificate */
    size_t multiplier_count;
    mkp_number certificate_value;
};

#endif
