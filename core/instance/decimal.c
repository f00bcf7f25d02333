#include "instance/decimal.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LIMB_BASE INT64_C(1000000000000000000)
#define MAX_STEPS ((wide)1 << 100)

static const int64_t power_of_ten[LIMB_DIGITS + 1] = {1,
                                                      10,
                                                      100,
                                                      1000,
                                                      10000,
                                                      100000,
                                                      1000000,
                                                      10000000,
                                                      100000000,
                                                      1000000000,
                                                      10000000000,
                                                      100000000000,
                                                      1000000000000,
                                                      10000000000000,
                                                      100000000000000,
                                                      1000000000000000,
                                                      10000000000000000,
                                                      100000000000000000,
                                                      LIMB_BASE};

double mkp_number_to_double(mkp_number number) {
    /* With both operands exact, one division rounds correctly. */
    if (number.exponent <= 0 && number.exponent >= -LIMB_DIGITS &&
        number.digits <= INT64_C(1) << 53 && number.digits >= -(INT64_C(1) << 53))
        return (double)number.digits / (double)power_of_ten[-number.exponent];
    char text[40];
    (void)snprintf(text, sizeof text, "%" PRId64 "e%" PRId32, number.digits, number.exponent);
    return strtod(text, NULL);
}

static mkp_number without_trailing_zeros(int64_t digits, int exponent) {
    if (digits == 0) return (mkp_number){0, 0};
    for (; exponent < 0 && digits % 10 == 0; exponent++) digits /= 10;
    return (mkp_number){digits, exponent};
}

mkp_error decimal_normalize(mkp_number *number) {
    *number = without_trailing_zeros(number->digits, number->exponent);
    for (; number->exponent > 0; number->exponent--)
        if (__builtin_mul_overflow(number->digits, 10, &number->digits))
            return MKP_ERROR_NUMBER_TOO_LARGE;
    if (number->digits == INT64_MIN) return MKP_ERROR_NUMBER_TOO_LARGE;
    return number->exponent < -MAX_PLACES ? MKP_ERROR_ARGUMENT : MKP_OK;
}

wide decimal_steps(mkp_number number, int exponent, enum rounding rounding) {
    int shift = number.exponent - exponent;
    if (shift < -LIMB_DIGITS) return rounding == ROUND_UP && number.digits > 0;
    if (shift < 0) {
        int64_t step = power_of_ten[-shift];
        return number.digits / step + (rounding == ROUND_UP && number.digits % step != 0);
    }
    wide steps = (wide)number.digits * power_of_ten[min32(shift, LIMB_DIGITS)];
    for (shift -= LIMB_DIGITS; shift > 0 && steps > 0 && steps < MAX_STEPS; shift--) steps *= 10;
    return steps < MAX_STEPS ? steps : MAX_STEPS;
}

/* How many digits follow the significant ones, counting no further than a limb. */
static int surplus_digits(wide magnitude) {
    int surplus = 0;
    while (surplus < LIMB_DIGITS &&
           magnitude >= (wide)power_of_ten[SIGNIFICANT_DIGITS] * power_of_ten[surplus])
        surplus++;
    return surplus;
}

mkp_number decimal_round(wide steps, int exponent, int kept, enum rounding rounding) {
    bool negative = steps < 0, away = negative == (rounding == ROUND_DOWN);
    wide magnitude = negative ? -steps : steps;
    for (;;) {
        int dropped = min32(surplus_digits(magnitude), kept - exponent);
        if (dropped <= 0 && magnitude > INT64_MAX && exponent < 0) dropped = 1;
        if (dropped <= 0) break;
        magnitude = (magnitude + (away ? power_of_ten[dropped] - 1 : 0)) / power_of_ten[dropped];
        exponent += dropped;
    }
    int64_t digits = magnitude > INT64_MAX ? INT64_MAX : (int64_t)magnitude;
    return without_trailing_zeros(negative ? -digits : digits, exponent);
}

void decimal_add_fraction(struct decimal_sum *sum, mkp_number number) {
    int limb = (-number.exponent - 1) / LIMB_DIGITS;
    int places = -number.exponent - limb * LIMB_DIGITS;
    sum->limb_count = max32(sum->limb_count, limb + 1);
    int64_t addend = number.digits % power_of_ten[places] * power_of_ten[LIMB_DIGITS - places];
    int64_t above = number.digits / power_of_ten[places];
    for (; limb >= 0 && (addend != 0 || above != 0); limb--) {
        int64_t total = sum->limbs[limb] + addend;
        int64_t carry = (total >= LIMB_BASE) - (total < 0);
        sum->limbs[limb] = total - carry * LIMB_BASE;
        addend = above + carry;
        above = 0;
    }
    sum->whole += addend;
}

void decimal_add_sum(struct decimal_sum *sum, const struct decimal_sum *other) {
    sum->whole += other->whole;
    for (int limb = 0; limb < other->limb_count; limb++)
        decimal_add_fraction(sum, (mkp_number){other->limbs[limb], -(limb + 1) * LIMB_DIGITS});
}

void decimal_subtract(struct decimal_sum *sum, mkp_number number) {
    decimal_add(sum, (mkp_number){-number.digits, number.exponent});
}

void decimal_subtract_sum(struct decimal_sum *sum, const struct decimal_sum *other) {
    sum->whole -= other->whole;
    for (int limb = 0; limb < other->limb_count; limb++)
        decimal_add_fraction(sum, (mkp_number){-other->limbs[limb], -(limb + 1) * LIMB_DIGITS});
}

static bool has_digits_from(const struct decimal_sum *sum, int limb) {
    for (; limb < sum->limb_count; limb++)
        if (sum->limbs[limb] != 0) return true;
    return false;
}

int decimal_sums_compare(const struct decimal_sum *left, const struct decimal_sum *right) {
    if (left->whole != right->whole) return left->whole < right->whole ? -1 : 1;
    for (int limb = 0; limb < max32(left->limb_count, right->limb_count); limb++)
        if (left->limbs[limb] != right->limbs[limb])
            return left->limbs[limb] < right->limbs[limb] ? -1 : 1;
    return 0;
}

int decimal_sum_compare(const struct decimal_sum *sum, mkp_number number) {
    struct decimal_sum other = {0};
    decimal_add(&other, number);
    return decimal_sums_compare(sum, &other);
}

int decimal_compare(mkp_number left, mkp_number right) {
    if (left.exponent == right.exponent)
        return (left.digits > right.digits) - (left.digits < right.digits);
    struct decimal_sum sum = {0};
    decimal_add(&sum, left);
    return decimal_sum_compare(&sum, right);
}

mkp_number decimal_sum_round(const struct decimal_sum *sum, int kept, enum rounding rounding) {
    wide steps = sum->whole;
    int limb = 0;
    for (; limb < sum->limb_count && steps <= INT64_MAX && steps >= -INT64_MAX; limb++)
        steps = steps * LIMB_BASE + sum->limbs[limb];
    steps += rounding == ROUND_UP && has_digits_from(sum, limb);
    return decimal_round(steps, -limb * LIMB_DIGITS, kept, rounding);
}

void decimal_sum_write(const struct decimal_sum *sum, char text[DECIMAL_TEXT_SIZE]) {
    struct decimal_sum negated = {0};
    bool negative = sum->whole < 0;
    if (negative) {
        decimal_subtract_sum(&negated, sum);
        sum = &negated;
    }
    int size = snprintf(text, DECIMAL_TEXT_SIZE, "%s%" PRId64 ".", negative ? "-" : "",
                        (int64_t)sum->whole);
    for (int limb = 0; limb < sum->limb_count; limb++)
        size += snprintf(text + size, (size_t)(DECIMAL_TEXT_SIZE - size), "%0*" PRId64, LIMB_DIGITS,
                         sum->limbs[limb]);
    while (text[size - 1] == '0') size--;
    text[text[size - 1] == '.' ? size - 1 : size] = '\0';
}

double decimal_fraction(mkp_number part, mkp_number whole) {
    if (part.digits == 0) return 0;
    return mkp_number_to_double((mkp_number){part.digits, part.exponent - whole.exponent}) /
           (double)whole.digits;
}

double decimal_relative_gap(mkp_number upper, mkp_number lower) {
    struct decimal_sum gap = {0};
    decimal_add(&gap, upper);
    decimal_subtract(&gap, lower);
    mkp_number below = {-lower.digits, lower.exponent};
    mkp_number size = decimal_compare(upper, below) >= 0 ? upper : below;
    return fmin(decimal_fraction(decimal_sum_round(&gap, -MAX_PLACES, ROUND_UP), size),
                upper.digits > 0 && lower.digits < 0 ? 2 : 1);
}
