/* Each of the verifier's knapsack methods brackets the optimum with any effort, and settles the
 * question with enough. Through mkp_verify, the first that succeeds would hide the others. */
#include "api/puzzle.h"
#include "check/sweep.h"

#include <string.h>

enum { MOST_GOODS = 30, HEAVIEST = 2048, AMPLE_EFFORT = 10000000 };

typedef void method(struct budget *, const struct inventory *, struct term *, int64_t enough,
                    int64_t effort);

/* Uncorrelated, nearly subset sum, or in clusters at the powers of two. */
static struct goods draw_goods(uint64_t *seed, int style, int64_t unit) {
    int64_t weight =
        style == 2 ? (HEAVIEST >> draw(seed, 1, 6)) + draw(seed, 0, 20) : draw(seed, 1, HEAVIEST);
    int64_t value = style == 0 ? draw(seed, 1, 1000) : 100 * weight + draw(seed, 0, 60);
    return (struct goods){{weight * unit, value}, draw(seed, 0, 5) > 0 ? 1 : draw(seed, 2, 5)};
}

static int64_t optimum_of(const struct goods *goods, int64_t count, int64_t unit,
                          int64_t capacity) {
    static int64_t best[4 * HEAVIEST + 1];
    memset(best, 0, sizeof best);
    for (const struct goods *kind = goods; kind < goods + count; kind++)
        for (int64_t copy = 0, weight = kind->each.weight / unit; copy < kind->copies; copy++)
            for (int64_t room = capacity / unit; room >= weight; room--)
                best[room] = max64(best[room], best[room - weight] + kind->each.value);
    return best[capacity / unit];
}

static void expect_brackets(method *narrow) {
    uint64_t seed = 1;
    for (int round = 0; round < 1500; round++) {
        struct goods goods[MOST_GOODS];
        int64_t count = draw(&seed, 1, MOST_GOODS), unit = round % 4 == 0 ? 1000000007 : 1;
        for (int64_t i = 0; i < count; i++) goods[i] = draw_goods(&seed, round % 3, unit);
        struct term start = {.capacity = draw(&seed, 0, 4 * HEAVIEST * unit)};
        int64_t optimum = optimum_of(goods, count, unit, start.capacity);

        struct budget budget;
        struct inventory inventory;
        budget_start(&budget, 1e9, (size_t)1 << 30);
        assert_true(inventory_build(&budget, goods, count, start.capacity, &inventory));
        inventory_bracket(&inventory, &start);
        int64_t enough = max64(start.least, optimum - draw(&seed, 0, 1) * draw(&seed, 1, 50));
        int64_t most_effort = round % 25 == 0 ? AMPLE_EFFORT : AMPLE_EFFORT / 100;
        for (int64_t effort = 100; effort <= most_effort && start.most > enough; effort *= 10) {
            struct term term = start;
            narrow(&budget, &inventory, &term, enough, effort);
            assert_in_range(optimum, term.least, term.most);
            if (effort == AMPLE_EFFORT) assert_int_equal(term.most, optimum);
            if (effort == AMPLE_EFFORT && enough < optimum) assert_int_equal(term.least, optimum);
        }
        assert_in_range(optimum, start.least, start.most);
        budget_release(&budget, 0);
    }
}

static void tabulate(struct budget *budget, const struct inventory *inventory, struct term *term,
                     int64_t enough, int64_t effort) {
    (void)enough;
    inventory_tabulate(budget, inventory, term, 1, effort / 50 + 2);
}

static void the_table_is_right(void **state) {
    (void)state;
    expect_brackets(tabulate);
}

static void the_search_is_right(void **state) {
    (void)state;
    expect_brackets(inventory_search);
}

static void the_sweeps_are_right(void **state) {
    (void)state;
    expect_brackets(sweep_search);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_table_is_right),
                                       cmocka_unit_test(the_search_is_right),
                                       cmocka_unit_test(the_sweeps_are_right)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
