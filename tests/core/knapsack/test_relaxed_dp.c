/* The squeeze takes part only after a long search, so here it is put to work alone, on knapsacks
 * small enough to check. */
#include "knapsack/answers.h"
#include "knapsack/reduction.h"
#include "knapsack/relaxed_dp.h"
#include "samples.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define ENDLESS (INT64_C(1) << 60)

static void squeeze_reduction(struct core *core) {
    struct reduction reduction;
    if (!core_is_closed(core) && reduction_collect(core, &reduction))
        relaxed_dp_solve(core, &reduction, ENDLESS);
}

/* Starts from the prefix alone. Returns whether the answer, which must be valid, is closed. */
static bool dp(const struct knapsack_items *items, int64_t capacity, int64_t optimum, size_t memory,
               int64_t work) {
    struct budget budget;
    struct knapsack_answer answer;
    struct answer_list list;
    struct core_problem problem = {.weight_step = 1, .value_step = 1, .lightest = 1};
    struct partial_sort *order = &problem.order;
    struct prefix prefix = {0};
    budget_start(&budget, 1e9, memory);
    assert_true(answers_open(&list, &budget, items->count, &answer, 1));
    assert_true(bundles_from_items(&budget, items, capacity, &order->bundles));
    order->cut = BUDGET_RAW(&budget, uint8_t, order->bundles.count + 1);
    struct pick *flips = BUDGET_RAW(&budget, struct pick, 2 * order->bundles.count);
    partial_sort_start(*order);
    partial_sort_extend_prefix(&budget, *order, capacity, &prefix);

    budget_mark mark = budget_take_mark(&budget);
    struct core core = core_start(&problem, (struct meter){&budget, work}, capacity, prefix, flips);
    core_improve(&core, prefix.value, 0);
    squeeze_reduction(&core);
    budget_release(&budget, mark);

    assert_true(
        answers_write(&list, (struct bundles){order->bundles.at, prefix.count}, &core.best));
    answers_close(&list);
    assert_true(sample_answer_is_sound(items, capacity, &answer));
    assert_in_range(optimum, answer.value, answer.upper);
    assert_false(budget_stopped(&budget));
    budget_release(&budget, 0);
    return answer.value == answer.upper;
}

static void every_class_closes_at_the_optimum(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 6 * SAMPLE_CLASSES; round++) {
        bool huge = round % 2;
        struct recipe recipe = {.class = (enum sample_class)(round % SAMPLE_CLASSES),
                                .count = (int32_t)sample_between(&seed, 1, huge ? 20 : 60),
                                .range = huge ? INT64_C(1) << 55 : 5000,
                                .most_copies = round % 3 ? 0 : 2};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacity = sample_between(&seed, 0, sample.total_weight);
        int64_t optimum = (huge ? sample_meet : sample_tabulate)(&sample.items, capacity);
        assert_true(dp(&sample.items, capacity, optimum, 100 * MEBIBYTE, ENDLESS));
        sample_free(&sample);
    }
}

static void clusters_stay_valid_under_any_work_and_memory(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 12; round++) {
        struct recipe recipe = {CLUSTERED, .count = 90, .range = 100000 << round % 3};
        struct sample sample = sample_new(&seed, recipe);
        int64_t capacity = 2 * recipe.range, optimum = sample_tabulate(&sample.items, capacity);
        int64_t work = 1;
        while (!dp(&sample.items, capacity, optimum, 100 * MEBIBYTE, work)) {
            work += 1000 + work / 4;
            assert_true(work < BILLION);
        }
        size_t memory = 10000;
        while (!dp(&sample.items, capacity, optimum, memory, ENDLESS)) {
            memory += memory / 4;
            assert_true(memory < 100 * MEBIBYTE);
        }
        sample_free(&sample);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_class_closes_at_the_optimum),
        cmocka_unit_test(clusters_stay_valid_under_any_work_and_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
