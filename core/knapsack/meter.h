/* A share of the budget: work and memory that can run out without stopping the run. */
#ifndef MKP_KNAPSACK_METER_H
#define MKP_KNAPSACK_METER_H

#include "support/budget.h"

struct meter {
    struct budget *budget;
    int64_t work_end; /* the budget's work at which the share is used up */
};

/* Counts work. True means wind up. */
static inline bool meter_spend(struct meter meter, int64_t work) {
    return budget_spend(meter.budget, work) || meter.budget->work >= meter.work_end;
}

static inline int64_t meter_left(struct meter meter) {
    return budget_stopped(meter.budget) ? 0 : meter.work_end - meter.budget->work;
}

/* Leaves a margin for the blocks' headers and for writing the answer. */
static inline bool meter_has_room(struct meter meter, int64_t count, size_t size) {
    size_t room = budget_room(meter.budget), margin = 1024 + room / 16, bytes = 0;
    bool fits =
        room >= margin && !__builtin_mul_overflow(count, size, &bytes) && bytes <= room - margin;
    meter.budget->cramped |= !fits;
    return fits;
}

#endif
