/* Benchmark text in its two layouts, and telling a format by its shape. */
#include "formats/reading.h"

static const char clean[] = "0:10/48 1:30/31 2:25/42 | 0:100 1:60";

static void the_layouts_are_told_by_their_shape(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain", {"2\n3\n100\n60\n48\t10\n31\t30\n42\t25\n\n", .outcome = clean},
        {"2\r\n3\r\n100 60\r\n48 10\r\n31 30\r\n42 25", .outcome = clean},
        {"3 2\n10 48\n30 31\n25 42\n100 60\n", .outcome = clean},
        {"\ufeff# a test\n 3  2 # n m\n\n10 48\n30 31\n25 42\n100\n60\n", .outcome = clean},
        {"2\n2\n5\n6\n1 2\n3 4\n", .outcome = "0:2/1 1:4/3 | 0:5 1:6"},
        {"2 2\n1 2\n3 4\n5 6\n", .outcome = "0:1/2 1:3/4 | 0:5 1:6"});
}

static void an_unusual_shape_is_warned_of_or_refused(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"2 3\n100 60\n48 10\n31 30\n42 25\n", .outcome = clean, .says = "read as weight_profit"},
        {"3 2 10 48 30 31 25 42 100 60", .outcome = clean, .says = "read as profit_weight"},
        {"2 2 1 2 3 4 5 6", .outcome = "ambiguous_input at 1:3", .says = "format option"},
        {"3 3\n7 8 9\n1 2 3\n4 5 6\n", .outcome = "ambiguous_input at 1:3"},
        {"4 2\n1 2\n3 4\n5 6\n7 8\n", .outcome = "ambiguous_input at 1:3"},
        {"3 2\n10 48\n30 31\n100 60\n", .outcome = "invalid_text at 1:3", .says = "need 8 numbers"},
        {"1 1\n1,5 2\n3\n", .outcome = "invalid_text at 2:1"},
        {"1 1\n1 -2\n3\n", .outcome = "negative_number at 2:3"});
}

static void the_format_option_decides(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"2 2 1 2 3 4 5 6", .outcome = "0:1/2 1:3/4 | 0:5 1:6", .query = "format=profit_weight"},
        {"2 2 1 2 3 4 5 6", .outcome = "0:4/3 1:6/5 | 0:1 1:2", .query = "format=weight_profit"},
        {"2 2 1 2 3 4 5", .outcome = "invalid_text at 1:3", .query = "format=weight_profit"},
        {"1 1\n1 2\n3\n", .outcome = "0:1/2 | 0:9", .query = "capacities=9", .says = "replaces"});
}

static void plain_text_may_be_any_format(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"# note\n {\"profits\":[10,30,25],\"weights\":[48,31,42],\"capacities\":[100,60]}",
         .outcome = clean},
        {"profit\tweight\n10\t48\n30\t31\n25\t42\n", .outcome = clean,
         .query = "capacities=100,60"},
        {"[draft] plan\nprofit,weight\n10,48\n30,31\n25,42\n", .outcome = clean,
         .query = "capacities=100,60"},
        {"10\t48\n30\t31\n25\t42\n", .outcome = clean,
         .query = "capacities=100,60&profit_column=1&weight_column=2"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_layouts_are_told_by_their_shape),
        cmocka_unit_test(an_unusual_shape_is_warned_of_or_refused),
        cmocka_unit_test(the_format_option_decides),
        cmocka_unit_test(plain_text_may_be_any_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
