/* Decimal arithmetic is exact, and rounds only in the direction asked for. */
#include "api/oracle.h"
#include "instance/decimal.h"

static void expect_number(mkp_number actual, int64_t digits, int exponent) {
    assert_int_equal(actual.digits, digits);
    assert_int_equal(actual.exponent, exponent);
}

static void numbers_are_made_normal_or_refused(void **state) {
    (void)state;
    const struct {
        mkp_number given, normal;
        mkp_error error;
    } cases[] = {{{1500, -3}, {15, -1}, MKP_OK},
                 {{-12, 2}, {-1200, 0}, MKP_OK},
                 {{0, INT32_MIN}, {0, 0}, MKP_OK},
                 {{0, INT32_MAX}, {0, 0}, MKP_OK},
                 {{10, -401}, {1, -400}, MKP_OK},
                 {{1, -401}, {0}, MKP_ERROR_ARGUMENT},
                 {{1, 19}, {0}, MKP_ERROR_NUMBER_TOO_LARGE},
                 {{1, INT32_MAX}, {0}, MKP_ERROR_NUMBER_TOO_LARGE},
                 {{INT64_MIN, 0}, {0}, MKP_ERROR_NUMBER_TOO_LARGE}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        mkp_number number = cases[i].given;
        assert_int_equal(decimal_normalize(&number), cases[i].error);
        if (!cases[i].error)
            expect_number(number, cases[i].normal.digits, cases[i].normal.exponent);
    }
}

static void conversion_gives_the_nearest_double(void **state) {
    (void)state;
    assert_true(mkp_number_to_double((mkp_number){3, -1}) == 0.3);
    assert_true(mkp_number_to_double((mkp_number){-123456789012345, -300}) ==
                -123456789012345e-300);
    assert_true(mkp_number_to_double((mkp_number){9007199254740993, -1}) == 900719925474099.3);
    assert_true(mkp_number_to_double((mkp_number){25, 3}) == 25000);
}

static mkp_number draw_number(uint64_t *seed) {
    int64_t largest = INT64_C(1) << draw(seed, 0, 60), digits = draw(seed, -largest, largest);
    mkp_number number = {digits, (int32_t)draw(seed, -24, -8)};
    assert_int_equal(decimal_normalize(&number), MKP_OK);
    return number;
}

static int sign(exact value) { return (value > 0) - (value < 0); }

static void sums_and_comparisons_match_integers(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        struct decimal_sum sum = {0}, twice = {0};
        exact total = 0;
        for (int term = 0; term < 1 + round % 7; term++) {
            mkp_number number = draw_number(&seed), other = draw_number(&seed);
            exact steps = steps_below(number, -24), other_steps = steps_below(other, -24);
            assert_int_equal(sign(decimal_compare(number, other)), sign(steps - other_steps));
            assert_int_equal(sign(decimal_sum_compare(&sum, other)), sign(total - other_steps));
            decimal_add(&sum, number);
            decimal_subtract(&sum, other);
            total += steps - other_steps;
        }
        decimal_add_sum(&twice, &sum);
        assert_int_equal(decimal_sums_compare(&twice, &sum), 0);
        decimal_add_sum(&twice, &sum);
        assert_int_equal(sign(decimal_sums_compare(&twice, &sum)), sign(total));

        exact low = steps_below(decimal_sum_round(&sum, 0, ROUND_DOWN), -24);
        exact high = steps_below(decimal_sum_round(&sum, 0, ROUND_UP), -24);
        assert_true(low <= total && total <= high);
        assert_true(high - low <= total * sign(total) / 100000000000000);
    }
}

static void steps_round_as_asked(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 20000; round++) {
        mkp_number number = draw_number(&seed);
        if (number.digits < 0) number.digits = -number.digits;
        int exponent = (int)draw(&seed, -19, 3);
        assert_true(decimal_steps(number, exponent, ROUND_DOWN) == steps_below(number, exponent));
        assert_true(decimal_steps(number, exponent, ROUND_UP) == steps_above(number, exponent));
    }
    assert_true(decimal_steps((mkp_number){7, 0}, -400, ROUND_DOWN) == (wide)1 << 100);
}

static void rounding_keeps_fifteen_digits_and_those_asked_for(void **state) {
    (void)state;
    expect_number(decimal_round(1234567890123456789, -10, 0, ROUND_DOWN), 123456789012345, -6);
    expect_number(decimal_round(1234567890123456789, -10, 0, ROUND_UP), 123456789012346, -6);
    expect_number(decimal_round(-1234567890123456789, -10, 0, ROUND_UP), -123456789012345, -6);
    expect_number(decimal_round(1234567890123456789, -10, -8, ROUND_UP), 12345678901234568, -8);
    expect_number(decimal_round(1234567890123456789, -1, 0, ROUND_UP), 123456789012345679, 0);
    expect_number(decimal_round(9999999999999999, -16, 0, ROUND_UP), 1, 0);
}

static void a_digit_in_the_last_place_is_not_lost(void **state) {
    (void)state;
    struct decimal_sum sum = {0};
    decimal_add(&sum, (mkp_number){1, 0});
    decimal_subtract(&sum, (mkp_number){1, -400});
    assert_true(decimal_sum_compare(&sum, (mkp_number){1, 0}) < 0);
    expect_number(decimal_sum_round(&sum, 0, ROUND_DOWN), 999999999999999, -15);
    expect_number(decimal_sum_round(&sum, 0, ROUND_UP), 1, 0);
    decimal_subtract(&sum, (mkp_number){1, 0});
    expect_number(decimal_sum_round(&sum, 0, ROUND_UP), -1, -400);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_made_normal_or_refused),
        cmocka_unit_test(conversion_gives_the_nearest_double),
        cmocka_unit_test(sums_and_comparisons_match_integers),
        cmocka_unit_test(steps_round_as_asked),
        cmocka_unit_test(rounding_keeps_fifteen_digits_and_those_asked_for),
        cmocka_unit_test(a_digit_in_the_last_place_is_not_lost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
