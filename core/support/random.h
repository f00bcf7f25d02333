/* Repeatable pseudo-random numbers, after Steele, Lea and Flood's SplitMix. */
#ifndef MKP_RANDOM_H
#define MKP_RANDOM_H

#include <math.h>
#include <stdint.h>

/* A well-mixed function of the key. */
static inline uint64_t random_hash(uint64_t key) {
    key = (key + 1) * UINT64_C(0x9e3779b97f4a7c15);
    key = (key ^ key >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    key = (key ^ key >> 27) * UINT64_C(0x94d049bb133111eb);
    return key ^ key >> 31;
}

/* In [0, 1), fixed by the key. */
static inline double random_fraction_of(uint64_t key) {
    return (double)(random_hash(key) >> 11) * 0x1p-53;
}

/* A stream is a counter, and may start anywhere. */
static inline double random_fraction(uint64_t *stream) { return random_fraction_of(++*stream); }

static inline int32_t random_below(uint64_t *stream, int32_t count) {
    return (int32_t)((random_hash(++*stream) >> 32) * (uint64_t)count >> 32);
}

/* Gumbel noise: of several scores, the highest after adding it is drawn with odds exp(score). */
static inline float random_gumbel(uint64_t *stream) {
    return -logf(-logf((float)random_fraction(stream) * 0.999999F + 1e-9F));
}

#endif
