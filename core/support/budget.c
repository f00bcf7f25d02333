#include "support/budget.h"

#include "support/clock.h"

#include <stdlib.h>
#include <string.h>

enum { WORK_BETWEEN_POLLS = 20000, MOST_CRAMPED_ROUNDS = 3 };

/* The header in front of each allocation. Its size keeps malloc's alignment. */
struct budget_block {
    struct budget_block *older, *newer;
    budget_mark serial;
    size_t bytes;
};

void budget_start(struct budget *budget, double seconds, size_t memory_limit) {
    double started = clock_seconds();
    *budget = (struct budget){.started = started,
                              .deadline = started + seconds,
                              .memory_limit = memory_limit,
                              .statistics.since = started};
}

double budget_elapsed(const struct budget *budget) { return clock_seconds() - budget->started; }

void budget_stop(struct budget *budget, mkp_stop_reason reason) {
    if (!budget_stopped(budget)) budget->stop_reason = reason;
}

void budget_end_round(struct budget *budget) {
    budget->cramped_rounds = budget->cramped ? budget->cramped_rounds + 1 : 0;
    budget->cramped = false;
    if (budget->cramped_rounds == MOST_CRAMPED_ROUNDS) budget_stop(budget, MKP_STOP_MEMORY_LIMIT);
}

bool budget_poll(struct budget *budget) {
    budget->next_poll = budget->work + WORK_BETWEEN_POLLS;
    if (budget_stopped(budget)) return true;
    if (budget->cancelled && budget->cancelled(budget->cancel_context))
        budget_stop(budget, MKP_STOP_CANCELLED);
    else if (clock_seconds() >= budget->deadline)
        budget_stop(budget, MKP_STOP_TIME_LIMIT);
    else if (budget->heartbeat)
        budget->heartbeat(budget->heartbeat_context);
    return budget_stopped(budget);
}

/* Moves `block` (or nothing) to memory of the new size. The caller mends the links. */
static struct budget_block *reallocate(struct budget *budget, struct budget_block *block,
                                       int64_t count, size_t size) {
    bool fresh = !block;
    size_t held = fresh ? 0 : block->bytes, bytes = 0;
    struct budget_block *moved = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) &&
        !__builtin_add_overflow(bytes, sizeof *block, &bytes) &&
        bytes <= budget_room(budget) + held)
        moved = realloc(block, bytes);
    if (!moved) {
        budget_stop(budget, MKP_STOP_MEMORY_LIMIT);
        return NULL;
    }
    if (fresh) *moved = (struct budget_block){budget->newest, .serial = ++budget->block_serial};
    moved->bytes = bytes;
    budget->memory_used += bytes - held;
    return moved;
}

static void *link_block(struct budget *budget, struct budget_block *block) {
    if (block->older) block->older->newer = block;
    *(block->newer ? &block->newer->older : &budget->newest) = block;
    return block + 1;
}

void *budget_alloc_raw(struct budget *budget, int64_t count, size_t size) {
    struct budget_block *block = reallocate(budget, NULL, count, size);
    return block ? link_block(budget, block) : NULL;
}

void *budget_alloc(struct budget *budget, int64_t count, size_t size) {
    void *memory = budget_alloc_raw(budget, count, size);
    return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

void *budget_resize(struct budget *budget, void *block, int64_t count, size_t size) {
    struct budget_block *moved = reallocate(budget, (struct budget_block *)block - 1, count, size);
    return moved ? link_block(budget, moved) : NULL;
}

void budget_release(struct budget *budget, budget_mark mark) {
    INVARIANT(mark <= budget->block_serial);
    while (budget->newest && budget->newest->serial > mark) {
        struct budget_block *block = budget->newest;
        budget->newest = block->older;
        budget->memory_used -= block->bytes;
        free(block);
    }
    if (budget->newest) budget->newest->newer = NULL;
    INVARIANT(budget->newest || budget->memory_used == 0);
}
