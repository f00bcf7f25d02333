/* Exact arithmetic on the user's decimals, and rounding in a stated direction.
 *
 * A number is "normal" when its exponent is from -MAX_PLACES to 0 and no zero ends its fraction.
 * Except for decimal_normalize, everything here takes and returns normal numbers.
 */
#ifndef MKP_DECIMAL_H
#define MKP_DECIMAL_H

#include "mkp.h"
#include "support/arithmetic.h"

enum { MAX_PLACES = 400, SIGNIFICANT_DIGITS = 15, LIMB_DIGITS = 18 };

enum rounding { ROUND_DOWN, ROUND_UP };

mkp_error decimal_normalize(mkp_number *number);

/* How many steps of 10^exponent make the number, which is not negative; capped at 2^100. */
wide decimal_steps(mkp_number number, int exponent, enum rounding rounding);

/* steps x 10^exponent. Keeps 15 significant digits, and beyond them those from 10^kept up, as far
 * as 63 bits allow; a whole part beyond that is clamped. Neither exponent is positive. */
mkp_number decimal_round(wide steps, int exponent, int kept, enum rounding rounding);

/* Negative, zero or positive, as left is below, equal to or above right. */
int decimal_compare(mkp_number left, mkp_number right);

/* whole + the fraction, whose limbs are its digits in base 10^18. All zero is 0. */
struct decimal_sum {
    wide whole;
    int limb_count;
    int64_t limbs[MAX_PLACES / LIMB_DIGITS + 1];
};

void decimal_add_fraction(struct decimal_sum *sum, mkp_number number);

static inline void decimal_add(struct decimal_sum *sum, mkp_number number) {
    if (number.exponent == 0)
        sum->whole += number.digits;
    else
        decimal_add_fraction(sum, number);
}

void decimal_add_sum(struct decimal_sum *sum, const struct decimal_sum *other);
void decimal_subtract(struct decimal_sum *sum, mkp_number number);
void decimal_subtract_sum(struct decimal_sum *sum, const struct decimal_sum *other);
int decimal_sum_compare(const struct decimal_sum *sum, mkp_number number);
int decimal_sums_compare(const struct decimal_sum *left, const struct decimal_sum *right);

/* As decimal_round. */
mkp_number decimal_sum_round(const struct decimal_sum *sum, int kept, enum rounding rounding);

enum { DECIMAL_TEXT_SIZE = 20 + 1 + (MAX_PLACES / LIMB_DIGITS + 1) * LIMB_DIGITS + 1 };

/* Every digit of a sum of at most 2^62 in size, with no exponent. */
void decimal_sum_write(const struct decimal_sum *sum, char text[DECIMAL_TEXT_SIZE]);

/* About part / whole, which neither tiny nor huge exponents upset. */
double decimal_fraction(mkp_number part, mkp_number whole);

/* About (upper - lower) / max(|upper|, |lower|), and 0 when the two are equal. */
double decimal_relative_gap(mkp_number upper, mkp_number lower);

#endif
