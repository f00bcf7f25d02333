/* Seeded random numbers for generated instances. Only integers are used, so a seed gives the same
 * numbers on every machine, whatever its libm. */
#ifndef MKPD_DRAW_H
#define MKPD_DRAW_H

#include <stdint.h>

/* A seed has a stream for each purpose, so that drawing more from one leaves the others alone. */
enum draw_purpose { DRAW_WEIGHTS, DRAW_PROFITS, DRAW_CAPACITIES, DRAW_QUANTITIES };

struct stream {
    uint64_t state;
};

struct stream draw_open(int64_t seed, enum draw_purpose purpose);

/* Both ends are included. */
int64_t draw_uniform(struct stream *stream, int64_t least, int64_t most);
int64_t draw_triangular(struct stream *stream, int64_t least, int64_t mode, int64_t most);

/* At least 1. The logarithm's standard deviation is `deviation` hundredths, at most 150, and its
 * tails end at six times that. */
int64_t draw_log_normal(struct stream *stream, int64_t median, int deviation);

/* number * numerator / denominator, rounded towards zero, with no overflow on the way. */
int64_t scaled(int64_t number, int64_t numerator, int64_t denominator);

#endif
