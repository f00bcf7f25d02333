/* Floating-point noise; see noise.h. */
#include "formats/text/noise.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/text/number.h"

enum {
    FIVE_ZEROS = 100000,
    FEWEST_TRUSTED_PLACES = 3, /* the half in 1000000000000000.5 is no noise */
    MORE_THAN_ARE_READ = 30,
    MOST_EXACT_PLACES = 27 /* whose power of ten has 64 significant bits or fewer */
};

static bool prints_as(double value, int digit_count, mkp_number number) {
    char text[NUMBER_TEXT_SIZE];
    mkp_number printed;
    (void)snprintf(text, sizeof text, "%.*e", digit_count - 1, value);
    return number_parse(text_of(text), &printed) && number_compare(printed, number) == 0;
}

/* A short cut past printing: a double lies well within half a unit of its last digit. */
static bool is_close_to_double(mkp_number number, int digit_count) {
    if (LDBL_MANT_DIG < 64 || digit_count > DBL_DECIMAL_DIG || number.exponent < -MOST_EXACT_PLACES)
        return false;
    long double scale = 1;
    for (int32_t place = number.exponent; place < 0; place++) scale *= 10;
    long double value = (long double)number.digits / scale;
    return fabsl(value - (double)value) * scale < 0.49L;
}

/* No double prints as 1.00000000000000001, so whoever wrote that meant it. */
static bool is_printed_double(mkp_number number, int digit_count) {
    if (is_close_to_double(number, digit_count)) return true;
    double value = mkp_number_to_double(number);
    return prints_as(value, digit_count, number) ||
           (number_is_full(number) && prints_as(value, MORE_THAN_ARE_READ, number));
}

bool noise_remove(mkp_number *number, enum trusted_digits trusted) {
    if (number->exponent >= -FEWEST_TRUSTED_PLACES) return false;
    int digit_count = number_digit_count(*number);
    int64_t unit = 1;
    int32_t exponent = number->exponent;
    for (int place = (int)trusted; place < digit_count; place++, exponent++) unit *= 10;
    int64_t size = llabs(number->digits);
    int64_t rounded = size / unit + (2 * (size % unit) >= unit);
    if (unit == 1 || rounded % FIVE_ZEROS != 0 || exponent > -FEWEST_TRUSTED_PLACES ||
        !is_printed_double(*number, digit_count))
        return false;
    for (; exponent < 0 && rounded % 10 == 0; exponent++) rounded /= 10;
    *number = (mkp_number){number->digits < 0 ? -rounded : rounded, exponent};
    return true;
}
