/* Columns are told apart by a hash, and one that is mistaken for another is lost to the master. */
#include "api/puzzle.h"
#include "master/columns.h"

enum { ITEMS = 2000, MOST_COPIES = 8, PAIRED_ITEMS = 300 };

static void expect_new_once(struct columns *columns, struct pick first, struct pick second) {
    int32_t count = second.copies > 0 ? 2 : 1;
    assert_true(columns_add(columns, (struct pick[]){first, second}, count, false));
    assert_false(
        columns_add(columns, count == 2 ? (struct pick[]){second, first} : &first, count, false));
}

static void each_small_pattern_is_added_exactly_once(void **state) {
    (void)state;
    static const int64_t weights[ITEMS];
    struct budget budget;
    struct columns columns;
    budget_start(&budget, 1e9, SIZE_MAX / 2);
    assert_true(columns_open(&budget, weights, &columns));
    for (int32_t item = 0; item < ITEMS; item++)
        for (int32_t copies = 1; copies <= MOST_COPIES; copies++)
            expect_new_once(&columns, (struct pick){item, copies}, (struct pick){0});
    for (int32_t item = 0; item < PAIRED_ITEMS; item++)
        for (int32_t other = 0; other < item; other++)
            for (int32_t copies = 0; copies < 4; copies++)
                expect_new_once(&columns, (struct pick){item, 1 + copies / 2},
                                (struct pick){other, 1 + copies % 2});
    budget_release(&budget, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_small_pattern_is_added_exactly_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
