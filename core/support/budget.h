/* What one library call may spend: time, memory, and the caller's patience.
 *
 * The budget owns all working memory, like a stack: take a mark, allocate, release to the mark.
 * A failed allocation stops the budget, and a stopped budget stays stopped. Effort is shared out by
 * counting work, never by the clock, so that a run which hits no limit is repeatable.
 */
#ifndef MKP_BUDGET_H
#define MKP_BUDGET_H

#include "mkp.h"
#include "support/invariant.h"
#include "support/statistics.h"
#include "support/tuning.h"

struct budget_block;
typedef uint64_t budget_mark;

struct budget {
    double started, deadline;
    size_t memory_limit, memory_used;
    bool (*cancelled)(void *context);
    void *cancel_context;
    void (*heartbeat)(void *context); /* optional; called at each stop point */
    void *heartbeat_context;
    mkp_stop_reason stop_reason; /* MKP_STOP_COMPLETED while running */
    int64_t work;                /* total of budget_spend, very roughly in nanoseconds */
    int64_t next_poll;
    bool cramped; /* a technique stepped aside for want of memory */
    int cramped_rounds;
    struct budget_block *newest;
    budget_mark block_serial;
    struct statistics statistics;
};

void budget_start(struct budget *budget, double seconds, size_t memory_limit);
double budget_elapsed(const struct budget *budget);

/* Keeps the first reason given. */
void budget_stop(struct budget *budget, mkp_stop_reason reason);

static inline bool budget_stopped(const struct budget *budget) {
    return budget->stop_reason != MKP_STOP_COMPLETED;
}

/* A stop point: looks at the clock and the cancel callback. True means wind up. */
bool budget_poll(struct budget *budget);

/* Counts work, and polls when enough has built up. True means wind up. */
static inline bool budget_spend(struct budget *budget, int64_t work) {
    budget->work += work;
    return budget->work >= budget->next_poll ? budget_poll(budget) : budget_stopped(budget);
}

/* Time and findings go to this technique, until budget_leave is given what this returns. */
static inline enum technique budget_enter(struct budget *budget, enum technique technique) {
    return technique_enter(&budget->statistics, technique);
}

static inline void budget_leave(struct budget *budget, enum technique outer) {
    technique_leave(&budget->statistics, outer);
}

#define COUNT(budget, counter, more) ((budget)->statistics.count.counter += (more))

/* Zeroed, or left as it comes. NULL only on failure, even for a count of 0. */
void *budget_alloc(struct budget *budget, int64_t count, size_t size);
void *budget_alloc_raw(struct budget *budget, int64_t count, size_t size);
#define BUDGET_NEW(budget, type, count) ((type *)budget_alloc(budget, count, sizeof(type)))
#define BUDGET_RAW(budget, type, count) ((type *)budget_alloc_raw(budget, count, sizeof(type)))

/* Resizes a block, which keeps its place in the stack. NULL on failure, with the block intact. */
void *budget_resize(struct budget *budget, void *block, int64_t count, size_t size);

/* Bytes that can still be allocated: lets a technique step aside without stopping the run. */
static inline size_t budget_room(const struct budget *budget) {
    return budget->memory_limit - budget->memory_used;
}

/* Ends a round of work that left something to do. If memory has cramped several in a row, more work
 * will not help, and the budget stops. */
void budget_end_round(struct budget *budget);

static inline budget_mark budget_take_mark(const struct budget *budget) {
    return budget->block_serial;
}

/* Frees every block allocated since the mark; mark 0 frees them all. */
void budget_release(struct budget *budget, budget_mark mark);

#endif
