/* The inner loop of the table, for each instruction set. All kernels give identical results. */
#ifndef MKP_KNAPSACK_KERNEL_H
#define MKP_KNAPSACK_KERNEL_H

#include <stdint.h>

enum {
    KERNEL_ALIGNMENT = 64, /* of both rows, in bytes */
    KERNEL_BLOCK = 16,     /* `first` and `end` are multiples of this many cells */
    KERNEL_KINDS = 3
};

/* For each cell from end - 1 down to first >= weight > 0: if best[cell - weight] + value is more
 * than best[cell], stores it there and sets `bit` in taken[cell]. Cells are unsigned, of 32 bits
 * (narrow), where sums wrap, or of 64 (broad), where they must stay below 2^63. */
typedef void kernel_pass(void *best, void *taken, int64_t first, int64_t end, int64_t weight,
                         uint64_t value, uint64_t bit);

struct kernel {
    const char *name;
    kernel_pass *narrow, *broad;
};

/* Lists the kernels this processor can run, the portable one first and the fastest last. */
int kernels_available(struct kernel kernels[KERNEL_KINDS]);

#endif
