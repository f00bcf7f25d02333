/* Writes the answers one after another, adding up the bundles of each item into one pick. */
#ifndef MKP_KNAPSACK_ANSWERS_H
#define MKP_KNAPSACK_ANSWERS_H

#include "knapsack/bundles.h"

struct answer_list {
    struct budget *budget;
    struct knapsack_answer *answers;
    int32_t answer_count; /* written so far */
    int32_t item_count;
    struct pick *picks; /* of all the answers, end to end */
    int64_t pick_count, pick_room;
    int32_t *place; /* for each item, where in the current answer its pick may be */
    budget_mark scratch;
};

/* Whatever is allocated after this is released by answers_close. False when out of memory. */
bool answers_open(struct answer_list *list, struct budget *budget, int32_t item_count,
                  struct knapsack_answer *answers, int32_t answer_count);

/* The next answer: the `base` bundles plus the draft's picks, whose copies may be negative. */
bool answers_write(struct answer_list *list, struct bundles base,
                   const struct knapsack_answer *draft);

/* The next answer is the same as the last. */
bool answers_repeat(struct answer_list *list);

void answers_close(struct answer_list *list);

#endif
