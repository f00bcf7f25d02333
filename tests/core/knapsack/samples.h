/* Seeded knapsacks of the classes in the literature, and what an answer to one must satisfy. */
#ifndef MKP_TESTS_KNAPSACK_SAMPLES_H
#define MKP_TESTS_KNAPSACK_SAMPLES_H

#include "knapsack/knapsack.h"

#define MEBIBYTE ((size_t)1 << 20U)
#define BILLION INT64_C(1000000000)

enum sample_class {
    UNCORRELATED,
    WEAKLY_CORRELATED,
    STRONGLY_CORRELATED,
    INVERSELY_CORRELATED,
    ALMOST_STRONGLY_CORRELATED,
    SUBSET_SUM,
    ALMOST_SUBSET_SUM,
    COMMON_DIVISORS,
    SIMILAR_WEIGHTS,
    MIXED_SIGNS,
    MIXED_MAGNITUDES,
    WEIGHT_PLUS_TEN,
    CLUSTERED, /* after Jooken, Leyman and De Causmaecker */
    SAMPLE_CLASSES
};

struct recipe {
    enum sample_class class;
    int32_t count;
    int64_t range;       /* of the weights */
    int64_t value_scale; /* 0 means 1 */
    int32_t most_copies; /* 0 means exactly one copy each */
};

struct sample {
    struct knapsack_items items;
    int64_t total_weight;
};

/* Uniform in low..high. */
int64_t sample_between(uint64_t *seed, int64_t low, int64_t high);

struct sample sample_new(uint64_t *seed, struct recipe recipe);
void sample_free(struct sample *sample);

/* The optimum: by trying every number of copies of every item, by doing so for each half of the
 * items, and by the textbook table. */
typedef int64_t sample_reference(const struct knapsack_items *items, int64_t capacity);
int64_t sample_enumerate(const struct knapsack_items *items, int64_t capacity);
int64_t sample_meet(const struct knapsack_items *items, int64_t capacity);
int64_t sample_tabulate(const struct knapsack_items *items, int64_t capacity);

/* Whether the picks are distinct, allowed, fit and are worth `value`, which is at most `upper`. */
bool sample_answer_is_sound(const struct knapsack_items *items, int64_t capacity,
                            const struct knapsack_answer *answer);

#endif
