/* A packing under rules that is quick to change: it knows the copies in each knapsack, and those
 * that wait outside. It keeps every knapsack's rules, but not `required` or `requires`. */
#ifndef MKP_STOWAGE_H
#define MKP_STOWAGE_H

#include "model/residual.h"

enum { NO_COPY = -1 };

enum duty { DUTY_OPTIONAL, DUTY_OBLIGED, DUTY_BARRED, DUTY_COUNT };

/* Numbers in no order, from a set whose members each know their place in it. */
struct bag {
    int32_t count, *members;
};

struct stowage {
    const struct problem *problem;
    const enum duty *duty; /* of each item */
    const struct residual
        *within; /* optional: bars further copies, and closes or pays for knapsacks */
    struct filling filling;
    int32_t *packing, *item_of; /* for each copy */
    int32_t *first;             /* each knapsack's list of copies */
    int32_t *next, *previous;   /* in those lists */
    struct bag waiting[DUTY_COUNT];
    int32_t *copy_place;
    struct bag used, *empty; /* knapsacks; the empty ones by type */
    int32_t *knapsack_place;
    int64_t
        worth; /* with the offset, and as if the obliged copies that wait had their best profit */
};

/* Takes from the packing, which may be NULL, what fits and is not barred. Allocates from the
 * budget; false when out of memory. */
bool stowage_open(struct budget *budget, const struct problem *problem, const enum duty *duty,
                  const struct residual *within, const int32_t *packing, struct stowage *stowage);

/* The copy waits, and fits. */
void stowage_put(struct stowage *stowage, int32_t copy, int32_t knapsack);
void stowage_remove(struct stowage *stowage, int32_t copy);

static inline bool stowage_is_open(const struct stowage *stowage, int32_t knapsack) {
    return !stowage->within || stowage->within->room[knapsack] > 0;
}

static inline bool stowage_waits(const struct stowage *stowage, int32_t copy) {
    return stowage->packing[copy] == UNPACKED && stowage->copy_place[copy] != NO_COPY;
}

/* The square root of the share that the knapsack has to spare, on average over the resources. Room
 * is of more use in one place, so a sum of these is a measure of harm. */
double stowage_scatter(const struct stowage *stowage, int32_t knapsack);

#endif
