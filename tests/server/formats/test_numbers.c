/* A number is read as it was sent, or with a warning, and alike in every format. */
#include <stdio.h>
#include <stdlib.h>

#include "formats/reading.h"
#include "formats/text/noise.h"

enum { LINE = 1024, ROUNDS = 20000 };

static const char noise[] = "floating-point noise", length[] = "digits past those were dropped";

struct fate {
    const char *sent, *read, *says;
};

static void assert_text(const char *content_type, const char *form, struct fate fate,
                        const char *outcome_form) {
    char body[LINE], outcome[LINE];
    const char *mark = strchr(form, '@'), *outcome_mark = strchr(outcome_form, '@');
    snprintf(body, sizeof body, "%.*s%s%s", (int)(mark - form), form, fate.sent, mark + 1);
    snprintf(outcome, sizeof outcome, "%.*s%s%s", (int)(outcome_mark - outcome_form), outcome_form,
             fate.read, outcome_mark + 1);
    assert_reading(content_type, (struct reading){body, outcome, .says = fate.says});
}

static void assert_as_profit(struct fate fate) {
    const char *outcome = "0:@/7 | 0:9";
    assert_text(NULL, "{\"profits\":[@],\"weights\":[7],\"capacities\":[9]}", fate, outcome);
    assert_text("text/csv", "profit,weight\n@,7\n\ncapacity\n9\n", fate, outcome);
    assert_text("text/plain", "profits: @\nweights: 7\ncapacity: 9\n", fate, outcome);
}

static void assert_as_size(struct fate fate) {
    const char *weight = "0:7/@ | 0:9", *capacity = "0:7/9 | 0:@";
    assert_text(NULL, "{\"profits\":[7],\"weights\":[@],\"capacities\":[9]}", fate, weight);
    assert_text(NULL, "{\"items\":[{\"profit\":7,\"weight\":@}],\"capacities\":[9]}", fate, weight);
    assert_text(NULL, "{\"profits\":[7],\"weights\":[\"@\"],\"capacities\":[9]}", fate, weight);
    assert_text(NULL, "{\"profits\":[7],\"weights\":[9],\"capacities\":[@]}", fate, capacity);
    assert_text("text/csv", "profit,weight\n7,@\n\ncapacity\n9\n", fate, weight);
    assert_text("text/csv", "profit,weight\n7,9\n\ncapacity\n@\n", fate, capacity);
    assert_text("text/plain", "profits: 7\nweights: @\ncapacity: 9\n", fate, weight);

    char query[LINE], outcome[LINE];
    snprintf(query, sizeof query, "capacities=%s", fate.sent);
    snprintf(outcome, sizeof outcome, "0:7/9 | 0:%s", fate.read);
    assert_reading(NULL, (struct reading){"{\"profits\":[7],\"weights\":[9]}", outcome, query,
                                          .says = fate.says});
}

static void assert_fates(const struct fate *fates, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_as_profit(fates[i]);
        assert_as_size(fates[i]);
    }
}

static void long_numbers_are_kept(void **state) {
    (void)state;
    static const struct fate fates[] = {
        {"0.6666666666666666", .read = "0.6666666666666666"},
        {"33.333333333333336", .read = "33.333333333333336"},
        {"1.0000000000000001", .read = "1.0000000000000001"},
        {"1.00000000000000001", .read = "1.00000000000000001"},
        {"0.123456789012345678", .read = "0.123456789012345678"},
        {"1000000000000000.5", .read = "1000000000000000.5"},
        {"9007199254740991.5", .read = "9007199254740991.5"},
        {"1234567890123456.0", .read = "1234567890123456"},
        {"0.50000000000000000000000000", .read = "0.5"},
        {"5.551115123125783e-17", .read = "0.00000000000000005551115123125783"},
        {"5e-324", .read = "5e-324"},
        {"1E-399", .read = "1e-399"}};
    assert_fates(fates, COUNT_OF(fates));
}

static void noise_is_removed_with_a_warning(void **state) {
    (void)state;
    static const struct fate fates[] = {
        {"0.30000000000000004", "0.3", "0.30000000000000004 was read as 0.3,"},
        {"0.9999999999999999", "1", noise},
        {"3703703.6699999995", "3703703.67", noise},
        {"0.10000000000000001", "0.1", noise},
        {"1.000000000000000056e-01", "0.1", noise},
        {"9.499999999999999556e-01", "0.95", noise},
        {"0.1000000000000000055511151231257827021181583404541015625", "0.1", noise}};
    assert_fates(fates, COUNT_OF(fates));
    assert_as_profit((struct fate){"-0.30000000000000004", "-0.3", noise});
}

static void fifteen_digits_are_noise_only_in_a_profit(void **state) {
    (void)state;
    struct fate kept = {"0.300000000000001", .read = "0.300000000000001"};
    assert_as_profit((struct fate){kept.sent, "0.3", noise});
    assert_as_size(kept);
    assert_text(NULL, "{\"weights\":[@],\"capacities\":[9]}", kept, "0:@/0.300000000000001 | 0:9");
}

static void digits_past_the_limit_are_dropped_with_a_warning(void **state) {
    (void)state;
    static const struct fate fates[] = {
        {"0.6666666666666666666666666666", "0.6666666666666666666", length},
        {"0.9876543210987654321", "0.987654321098765432", length},
        {"0.5000000000000000000001", "0.5000000000000000001", length},
        {"0.9999999999999999999999", "0.999999999999999999", length},
        {"1e-500", "1e-400", length}};
    assert_fates(fates, COUNT_OF(fates));
}

static void removing_noise_never_costs_a_packing(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"items\":[{\"profit\":1,\"weight\":0.6666666666666667,\"quantity\":3}],"
         "\"capacities\":[2.0000000000000004]}",
         .outcome = "0:1/0.6666666666666667x3 | 0:2.0000000000000004"},
        {"{\"profits\":[1,1,1],\"weights\":[0.9999999999999999,1e-18,0.30000000000000004],"
         "\"capacities\":[0.9999999999999999]}",
         "0:1/0.9999999999999999 1:1/0.000000000000000001 2:1/0.3 | 0:1", .says = noise});
}

static void a_quantity_may_have_noise(void **state) {
    (void)state;
    assert_text("text/csv", "profit,weight,quantity\n7,8,@\n\ncapacity\n9\n",
                (struct fate){"3.0000000000000004", "3", noise}, "0:7/8x@ | 0:9");
}

static mkp_number read_printed(double value, int digit_count) {
    char text[NUMBER_TEXT_SIZE];
    mkp_number number;
    snprintf(text, sizeof text, "%.*g", digit_count, value);
    assert_true(number_parse(text_of(text), &number));
    return number;
}

static void random_doubles_are_kept_and_short_decimals_recovered(void **state) {
    (void)state;
    unsigned short seed[3] = {0};
    int taken_for_noise = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double value = erand48(seed) / 3 / (double)(UINT64_C(1) << nrand48(seed) % 60) * 1e9;
        mkp_number number = read_printed(value, 17);
        assert_true(strtod(NUMBER_TEXT(number), NULL) == value);
        taken_for_noise += noise_remove(&number, TRUST_DOUBLE);

        mkp_number typed = read_printed(value, 1 + round % 10);
        number = read_printed(mkp_number_to_double(typed), 16 + round % 4);
        noise_remove(&number, TRUST_DOUBLE);
        assert_string_equal(NUMBER_TEXT(number), NUMBER_TEXT(typed));
    }
    assert_in_range(taken_for_noise, 0, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_numbers_are_kept),
        cmocka_unit_test(noise_is_removed_with_a_warning),
        cmocka_unit_test(fifteen_digits_are_noise_only_in_a_profit),
        cmocka_unit_test(digits_past_the_limit_are_dropped_with_a_warning),
        cmocka_unit_test(removing_noise_never_costs_a_packing),
        cmocka_unit_test(a_quantity_may_have_noise),
        cmocka_unit_test(random_doubles_are_kept_and_short_decimals_recovered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
