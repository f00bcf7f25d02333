/* The moves of the local search keep its books, however crowded the knapsacks. */
#include "api/puzzle.h"
#include "packing/move.h"
#include "packing/split.h"

enum { ITEMS = 120, MOST_FILLED = 30, MOVES = 2000 };

/* Returns the profit of the copies in the knapsacks. */
static int64_t expect_balanced(const struct layout *layout) {
    const struct residual *start = layout->start;
    bool seen[ITEMS] = {0};
    int32_t count = layout->spare_count, overflowing = 0;
    int64_t profit = 0, all_room = 0, wasted = 0;
    for (int32_t at = 0; at < layout->spare_count; at++) seen[layout->spares[at]] = true;
    for (int32_t number = 0; number < start->problem->knapsack_count; number++) {
        const struct layout_knapsack *knapsack = &layout->knapsacks[number];
        int64_t room = start->room[number];
        for (int32_t copy = knapsack->first; copy != NONE; copy = layout->copies[copy].next) {
            assert_false(seen[copy]);
            seen[copy] = true;
            count++;
            room -= layout_weight(layout, copy);
            profit += start->problem->profit[layout->copies[copy].item];
        }
        assert_int_equal(knapsack->room, room);
        assert_true(knapsack->place == NONE ? room >= 0
                                            : layout->flawed[knapsack->place] == number);
        overflowing += room < 0;
        all_room += room;
        wasted += knapsack->place == NONE ? room : 0;
    }
    for (int32_t item = 0; item < start->problem->item_count; item++) count -= start->most[item];
    assert_int_equal(count, 0);
    assert_int_equal(layout->overflowing, overflowing);
    assert_true(layout->slack >= 0);
    assert_int_equal(layout->excess, all_room - wasted - layout->slack);
    return profit;
}

static int play(struct budget *budget, const struct problem *problem) {
    struct residual start, partial;
    struct selection selection;
    struct layout layout;
    if (!residual_open(budget, problem, &start) || !residual_clone(budget, &start, &partial) ||
        !selection_with_margin(budget, &start, 0, &selection))
        return 0;
    split_selection(budget, &partial, &selection, 0);
    if (!layout_open(budget, &start, &selection, &partial, &layout)) return 0;
    int moves = 0;
    for (int64_t profit = selection.profit; moves < MOVES && !layout_packed(&layout); moves++) {
        (moves % 2 ? move_trade : move_refill)(&layout);
        int64_t before = profit;
        profit = expect_balanced(&layout);
        assert_true(profit >= before);
    }
    return moves;
}

static void no_copy_and_no_profit_is_lost(void **state) {
    (void)state;
    uint64_t seed = 1;
    int moves = 0;
    for (int round = 0; round < 40; round++) {
        int64_t profit[ITEMS], weight[ITEMS], capacity[MOST_FILLED], total = 0;
        int32_t knapsacks = (int32_t)draw(&seed, 5, MOST_FILLED);
        for (int item = 0; item < ITEMS; item++) {
            total += weight[item] = draw(&seed, 1000, 100000);
            profit[item] = weight[item] + draw(&seed, 0, 10000);
        }
        for (int knapsack = 0; knapsack < knapsacks; knapsack++)
            capacity[knapsack] = total / 2 / knapsacks + draw(&seed, 0, 9999);
        struct budget budget;
        struct problem problem;
        struct problem_source source = {ITEMS, profit, weight, NULL, knapsacks, capacity, NULL};
        budget_start(&budget, 1e9, SIZE_MAX / 2);
        assert_true(problem_build(&budget, &source, &problem, NULL));
        moves += play(&budget, &problem);
        assert_false(budget_stopped(&budget));
        budget_release(&budget, 0);
    }
    assert_true(moves > 10 * MOVES);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_copy_and_no_profit_is_lost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
