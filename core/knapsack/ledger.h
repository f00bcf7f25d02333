/* Writes the answers one after another, adding up the pieces of each item into one pick. */
#ifndef MKP_KNAPSACK_LEDGER_H
#define MKP_KNAPSACK_LEDGER_H

#include "knapsack/pieces.h"

struct ledger {
    struct budget *budget;
    struct knapsack_answer *answers;
    int32_t answer_count; /* written so far */
    int32_t item_count;
    struct pick *picks; /* of all the answers, end to end */
    int64_t pick_count, pick_room;
    int32_t *place; /* for each item, where in the current answer its pick may be */
    budget_mark scratch;
};

/* Whatever is allocated after this is released by ledger_close. False when out of memory. */
bool ledger_open(struct ledger *ledger, struct budget *budget, int32_t item_count,
                 struct knapsack_answer *answers, int32_t answer_count);

/* The next answer: the `base` pieces plus the draft's picks, whose copies may be negative. */
bool ledger_write(struct ledger *ledger, struct pieces base, const struct knapsack_answer *draft);

/* The next answer is the same as the last. */
bool ledger_repeat(struct ledger *ledger);

void ledger_close(struct ledger *ledger);

#endif
