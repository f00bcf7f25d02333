/* The table's kernels. Working downwards, a vector is read before anything it depends on is
 * written, so one row is enough however light the bundle. */
#include "knapsack/kernel.h"

static void portable_narrow(void *best_row, void *taken_row, int64_t first, int64_t end,
                            int64_t weight, uint64_t value, uint64_t bit) {
    typedef uint32_t lanes __attribute__((vector_size(16), aligned(4), may_alias));
    uint32_t *best = best_row, *taken = taken_row;
    for (int64_t cell = end - 4; cell >= first; cell -= 4) {
        lanes without = *(lanes *)(best + cell);
        lanes with = *(lanes *)(best + cell - weight) + (uint32_t)value;
        lanes better = (lanes)(with > without);
        *(lanes *)(best + cell) = (with & better) | (without & ~better);
        *(lanes *)(taken + cell) |= better & (uint32_t)bit;
    }
}

static void portable_broad(void *best_row, void *taken_row, int64_t first, int64_t end,
                           int64_t weight, uint64_t value, uint64_t bit) {
    typedef uint64_t lanes __attribute__((vector_size(16), aligned(8), may_alias));
    uint64_t *best = best_row, *taken = taken_row;
    for (int64_t cell = end - 2; cell >= first; cell -= 2) {
        lanes without = *(lanes *)(best + cell);
        lanes loss = without - (*(lanes *)(best + cell - weight) + value);
        lanes better = -(loss >> 63U); /* not every processor compares 64-bit lanes */
        *(lanes *)(best + cell) = without - (loss & better);
        *(lanes *)(taken + cell) |= better & bit;
    }
}

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f")))

AVX2 static void avx2_narrow(void *best_row, void *taken_row, int64_t first, int64_t end,
                             int64_t weight, uint64_t value, uint64_t bit) {
    uint32_t *best = best_row, *taken = taken_row;
    __m256i values = _mm256_set1_epi32((int)value), bits = _mm256_set1_epi32((int)bit);
#pragma GCC unroll 4
    for (int64_t cell = end - 8; cell >= first; cell -= 8) {
        __m256i *here = (__m256i *)(best + cell), *marks = (__m256i *)(taken + cell);
        __m256i source = _mm256_loadu_si256((__m256i_u *)(best + cell - weight));
        __m256i larger = _mm256_max_epu32(_mm256_add_epi32(source, values), *here);
        __m256i same = _mm256_cmpeq_epi32(larger, *here);
        *here = larger;
        *marks = _mm256_or_si256(*marks, _mm256_andnot_si256(same, bits));
    }
}

AVX2 static void avx2_broad(void *best_row, void *taken_row, int64_t first, int64_t end,
                            int64_t weight, uint64_t value, uint64_t bit) {
    uint64_t *best = best_row, *taken = taken_row;
    __m256i values = _mm256_set1_epi64x((int64_t)value), bits = _mm256_set1_epi64x((int64_t)bit);
#pragma GCC unroll 4
    for (int64_t cell = end - 4; cell >= first; cell -= 4) {
        __m256i *here = (__m256i *)(best + cell), *marks = (__m256i *)(taken + cell);
        __m256i source = _mm256_loadu_si256((__m256i_u *)(best + cell - weight));
        __m256i with = _mm256_add_epi64(source, values);
        __m256i better = _mm256_cmpgt_epi64(with, *here);
        *here = _mm256_blendv_epi8(*here, with, better);
        *marks = _mm256_or_si256(*marks, _mm256_and_si256(better, bits));
    }
}

AVX512 static void avx512_narrow(void *best_row, void *taken_row, int64_t first, int64_t end,
                                 int64_t weight, uint64_t value, uint64_t bit) {
    uint32_t *best = best_row, *taken = taken_row;
    __m512i values = _mm512_set1_epi32((int)value), bits = _mm512_set1_epi32((int)bit);
#pragma GCC unroll 4
    for (int64_t cell = end - 16; cell >= first; cell -= 16) {
        __m512i *here = (__m512i *)(best + cell), *marks = (__m512i *)(taken + cell);
        __m512i with = _mm512_add_epi32(_mm512_loadu_si512(best + cell - weight), values);
        __mmask16 better = _mm512_cmpgt_epu32_mask(with, *here);
        *here = _mm512_max_epu32(with, *here);
        *marks = _mm512_mask_or_epi32(*marks, better, *marks, bits);
    }
}

AVX512 static void avx512_broad(void *best_row, void *taken_row, int64_t first, int64_t end,
                                int64_t weight, uint64_t value, uint64_t bit) {
    uint64_t *best = best_row, *taken = taken_row;
    __m512i values = _mm512_set1_epi64((int64_t)value), bits = _mm512_set1_epi64((int64_t)bit);
#pragma GCC unroll 4
    for (int64_t cell = end - 8; cell >= first; cell -= 8) {
        __m512i *here = (__m512i *)(best + cell), *marks = (__m512i *)(taken + cell);
        __m512i with = _mm512_add_epi64(_mm512_loadu_si512(best + cell - weight), values);
        __mmask8 better = _mm512_cmpgt_epu64_mask(with, *here);
        *here = _mm512_max_epu64(with, *here);
        *marks = _mm512_mask_or_epi64(*marks, better, *marks, bits);
    }
}
#endif

int kernels_available(struct kernel kernels[KERNEL_KINDS]) {
    int count = 0;
    kernels[count++] = (struct kernel){"portable", portable_narrow, portable_broad};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        kernels[count++] = (struct kernel){"avx2", avx2_narrow, avx2_broad};
    if (__builtin_cpu_supports("avx512f"))
        kernels[count++] = (struct kernel){"avx512", avx512_narrow, avx512_broad};
#endif
    return count;
}
