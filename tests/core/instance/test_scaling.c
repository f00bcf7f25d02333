/* An instance becomes integers on the coarsest exact grid, or a looser one; sorted and merged. */
#include "api/oracle.h"
#include "instance/scaling.h"

static struct budget budget;
static struct scaling scaling;
static mkp_instance *instance;

static int release(void **state) {
    (void)state;
    budget_release(&budget, 0);
    mkp_instance_free(instance);
    instance = NULL;
    return 0;
}

static void scale_instance(mkp_instance *given) {
    release(NULL);
    instance = given;
    budget_start(&budget, 1e9, SIZE_MAX);
    assert_true(scaling_build(&budget, instance, &scaling));
}

static void scale(const char *profits, const char *weights, const char *capacities) {
    struct puzzle puzzle = puzzle_of(profits, weights, capacities);
    scale_instance(puzzle_instance(&puzzle));
}

static void expect_grid(struct grid grid, int64_t factor, int exponent, bool is_exact) {
    assert_int_equal(grid.factor, factor);
    assert_int_equal(grid.exponent, exponent);
    assert_int_equal(grid.exact, is_exact);
}

#define EXPECT_STEPS(actual, ...)                                                                  \
    assert_memory_equal(actual, ((int64_t[]){__VA_ARGS__}), sizeof((int64_t[]){__VA_ARGS__}))

static void decimals_and_common_factors_are_divided_out(void **state) {
    (void)state;
    scale("10.5 3 -0.001", "0.1 0.2 0.00007", "0.3");
    expect_grid(scaling.profit_grid, 15, -1, true);
    expect_grid(scaling.weight_grid, 1, -1, true);
    EXPECT_STEPS(scaling.source.profit, 7, 2, 0);
    EXPECT_STEPS(scaling.source.weight, 1, 2);
    EXPECT_STEPS(scaling.source.capacity, 3);

    scale("7 5", "2000 4000", "5000 0");
    expect_grid(scaling.profit_grid, 1, 0, true);
    expect_grid(scaling.weight_grid, 1000, 0, true);
    EXPECT_STEPS(scaling.source.weight, 2, 4);
    EXPECT_STEPS(scaling.source.capacity, 5, 0);
}

static void numbers_that_fit_no_grid_are_loosened(void **state) {
    (void)state;
    scale("100000 1e-300 0.123456789012345", "1000 1e-20 0.123456789012345", "0.987654321098765");
    expect_grid(scaling.profit_grid, 1, -9, false);
    expect_grid(scaling.weight_grid, 1, -12, false);
    EXPECT_STEPS(scaling.source.profit, 100000000000000, 1, 123456790);
    EXPECT_STEPS(scaling.source.weight, 1000000000000000, 0, 123456789012);
    EXPECT_STEPS(scaling.source.capacity, 987654321099);
    assert_int_equal(scaling.weightless_profit, 1);
}

static void the_grid_keeps_totals_within_62_bits(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("1 1", "0.123456789012347 0.5", "1");
    puzzle.items[1].copies = 100000;
    scale_instance(puzzle_instance(&puzzle));
    expect_grid(scaling.weight_grid, 1, -13, false);
}

static void expect_sorted_and_merged(void) {
    const struct problem *problem = &scaling.problem;
    for (int32_t kind = 1; kind < problem->item_count; kind++) {
        exact lead = (exact)problem->profit[kind - 1] * problem->weight[kind] -
                     (exact)problem->profit[kind] * problem->weight[kind - 1];
        assert_true(lead > 0 || (lead == 0 && problem->weight[kind - 1] > problem->weight[kind]));
    }
    for (int32_t size = 1; size < problem->type_count; size++)
        assert_true(problem->capacity[size - 1] < problem->capacity[size]);
    assert_int_equal(problem->copy_count, instance->items.total_quantity);
    assert_int_equal(problem->knapsack_count, instance->knapsacks.total_quantity);
    for (int32_t item = 0; item < instance->items.count; item += 97) {
        int32_t kind = 0;
        while (problem->first_copy[kind + 1] <= scaling.origin.first_copy[item]) kind++;
        assert_int_equal(problem->profit[kind], scaling.source.profit[item]);
        assert_int_equal(problem->weight[kind], scaling.source.weight[item]);
    }
}

/* Ratios that are spread out, equal, and closer than a double can tell. */
static void items_are_sorted_exactly_and_merged(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 240; round++) {
        int64_t range = INT64_C(1) << draw(&seed, 1, 40),
                base = round % 4 == 3 ? INT64_C(1) << 50 : 0;
        mkp_instance *drawn = mkp_instance_new();
        for (int64_t left = draw(&seed, 1, base ? 1000 : 5000); left > 0; left--) {
            int64_t weight = base + draw(&seed, 1, range), copies = draw(&seed, 1, 2);
            int64_t profit = round % 4 == 0 ? draw(&seed, 1, range) : weight + round % 2;
            assert_false(
                mkp_add_item(drawn, (mkp_number){profit, 0}, (mkp_number){weight, 0}, copies));
            assert_false(mkp_add_knapsack(drawn, (mkp_number){draw(&seed, 0, range), 0}, copies));
        }
        scale_instance(drawn);
        expect_sorted_and_merged();
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_and_common_factors_are_divided_out),
        cmocka_unit_test(numbers_that_fit_no_grid_are_loosened),
        cmocka_unit_test(the_grid_keeps_totals_within_62_bits),
        cmocka_unit_test(items_are_sorted_exactly_and_merged)};
    return cmocka_run_group_tests(tests, NULL, release);
}
