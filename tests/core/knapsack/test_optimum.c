/* Unhindered, the knapsack solver finds and proves the optimum. */
#include "samples.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { MOST_CAPACITIES = 40 };

/* Without a reference, the answers only have to be sound and closed. */
static void expect_optima(const struct knapsack_items *items, const int64_t *capacities,
                          int32_t count, sample_reference *optimum) {
    struct budget budget;
    struct knapsack_answer answers[MOST_CAPACITIES];
    budget_start(&budget, 1e9, 100 * MEBIBYTE);
    assert_true(knapsack_solve_each(&budget, items, capacities, count, (struct knapsack_effort){0},
                                    answers));
    for (int32_t i = 0; i < count; i++) {
        assert_true(sample_answer_is_sound(items, capacities[i], &answers[i]));
        assert_int_equal(answers[i].upper, answers[i].value);
        if (optimum) assert_int_equal(answers[i].value, optimum(items, capacities[i]));
    }
    assert_false(budget_stopped(&budget));
    budget_release(&budget, 0);
}

static void expect_sample_optima(uint64_t *seed, struct recipe recipe, int32_t count,
                                 sample_reference *optimum) {
    struct sample sample = sample_new(seed, recipe);
    int64_t capacities[MOST_CAPACITIES], capacity = 0;
    for (int32_t i = 0; i < count; i++) {
        if (sample_between(seed, 0, 19) > 0)
            capacity += sample_between(seed, 0, (sample.total_weight + recipe.range) / count);
        capacities[i] = capacity;
    }
    expect_optima(&sample.items, capacities, count, optimum);
    sample_free(&sample);
}

static void small_knapsacks_match_enumeration(void **state) {
    (void)state;
    const int64_t ranges[] = {5, 60, 1000, 100000, BILLION, INT64_C(1) << 53};
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .range = ranges[sample_between(&seed, 0, 5)],
                                .most_copies = round % 3 == 0 ? 5 : 0};
        recipe.count = (int32_t)sample_between(&seed, 0, recipe.most_copies ? 7 : 14);
        recipe.value_scale = ((INT64_C(1) << 53) / recipe.range) >> sample_between(&seed, 0, 53);
        expect_sample_optima(&seed, recipe, 1 + round % 4, sample_enumerate);
    }
}

static void huge_weights_match_enumeration_after_a_long_search(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 24 * SAMPLE_CLASSES; round++) {
        const int64_t ranges[] = {1 << 20, BILLION, INT64_C(1) << 56};
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .count = round % 4 ? 28 : 22,
                                .range = ranges[round % 3],
                                .most_copies = round % 4 ? 0 : 3};
        expect_sample_optima(&seed, recipe, 1, sample_meet);
    }
}

static void two_hundred_items_with_huge_weights_close_in_little_memory(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int round = 0; round < 2 * MIXED_MAGNITUDES; round++) {
        struct recipe recipe = {(enum sample_class)(round / 2), .count = 200, .range = BILLION};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacity = sample.total_weight / (round % 2 ? 2 : 20);
        if (recipe.class != ALMOST_SUBSET_SUM) expect_optima(&sample.items, &capacity, 1, NULL);
        sample_free(&sample);
    }
}

/* No set of k items can beat the capacity plus k bonuses, and with this many items one meets it. */
static void strongly_correlated_items_fill_a_huge_capacity_exactly(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int round = 0; round < 6; round++) {
        struct recipe recipe = {round % 2 ? WEIGHT_PLUS_TEN : STRONGLY_CORRELATED, .count = 3000,
                                .range = BILLION};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacity = 0, light = 0, shift = sample.items.value[0] - sample.items.weight[0];
        for (int32_t item = 0; item < recipe.count; item++) {
            if (sample.items.weight[item] > BILLION / 2) continue;
            capacity += sample.items.weight[item];
            light++;
        }
        capacity += sample_between(&seed, BILLION / 4, BILLION / 2);
        struct budget budget;
        struct knapsack_answer answer;
        budget_start(&budget, 1e9, 16 * MEBIBYTE);
        assert_true(
            knapsack_solve(&budget, &sample.items, capacity, (struct knapsack_effort){0}, &answer));
        assert_true(sample_answer_is_sound(&sample.items, capacity, &answer));
        assert_int_equal(answer.value, capacity + light * shift);
        assert_int_equal(answer.upper, answer.value);
        budget_release(&budget, 0);
        sample_free(&sample);
    }
}

static void middling_knapsacks_match_the_textbook_table(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 2000; round++) {
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .count = (int32_t)sample_between(&seed, 15, 90),
                                .range = sample_between(&seed, 10, 800),
                                .value_scale = INT64_C(1) << sample_between(&seed, 0, 40),
                                .most_copies = round % 5 == 0 ? 3 : 0};
        expect_sample_optima(&seed, recipe, round % 8 ? 1 : 4, sample_tabulate);
    }
}

static void many_small_capacities_match_the_textbook_table(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < 400; round++) {
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .count = (int32_t)sample_between(&seed, 1, 200),
                                .range = 300,
                                .value_scale = INT64_C(1) << sample_between(&seed, 18, 25),
                                .most_copies = round % 5 == 0 ? 3 : 0};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacities[MOST_CAPACITIES] = {sample_between(&seed, 0, 200)};
        for (int i = 1; i < MOST_CAPACITIES; i++)
            capacities[i] = capacities[i - 1] + sample_between(&seed, 0, 20);
        expect_optima(&sample.items, capacities, MOST_CAPACITIES, sample_tabulate);
        sample_free(&sample);
    }
}

static void capacities_that_use_few_of_many_items_match_the_textbook_table(void **state) {
    (void)state;
    uint64_t seed = 6;
    for (int round = 0; round < 4 * SAMPLE_CLASSES; round++) {
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .count = 2000,
                                .range = 2000,
                                .most_copies = round % 2 ? 2 : 0};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacities[] = {sample_between(&seed, 0, 3000), sample_between(&seed, 3000, 6000),
                                sample_between(&seed, 6000, 9000)};
        expect_optima(&sample.items, capacities, 3, sample_tabulate);
        sample_free(&sample);
    }
}

static void totals_at_the_limit_do_not_overflow(void **state) {
    (void)state;
    const int64_t half = INT64_C(1) << 61, capacities[] = {0, 1, half, 2 * half - 1, INT64_MAX};
    const int64_t value[] = {half - 7, half - 1, 8, -half}, weight[] = {half - 2, half - 5, 6, 1};
    const int32_t copies[] = {1, 1, 1, 1};
    expect_optima(&(struct knapsack_items){4, value, weight, copies}, capacities, 5,
                  sample_enumerate);
}

static void billions_of_copies_are_counted(void **state) {
    (void)state;
    const int64_t value[] = {7, 5}, weight[] = {3, 4};
    const int32_t copies[] = {INT32_MAX, INT32_MAX};
    const struct knapsack_items items = {2, value, weight, copies};
    struct budget budget;
    struct knapsack_answer answer;
    budget_start(&budget, 1e9, 100 * MEBIBYTE);
    int64_t capacity = 3 * (int64_t)INT32_MAX + 4 * BILLION + 1;
    assert_true(knapsack_solve(&budget, &items, capacity, (struct knapsack_effort){0}, &answer));
    assert_true(sample_answer_is_sound(&items, capacity, &answer));
    assert_int_equal(answer.value, 7 * (int64_t)INT32_MAX + 5 * BILLION);
    assert_int_equal(answer.upper, answer.value);
    budget_release(&budget, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_knapsacks_match_enumeration),
        cmocka_unit_test(huge_weights_match_enumeration_after_a_long_search),
        cmocka_unit_test(two_hundred_items_with_huge_weights_close_in_little_memory),
        cmocka_unit_test(strongly_correlated_items_fill_a_huge_capacity_exactly),
        cmocka_unit_test(middling_knapsacks_match_the_textbook_table),
        cmocka_unit_test(many_small_capacities_match_the_textbook_table),
        cmocka_unit_test(capacities_that_use_few_of_many_items_match_the_textbook_table),
        cmocka_unit_test(totals_at_the_limit_do_not_overflow),
        cmocka_unit_test(billions_of_copies_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
