/* Pseudo-costs: how far branching on each item has lowered bounds so far. */
#ifndef MKP_HISTORY_H
#define MKP_HISTORY_H

#include "master/master.h"

enum { NO_ITEM = -1 };

struct mean {
    float sum, count;
};

/* Index 0 is for fewer copies, and 1 for more. */
struct history {
    struct mean (*items)[2];
    struct mean overall[2];
};

bool history_open(struct budget *budget, const struct problem *problem, struct history *history);

/* The bound fell that much when the item's usage had to move that far. */
void history_record(struct history *history, int32_t item, bool more, double distance, double fall);

/* The most promising item that the mix uses fractionally, or NO_ITEM. */
int32_t history_choose(const struct history *history, const struct master *master);

#endif
