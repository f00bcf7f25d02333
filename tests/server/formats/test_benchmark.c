/* Benchmark text in its layouts, and telling a format by its shape. */
#include "formats/reading.h"

static const char clean[] = "0:10/48 1:30/31 2:25/42 | 0:100 1:60";

static void the_layouts_are_told_by_their_shape(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain", {"2\n3\n100\n60\n48\t10\n31\t30\n42\t25\n\n", .outcome = clean},
        {"2\r\n3\r\n100 60\r\n48 10\r\n31 30\r\n42 25", .outcome = clean},

        {"\ufeff# a test\n 3  2 # n m\n\n10 48\n30 31\n25 42\n100\n60\n", .outcome = clean},
        {"2\n2\n5\n6\n1 2\n3 4\n", .outcome = "0:2/1 1:4/3 | 0:5 1:6",
         .says = "to capacities_first"},
        {"3 1\n1 2\n3 4\n5 6\n7\n", .outcome = "0:1/2 1:3/4 2:5/6 | 0:7"});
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
        {"1 1\n1x 2\n3\n", .outcome = "invalid_text at 2:1"},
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

static void two_readings_are_never_chosen_between_in_silence(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"3 2\n10 48\n30 31\n25 42\n100 60\n", .outcome = clean, .says = "to capacities_first"},
        {"3 2\n100 60\n10 48\n30 31\n25 42\n", .outcome = clean,
         .query = "format=capacities_first"},
        {"3 3\n7 8 9\n1 2\n3 4\n5 6\n", .outcome = "0:2/1 1:4/3 2:6/5 | 0:7 1:8 2:9",
         .says = "to capacities_first"},
        {"2\n1\n3\n4\n5 6\n", .outcome = "0:6/5 | 0:3 1:4"},
        {"2 3\n1 2\n3 4\n5 6 7\n", .outcome = "0:1/2 1:3/4 | 0:5 1:6 2:7",
         .says = "to n,m,profits,weights,capacities"},
        {"1 1\n2 3\n4\n", .outcome = "0:2/3 | 0:4", .says = "to profits,weights,capacities"},
        {"3 1\n9\n1 2\n3 4\n5 6\n", .outcome = "0:9/1 1:2/3 2:4/5 | 0:6",
         .query = "format=profit_weight", .says = "contradict"},
        {"3 2\n10 48\n30 31\n25 42\n", .outcome = "invalid_text at 1:3",
         .says = "add the capacities"});
}

static void other_orders_are_read_with_a_warning(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"3 2\n100\n60\n10 48\n30 31\n25 42\n", .outcome = clean, .says = "as capacities_first"},
        {"10 30 25\n48 31 42\n100 60\n", .outcome = clean, .says = "profits,weights,capacities"},
        {"100 60\n10 30 25\n48 31 42\n", .outcome = clean, .says = "capacities,profits,weights"},
        {"3 2\n10 30 25\n48 31 42\n100 60\n", .outcome = clean, .says = "n,m,profits"},
        {"2\n3\n100 60\n10 30 25\n48 31 42\n", .outcome = clean, .says = "m,n,capacities,profits"},
        {"2\n100\n60\n3\n48 10\n31 30\n42 25\n", .outcome = clean, .says = "m,capacities,n"},
        {"2,3,155\n100,60\n10,48\n30,31\n25,42\n", .outcome = clean, .says = "third number"},
        {"3 50\n1 2\n3 4\n5 6\n1 0 1\n", .outcome = "0:1/2 1:3/4 2:5/6 | 0:50",
         .says = "selection"},
        {"2\n7 1 2\n8 3 4\n50\n", .outcome = "7:1/2 8:3/4 | 0:50", .says = "id_profit_weight"},
        {"small_1\n9 3 2\n5\n7\n4\n", .outcome = "0:5/5 1:7/7 2:4/4 | 0:9x2",
         .query = "capacities=2x9", .says = "line 1, was left out"},
        {"9 3\n5\n7\n4\n", .outcome = "missing_field at ?capacities", .says = "2x9"},
        {"5 2 0\n1 2 3 4 5\n1 2 3 4 5\n1 2 3 4 5\n9 9\n", .outcome = "invalid_text at 1:3",
         .says = "multidimensional"});
}

static void the_layout_option_takes_any_order(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"48 31 42\n100 60\n10 30 25\n", .outcome = clean,
         .query = "layout=weights,capacities,profits"},
        {"48 10\n31 30\n42 25\n100 60\n", .outcome = clean,
         .query = "layout=weight_profit capacities"},
        {"2 9 1\n5 0 3\n", .outcome = "0:5/5x3 | 0:9x2",
         .query = "layout=m,capacity,n,weight_skip_quantity"},
        {"1 2", .outcome = "invalid_option at ?layout", .query = "layout=n,volume"},
        {"1 2", .outcome = "invalid_option at ?layout", .query = "layout=weights,n"},
        {"1 2", .outcome = "invalid_option at ?layout", .query = "layout=weights,weights"},
        {"1 2", .outcome = "invalid_option at ?layout",
         .query = "layout=weights&format=profit_weight"},
        {"1.5 2", .outcome = "invalid_text at 1:5", .query = "layout=n,weights",
         .says = "whole number"});
}

static void commas_separate_unless_the_lines_show_otherwise(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain", {"3,2\n10,48\n30,31\n25,42\n100\n60\n", .outcome = clean},
        {"2;\n3;\n[100, 60]\n(48, 10),\n(31,\u00a030),\n(42, 25) // last\n", .outcome = clean},
        {"10,30,25\n48,31,42\n100,60,\n", .outcome = clean, .says = "profits,weights"},
        {"2\n1\n9,5\n8\n2,5\t3\n", .outcome = "0:3/2.5 | 0:9.5 1:8", .says = "read as decimals"},
        {"2\n1\n9,5\n8\n2,5\t3\n", .outcome = "0:3/2.5 | 0:9.5 1:8", .query = "decimal=comma"},
        {"1\n1\n9.500\n2,5\t3\n", .outcome = "invalid_text at 3:1"},
        {"1\n1\n9,500\n2,500 3\n", .outcome = "ambiguous_input at 3:1"},
        {"2\n1\n9,500\n8\n2,500 3\n", .outcome = "0:3/2500 | 0:9500 1:8", .query = "decimal=point"},
        {"1 2 3\n4 5 6\n1,000\n", .outcome = "ambiguous_input at 3:1"},
        {"1 2 3\n4 5 6\n1\u00a0200\n", .outcome = "invalid_text at 3:1"},
        {"1 2 3\n4 5 6\n12,5\n", .outcome = "0:1/4 1:2/5 2:3/6 | 0:12 1:5", .says = "two numbers"},
        {"1,,2,3\n4,5,,6\n9\n", .outcome = "invalid_text at 1:1", .says = "missing"});
}

static void lists_may_be_labelled(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"weights: 48 31 42\nvalues: 10, 30, 25\ncapacities: 100 60\n", .outcome = clean},
        {"Weights\n48 31 42\nProfits\n10\n30\n25\nCapacities\n100 60\n", .outcome = clean},
        {"data[\"weights\"] = [\n48, 31,\n42]\ndata['values'] = [10, 30, 25]\nnum_bins = 2\nint[] "
         "bin_capacities = {100, 60};\n",
         .outcome = clean},
        {"Item,a,a\nWeight (kg),1,2\nVolume,3,4\nValue,5,6\nCapacity,9,\n",
         .outcome = "a:5/1 a (number 2):6/2 | 0:9", .says = "not obeyed"},
        {"n = 2; \nm = 3\nw = [1, 2]\np = [3, 4]\nW = 9\n", .outcome = "0:3/1 1:4/2 | 0:9x3",
         .says = "\"W\" was read as the capacity"},
        {"Bin size\n9\nObjects\n1, 2\n", .outcome = "0:1/1 1:2/2 | 0:9", .says = "several bins"},
        {"Weights\n100 200 300\nCapacities\n400 500\n",
         .outcome = "0:100/100 1:200/200 2:300/300 | 0:400 1:500"},
        {"Weight\n1 200\n\nCapacity\n5 000\n", .outcome = "0:1200/1200 | 0:5000"},
        {"weights: 1 2\nvalues: 3\ncapacity: 9\n", .outcome = "length_mismatch at 2:1"},
        {"items: 3\nweights: 1 2\ncapacity: 9\n", .outcome = "length_mismatch at 1:8"},
        {"weights: 1 2\nweights: 3 4\ncapacity: 9\n", .outcome = "ambiguous_input at 2:1"},
        {"weights (kg): 1 2\ncapacity (t): 9\n", .outcome = "ambiguous_input at 2:1"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_layouts_are_told_by_their_shape),
        cmocka_unit_test(an_unusual_shape_is_warned_of_or_refused),
        cmocka_unit_test(the_format_option_decides),
        cmocka_unit_test(plain_text_may_be_any_format),
        cmocka_unit_test(two_readings_are_never_chosen_between_in_silence),
        cmocka_unit_test(other_orders_are_read_with_a_warning),
        cmocka_unit_test(the_layout_option_takes_any_order),
        cmocka_unit_test(commas_separate_unless_the_lines_show_otherwise),
        cmocka_unit_test(lists_may_be_labelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
