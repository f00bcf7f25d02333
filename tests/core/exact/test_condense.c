/* Sums of condensed numbers compare as those of the decimals do. */
#include "api/puzzle.h"
#include "exact/condense.h"

#include <math.h>

enum { MOST_NUMBERS = 8 };

struct sample {
    int count;
    mkp_number value[MOST_NUMBERS];
    int32_t copies[MOST_NUMBERS];
    int64_t below[MOST_NUMBERS], above[MOST_NUMBERS];
    bool exact;
};

static void condense_sample(struct sample *sample, int first_capacity) {
    struct sample scratch = *sample;
    struct condensed condensed = {.below = sample->below, .above = sample->above};
    struct budget budget;
    budget_start(&budget, INFINITY, SIZE_MAX);
    assert_true(condense(&budget, &(struct summands){sample->count, scratch.value, scratch.copies},
                         first_capacity, &condensed));
    assert_int_equal(budget.memory_used, 0);
    sample->exact = condensed.exact;
}

/* The last number is a capacity. */
static void expect_sizes(const char *sizes, const char *steps) {
    struct puzzle puzzle = puzzle_of(steps, sizes, "");
    struct sample sample = {.count = puzzle.item_count};
    for (int i = 0; i < sample.count; i++) {
        sample.value[i] = puzzle.items[i].weight;
        sample.copies[i] = 1;
    }
    condense_sample(&sample, sample.count - 1);
    assert_true(sample.exact);
    for (int i = 0; i < sample.count; i++)
        assert_int_equal(sample.below[i], puzzle.items[i].profit.digits);
}

static void outliers_become_small_integers(void **state) {
    (void)state;
    expect_sizes("1 1 1e-20 2", "2 2 1 4");
    expect_sizes("1 5.551115123125783e-17 5e-324 2", "3 1 1 6");
    expect_sizes("0.25 0.5 9e15", "1 1 3");
}

static mkp_number draw_number(uint64_t *seed, int64_t parts) {
    mkp_number number = {draw(seed, 0, 12), 0};
    int64_t kind = draw(seed, 0, 9);
    if (kind < 5)
        number = (mkp_number){number.digits * 10000000000000000 / parts + draw(seed, 0, 1), -16};
    if (kind == 5) number.exponent = -(int32_t)draw(seed, 0, 20) * 20;
    if (kind == 6) number = (mkp_number){draw(seed, 1, INT64_MAX - 1), -(int32_t)draw(seed, 4, 45)};
    if (kind == 7) number.digits = draw(seed, 1, INT64_C(1) << 53);
    assert_int_equal(decimal_normalize(&number), MKP_OK);
    return number;
}

/* Tries every choice of coefficients from `next` on. */
static void expect_signs_kept(const struct sample *sample, int next, struct decimal_sum sum,
                              int64_t steps) {
    if (next == sample->count) {
        int sign = decimal_sum_compare(&sum, (mkp_number){0, 0});
        int condensed_sign = (steps > 0) - (steps < 0);
        assert_true(sample->exact ? condensed_sign == sign : condensed_sign >= sign);
        return;
    }
    expect_signs_kept(sample, next + 1, sum, steps);
    struct decimal_sum less = sum;
    for (int64_t times = 1; times <= sample->copies[next]; times++) {
        decimal_add(&sum, sample->value[next]);
        decimal_subtract(&less, sample->value[next]);
        expect_signs_kept(sample, next + 1, sum, steps + times * sample->above[next]);
        expect_signs_kept(sample, next + 1, less, steps - times * sample->below[next]);
    }
}

static void every_sum_keeps_its_sign(void **state) {
    (void)state;
    uint64_t seed = 1;
    int exact = 0, rounds = 4000;
    for (int round = 0; round < rounds; round++) {
        struct sample sample = {.count = (int)draw(&seed, 1, 6)};
        int64_t parts = draw(&seed, 1, 9), total = 0;
        for (int i = 0; i < sample.count; i++) {
            sample.value[i] = draw_number(&seed, parts);
            sample.copies[i] = (int32_t)draw(&seed, 1, 2);
        }
        condense_sample(&sample, sample.count);
        for (int i = 0; i < sample.count; i++) {
            assert_in_range(sample.below[i], max64(sample.above[i] - 1, 0), sample.above[i]);
            total += sample.above[i] * sample.copies[i];
        }
        assert_true(total <= INT64_C(1) << 53);
        expect_signs_kept(&sample, 0, (struct decimal_sum){0}, 0);
        exact += sample.exact;
    }
    assert_in_range(exact, rounds / 4, rounds - 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(outliers_become_small_integers),
                                       cmocka_unit_test(every_sum_keeps_its_sign)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
