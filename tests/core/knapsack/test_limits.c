/* Whatever cuts the knapsack solver short, its picks are feasible and its bound is valid. */
#include "samples.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { MOST_CAPACITIES = 3, AMPLE_MEBIBYTES = 100 };

struct problem {
    struct sample sample;
    int32_t count;
    int64_t capacities[MOST_CAPACITIES], optima[MOST_CAPACITIES];
};

struct limits {
    struct knapsack_effort effort;
    size_t memory;      /* 0 for ample */
    int64_t stop_point; /* from 1; 0 for none */
};

struct outcome {
    bool answered, stopped;
    int64_t stop_points, work, longest_stretch;
    double widest_gap; /* relative */
    size_t peak_memory;
};

struct watch {
    struct budget budget;
    int64_t stop_point, last_work;
    struct outcome outcome;
};

/* Makes a stop point of every budget_spend. */
static void watch_stop_point(void *context) {
    struct watch *watch = context;
    struct outcome *outcome = &watch->outcome;
    struct budget *budget = &watch->budget;
    budget->next_poll = budget->work;
    outcome->longest_stretch = max64(outcome->longest_stretch, budget->work - watch->last_work);
    watch->last_work = budget->work;
    if (budget->memory_used > outcome->peak_memory) outcome->peak_memory = budget->memory_used;
    if (++outcome->stop_points == watch->stop_point) budget_stop(budget, MKP_STOP_CANCELLED);
}

static struct outcome expect_valid(const struct problem *problem, struct limits limits) {
    struct watch watch = {.stop_point = limits.stop_point};
    struct outcome *outcome = &watch.outcome;
    struct knapsack_answer answers[MOST_CAPACITIES];
    const struct knapsack_items *items = &problem->sample.items;
    budget_start(&watch.budget, 1e9, limits.memory ? limits.memory : AMPLE_MEBIBYTES * MEBIBYTE);
    watch.budget.heartbeat = watch_stop_point;
    watch.budget.heartbeat_context = &watch;
    outcome->answered = knapsack_solve_each(&watch.budget, items, problem->capacities,
                                            problem->count, limits.effort, answers);
    assert_true(outcome->answered || watch.budget.stop_reason == MKP_STOP_MEMORY_LIMIT);
    for (int32_t i = 0; i < problem->count && outcome->answered; i++) {
        assert_true(sample_answer_is_sound(items, problem->capacities[i], &answers[i]));
        assert_in_range(problem->optima[i], answers[i].value, answers[i].upper);
        double gap = (double)(answers[i].upper - answers[i].value);
        if (gap > outcome->widest_gap * (double)answers[i].upper)
            outcome->widest_gap = gap / (double)answers[i].upper;
    }
    /* Or rounds would end at the memory limit for a table that no answer needed. */
    if (outcome->answered && outcome->widest_gap == 0) assert_false(watch.budget.cramped);
    outcome->stopped = budget_stopped(&watch.budget);
    outcome->work = watch.budget.work;
    budget_release(&watch.budget, 0);
    return *outcome;
}

/* Each class with small weights for the table, and with huge ones for the core alone. */
static void for_each_problem(uint64_t seed, void (*check)(const struct problem *problem)) {
    for (int round = 0; round < 3 * SAMPLE_CLASSES; round++) {
        bool huge = round % 3 == 0;
        struct recipe recipe = {.class = (enum sample_class)(round / 3),
                                .count = huge ? 28 : 50,
                                .range = huge             ? BILLION
                                         : round % 3 == 1 ? 3000
                                                          : 100,
                                .value_scale = round % 2 ? 1 << 22 : 1,
                                .most_copies = round % 3 == 2 ? 3 : 0};
        struct problem problem = {sample_new(&seed, recipe), .count = huge ? 1 : MOST_CAPACITIES};
        int64_t total = problem.sample.total_weight;
        for (int32_t i = 0; i < problem.count; i++) {
            problem.capacities[i] = total * (30 + 10 * i + sample_between(&seed, 0, 9)) / 100;
            problem.optima[i] = (huge ? sample_meet : sample_tabulate)(&problem.sample.items,
                                                                       problem.capacities[i]);
        }
        check(&problem);
        sample_free(&problem.sample);
    }
}

static void stop_everywhere(const struct problem *problem) {
    struct outcome whole = expect_valid(problem, (struct limits){0});
    assert_true(whole.stop_points > 0 && whole.widest_gap == 0);
    assert_in_range(whole.longest_stretch, 1, 1000000);
    for (int64_t point = 1; point <= whole.stop_points; point++) {
        struct outcome outcome = expect_valid(problem, (struct limits){.stop_point = point});
        assert_true(outcome.answered && outcome.stopped);
    }
}

static void a_stop_at_any_stop_point_leaves_a_valid_answer(void **state) {
    (void)state;
    for_each_problem(1, stop_everywhere);
}

static void limit_memory(const struct problem *problem) {
    enum { ENOUGH_FOR_AN_ANSWER = 8000 };
    size_t peak = expect_valid(problem, (struct limits){0}).peak_memory;
    for (size_t memory = 1; memory < 2 * peak; memory += 16 + memory / 16) {
        struct outcome outcome = expect_valid(problem, (struct limits){.memory = memory});
        if (memory >= ENOUGH_FOR_AN_ANSWER) assert_true(outcome.answered && !outcome.stopped);
    }
}

static void any_memory_limit_leaves_a_valid_answer_or_says_so(void **state) {
    (void)state;
    for_each_problem(2, limit_memory);
}

static void limit_work(const struct problem *problem) {
    enum { WORK_FOR_AN_ANSWER = 20000 };
    int64_t whole = expect_valid(problem, (struct limits){0}).work;
    assert_int_equal(expect_valid(problem, (struct limits){0}).work, whole);
    for (int64_t work = 1; work < 2 * whole; work += 1 + work / 4) {
        struct outcome outcome = expect_valid(problem, (struct limits){.effort.work_limit = work});
        assert_true(outcome.answered && !outcome.stopped);
        assert_in_range(outcome.work, 1, 2 * work + WORK_FOR_AN_ANSWER);
    }
}

static void a_work_limit_is_kept_without_stopping_the_run(void **state) {
    (void)state;
    for_each_problem(3, limit_work);
}

static void vary_tolerance(const struct problem *problem) {
    const double tolerances[] = {1e-12, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5,
                                 1e-4,  1e-3, 0.01, 0.3,  1,    1e30};
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++) {
        struct limits limits = {.effort.tolerance = tolerances[i]};
        assert_true(expect_valid(problem, limits).widest_gap <= tolerances[i]);
    }
}

static void the_gap_is_within_the_tolerance(void **state) {
    (void)state;
    for (uint64_t seed = 4; seed < 8; seed++) for_each_problem(seed, vary_tolerance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stop_at_any_stop_point_leaves_a_valid_answer),
        cmocka_unit_test(any_memory_limit_leaves_a_valid_answer_or_says_so),
        cmocka_unit_test(a_work_limit_is_kept_without_stopping_the_run),
        cmocka_unit_test(the_gap_is_within_the_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
