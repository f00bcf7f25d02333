/* The instance as the algorithms see it: integers, with equal items and equal knapsacks merged.
 *
 * Merging changes none of the five bounds. Every item here has a positive profit and weight, though
 * it may fit no knapsack; a capacity may be 0. Each number is at most 2^53, each total at most 2^62.
 */
#ifndef MKP_PROBLEM_H
#define MKP_PROBLEM_H

#include "model/arithmetic.h"
#include "model/budget.h"

struct problem {
    /* Kinds of item, by falling profit / weight; equal ratios by falling weight. */
    int32_t item_count;
    int64_t *profit, *weight;
    int32_t *copies; /* at least 1 */

    /* Sizes of knapsack, by rising capacity. */
    int32_t size_count;
    int64_t *capacity;
    int32_t *knapsacks; /* how many have that size; at least 1 */

    /* Single copies of items ("pieces") and single knapsacks ("bins") are numbered in those orders.
     * Both arrays have one more entry, which holds the count. */
    int32_t *first_piece, *first_bin;
    int32_t piece_count, bin_count;

    int64_t total_profit, total_capacity;

    /* Multipliers are integers in units of 1 / price_scale of a profit step. This is the largest
     * power of ten (at least 1) that keeps each scaled profit below 10^15, so that it survives
     * being printed and read back, and their total at most 2^60. */
    int64_t price_scale;
};

/* In a packing, which gives each piece its bin: the piece is left out. */
enum { UNPACKED = -1 };

#endif
