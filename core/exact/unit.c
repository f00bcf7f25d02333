/* Tries each power of ten, and one fraction of the largest number found by continued fractions. */
#include "exact/unit.h"

#include <math.h>
#include <stdlib.h>

enum { POWERS_TRIED = 18, FRACTION_DIGITS = 16, MOST_PARTS = 10000000, WORK_PER_NUMBER = 50 };

#define LARGEST_QUOTIENT 0x1p53
#define NEGLIGIBLE 1e-9      /* a share of a number that is no part of its structure */
#define PRINTING_ERROR 2e-14 /* in the ratio of two numbers of 15 digits */

double unit_ratio(mkp_number value, mkp_number unit) {
    if (value.digits == 0) return 0;
    return (double)value.digits / (double)unit.digits * pow(10, value.exponent - unit.exponent);
}

mkp_number summands_largest(const struct summands *summands) {
    mkp_number largest = {0};
    for (int64_t i = 0; i < summands->count; i++) {
        mkp_number size = {llabs(summands->value[i].digits), summands->value[i].exponent};
        if (largest.digits == 0 || unit_ratio(size, largest) > 1) largest = size;
    }
    return largest;
}

/* The quotient is from about a half to 2^53, so the two are aligned within 128 bits. */
int64_t unit_divide(mkp_number *value, mkp_number unit) {
    if (fabs(unit_ratio(*value, unit)) < 0.5) return 0;
    wide dividend = llabs(value->digits), divisor = unit.digits;
    for (; value->exponent > unit.exponent; value->exponent--) dividend *= 10;
    for (; unit.exponent > value->exponent; unit.exponent--) divisor *= 10;
    wide quotient = (dividend + divisor / 2) / divisor;
    int sign = value->digits < 0 ? -1 : 1;
    value->digits = sign * (int64_t)(dividend - quotient * divisor);
    return sign * (int64_t)quotient;
}

struct candidate {
    mkp_number unit;
    double spill; /* the remainders' total, in units; infinite if the unit will not do */
};

/* Widens the unit by the quotients' common factor. The spill is kept below a half, which is far
 * more margin than its rounding needs. */
static struct candidate assess(struct budget *budget, const struct summands *summands,
                               int64_t limit, mkp_number unit) {
    const struct candidate useless = {.spill = INFINITY};
    int64_t factor = 0, remainders = 0;
    wide quotients = 0;
    double spill = 0;
    for (int64_t i = 0; i < summands->count; i++) {
        mkp_number rest = summands->value[i];
        if (fabs(unit_ratio(rest, unit)) > LARGEST_QUOTIENT) return useless;
        int64_t quotient = llabs(unit_divide(&rest, unit));
        factor = gcd64(quotient, factor);
        quotients += (wide)quotient * summands->copies[i];
        remainders += rest.digits != 0 ? summands->copies[i] : 0;
        spill += fabs(unit_ratio(rest, unit)) * summands->copies[i];
        if ((factor > 0 && spill >= (double)factor / 2) || budget_spend(budget, WORK_PER_NUMBER))
            return useless;
    }
    if (factor == 0 || limit / (quotients / factor + 1) <= 2 * (wide)remainders ||
        __builtin_mul_overflow(unit.digits, factor, &unit.digits))
        return useless;
    return (struct candidate){unit, spill / (double)factor};
}

/* The least denominator of a fraction within `error` of the value, or one over MOST_PARTS. */
static double denominator_of(double value, double error) {
    double previous = 0, denominator = 1, rest = value - floor(value);
    while (denominator <= MOST_PARTS &&
           fabs(remainder(value * denominator, 1)) > error * denominator) {
        if (rest < 1.0 / MOST_PARTS) return INFINITY;
        double term = floor(1 / rest), next = term * denominator + previous;
        rest = 1 / rest - term;
        previous = denominator;
        denominator = next;
    }
    return denominator;
}

/* The largest number, divided into the fewest parts that measure all the others; or else whole. */
static mkp_number common_fraction(const struct summands *summands, mkp_number largest) {
    double parts = 1;
    for (int64_t i = 0; i < summands->count && parts <= MOST_PARTS; i++) {
        double share = fabs(unit_ratio(summands->value[i], largest));
        if (share > NEGLIGIBLE)
            parts *= denominator_of(share * parts, share * parts * PRINTING_ERROR);
    }
    if (parts == 1 || parts > MOST_PARTS) return largest;
    wide digits = largest.digits, divisor = (wide)parts;
    for (; (double)digits < parts * pow(10, FRACTION_DIGITS - 1); digits *= 10) largest.exponent--;
    return (mkp_number){(int64_t)((digits + divisor / 2) / divisor), largest.exponent};
}

bool unit_find(struct budget *budget, const struct summands *summands, int64_t limit,
               mkp_number *unit) {
    mkp_number largest = summands_largest(summands);
    int exponent = largest.exponent + (int)log10((double)largest.digits) + 1;
    struct candidate best = assess(budget, summands, limit, largest);
    for (int power = 0; power < POWERS_TRIED && best.spill > 0; power++) {
        struct candidate next = assess(budget, summands, limit, (mkp_number){1, exponent - power});
        if (next.spill < best.spill) best = next;
        if (next.spill < NEGLIGIBLE * NEGLIGIBLE) break;
    }
    if (best.spill > NEGLIGIBLE) {
        struct candidate next = assess(budget, summands, limit, common_fraction(summands, largest));
        if (next.spill < best.spill) best = next;
    }
    *unit = best.unit;
    return isfinite(best.spill);
}
