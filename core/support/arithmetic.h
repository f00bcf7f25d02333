/* The integer types in which every bound is evaluated. */
#ifndef MKP_ARITHMETIC_H
#define MKP_ARITHMETIC_H

#include <stdint.h>

#include "support/invariant.h"

/* Holds any product of two 64-bit numbers. */
__extension__ typedef __int128 wide;

/* A profit in fixed point: FINE_UNIT is one step of the profits' grid. */
typedef wide fine;
#define FINE_UNIT INT64_C(1000000000000000)
enum { FINE_DIGITS = 15 };

static inline int64_t min64(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t max64(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int32_t min32(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t max32(int32_t a, int32_t b) { return a > b ? a : b; }

/* No bit of NULL is set. */
static inline bool bit_is_set(const uint64_t *bits, int32_t at) {
    return bits && bits[at / 64] >> at % 64 & 1;
}

static inline int64_t gcd64(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static inline fine fine_of(int64_t profit) { return (fine)profit * FINE_UNIT; }

/* Never wraps: a value beyond 63 bits gives INT64_MAX, which is above every profit. */
static inline int64_t fine_floor(fine value) {
    if (value >= fine_of(INT64_MAX)) return INT64_MAX;
    return (int64_t)(value / FINE_UNIT) - (value < 0 && value % FINE_UNIT != 0);
}

/* numerator / denominator, rounded down or up. Neither is negative; the quotient is below 2^64. */
static inline fine fine_below(wide numerator, int64_t denominator) {
    INVARIANT(numerator >= 0 && denominator > 0);
    return numerator / denominator * FINE_UNIT + numerator % denominator * FINE_UNIT / denominator;
}

static inline fine fine_above(wide numerator, int64_t denominator) {
    return fine_below(numerator, denominator) +
           (numerator % denominator * FINE_UNIT % denominator != 0);
}

/* Reduced profit fixing: how many of the open copies can go against their reduced profit before
 * they use up the slack. */
static inline int32_t copies_affordable(wide slack, wide reduced_profit, int32_t open) {
    wide loss = reduced_profit < 0 ? -reduced_profit : reduced_profit;
    if (loss > slack) return 0;
    return open <= 1 || loss == 0 || slack / loss >= open ? open : (int32_t)(slack / loss);
}

#endif
