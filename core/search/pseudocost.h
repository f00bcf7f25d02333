/* Pseudo-costs: how far branching on each item has lowered bounds so far. */
#ifndef MKP_PSEUDOCOST_H
#define MKP_PSEUDOCOST_H

#include "master/master.h"

struct mean {
    float sum, count;
};

/* Index 0 is for fewer copies, and 1 for more. */
struct pseudocosts {
    struct mean (*items)[2];
    struct mean overall[2];
};

bool pseudocost_open(struct budget *budget, const struct problem *problem,
                     struct pseudocosts *pseudocosts);

/* The bound fell that much when the item's usage had to move that far. */
void pseudocost_record(struct pseudocosts *pseudocosts, int32_t item, bool more, double distance,
                       double fall);

/* How promising the item is, if its usage is that far above a whole number. */
double pseudocost_score(const struct pseudocosts *pseudocosts, const struct problem *problem,
                        int32_t item, double part);

/* The most promising item that the mix uses fractionally, or NO_ITEM. */
int32_t pseudocost_choose(const struct pseudocosts *pseudocosts, const struct master *master);

#endif
