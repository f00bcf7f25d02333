/* Seeded random numbers; see draw.h. */
#include "cli/draw.h"

__extension__ typedef __int128 wide;

static const int64_t ONE = INT64_C(1) << 32; /* in fixed point */

/* SplitMix64 (Steele, Lea and Flood). */
static uint64_t next_random(struct stream *stream) {
    uint64_t mixed = stream->state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

struct stream draw_open(int64_t seed, enum draw_purpose purpose) {
    struct stream stream = {(uint64_t)seed};
    stream.state = next_random(&stream) + purpose;
    return (struct stream){next_random(&stream)};
}

int64_t scaled(int64_t number, int64_t numerator, int64_t denominator) {
    return (int64_t)((wide)number * numerator / denominator);
}

int64_t draw_uniform(struct stream *stream, int64_t least, int64_t most) {
    return least + (int64_t)((wide)next_random(stream) * (most - least + 1) >> 64);
}

/* A mean of the smaller and the larger of two uniform numbers (Stein and Keblis). */
int64_t draw_triangular(struct stream *stream, int64_t least, int64_t mode, int64_t most) {
    int64_t first = draw_uniform(stream, 0, ONE);
    int64_t second = draw_uniform(stream, 0, ONE);
    return least + scaled(mode - least, first > second ? first : second, ONE) +
           scaled(most - mode, first > second ? second : first, ONE);
}

/* Taylor's series, in fixed point. */
static int64_t exponential(int64_t power) {
    int64_t size = power < 0 ? -power : power;
    int64_t sum = 0;
    for (int64_t term = ONE, degree = 1; term > 0; term = scaled(term, size, ONE * degree++))
        sum += term;
    return power < 0 ? scaled(ONE, ONE, sum) : sum;
}

/* Twelve uniform numbers add up to a nearly normal one, of variance 1. */
int64_t draw_log_normal(struct stream *stream, int64_t median, int deviation) {
    int64_t normal = -6 * ONE;
    for (int i = 0; i < 12; i++) normal += draw_uniform(stream, 0, ONE);
    int64_t number = scaled(median, exponential(scaled(normal, deviation, 100)), ONE);
    return number > 0 ? number : 1;
}
