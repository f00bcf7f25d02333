/* Exact decimals, to and from text; see number.h. */
#include "formats/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_NUMBER = 1100,   /* characters: the smallest double, written in full, has 1076 */
    EXPONENT_CEILING = 9999, /* past this, every number is too large or as good as zero */
    MOST_PLACES = 400,       /* that libmkp takes */
    MOST_PLAIN_ZEROS = 18
};

static const int64_t largest_number = INT64_C(1) << 53;
static const mkp_number huge = {1, EXPONENT_CEILING};

static uint64_t magnitude(int64_t value) { return value < 0 ? -(uint64_t)value : (uint64_t)value; }

/* One form for each value: an integer that fits has exponent 0, a fraction no trailing zero. */
static mkp_number normalised(mkp_number number) {
    if (number.digits == 0) return (mkp_number){0, 0};
    for (; number.exponent < 0 && number.digits % 10 == 0; number.exponent++) number.digits /= 10;
    for (; number.exponent > 0 && magnitude(number.digits) <= INT64_MAX / 10; number.exponent--)
        number.digits *= 10;
    return number;
}

/* Consumes a sign if there is one, and returns -1 or 1. */
static int take_sign(struct text *text) {
    if (text->size == 0 || (*text->start != '-' && *text->start != '+')) return 1;
    int sign = *text->start == '-' ? -1 : 1;
    *text = text_after(*text, 1);
    return sign;
}

/* Reads what follows the digits: nothing, or an exponent, which it adds. */
static bool scan_exponent(struct text text, int32_t *exponent) {
    if (text.size == 0) return true;
    if (*text.start != 'e' && *text.start != 'E') return false;
    text = text_after(text, 1);
    int sign = take_sign(&text);
    int32_t value = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!is_digit(text.start[i])) return false;
        if (value < EXPONENT_CEILING) value = 10 * value + (text.start[i] - '0');
    }
    *exponent += sign * value;
    return text.size > 0;
}

/* Drops the decimal places that libmkp does not take. A number that has lost digits, here or
 * before, ends in one that is not 0, so that it never passes for a shorter number. */
static mkp_number cut(mkp_number number, bool *exact) {
    for (; number.exponent < -MOST_PLACES && number.digits != 0; number.exponent++) {
        if (number.digits % 10 != 0) *exact = false;
        number.digits /= 10;
    }
    if (number.exponent < -MOST_PLACES) number.exponent = -MOST_PLACES;
    if (!*exact && number.digits % 10 == 0) number.digits++;
    return number;
}

/* Checks the syntax and keeps the leading digits that fit; *exact says that the rest were zeros. */
static bool scan(struct text text, mkp_number *number, bool *exact) {
    if (text.size > LONGEST_NUMBER) return false;
    int sign = take_sign(&text);
    bool any_digit = false;
    bool in_fraction = false;
    bool full = false;
    *number = (mkp_number){0, 0};
    *exact = true;
    for (; text.size > 0; text = text_after(text, 1)) {
        if (*text.start == '.' && !in_fraction) {
            in_fraction = true;
            continue;
        }
        if (!is_digit(*text.start)) break;
        int digit = *text.start - '0';
        any_digit = true;
        full =
            full || (number->digits >= INT64_MAX / 10 && number->digits > (INT64_MAX - digit) / 10);
        if (!full) number->digits = 10 * number->digits + digit;
        if (full && digit != 0) *exact = false;
        number->exponent += full - in_fraction;
    }
    if (!any_digit || !scan_exponent(text, &number->exponent)) return false;
    *number = cut(*number, exact);
    number->digits *= sign;
    *number = normalised(*number);
    return true;
}

bool number_parse_exact(struct text text, mkp_number *number) {
    bool exact = false;
    return scan(text, number, &exact) && exact && abs(number->exponent) < EXPONENT_CEILING;
}

bool number_parse(struct text text, mkp_number *number) { return scan(text, number, &(bool){0}); }

bool number_is_full(mkp_number number) {
    return number.exponent == -MOST_PLACES ||
           (number.exponent < 0 && magnitude(number.digits) >= INT64_MAX / 10);
}

int number_digit_count(mkp_number number) {
    uint64_t rest = magnitude(number.digits);
    int count = 0;
    while (rest > 0 && rest % 10 == 0) rest /= 10;
    for (; rest > 0; rest /= 10) count++;
    return count;
}

mkp_number number_from_double(double value) {
    if (fabs(value) <= (double)largest_number && value == floor(value))
        return (mkp_number){(int64_t)value, 0};

    /* Most values were typed with a few decimals, and one division proves it. */
    double scale = 10;
    for (int32_t places = 1; places <= 9 && fabs(value * scale) < 1e14; places++) {
        double digits = rint(value * scale);
        if (digits / scale == value) return normalised((mkp_number){(int64_t)digits, -places});
        scale *= 10;
    }
    char text[NUMBER_TEXT_SIZE];
    mkp_number number = huge;
    (void)snprintf(text, sizeof text, "%.14e", value);
    if (!number_parse_exact(text_of(text), &number)) return huge;

    /* Rounding must not carry a number that is past the limit back inside it. */
    return fabs(value) > (double)largest_number && !number_too_large(number) ? huge : number;
}

bool number_too_large(mkp_number number) {
    if (number.exponent <= 0 && magnitude(number.digits) <= (uint64_t)largest_number) return false;
    return number_compare(number, (mkp_number){largest_number, 0}) > 0 ||
           number_compare(number, (mkp_number){-largest_number, 0}) < 0;
}

bool number_to_integer(mkp_number number, int64_t *integer) {
    number = normalised(number);
    *integer = number.digits;
    return number.exponent == 0;
}

static int sign_of(int64_t value) { return (value > 0) - (value < 0); }

int number_compare(mkp_number a, mkp_number b) {
    if (a.digits == 0 || b.digits == 0) return sign_of(a.digits) - sign_of(b.digits);

    /* Bring the exponents together. Digits that would overflow outweigh the other number. */
    for (; a.exponent > b.exponent; a.exponent--) {
        if (magnitude(a.digits) > INT64_MAX / 10) return sign_of(a.digits);
        a.digits *= 10;
    }
    for (; b.exponent > a.exponent; b.exponent--) {
        if (magnitude(b.digits) > INT64_MAX / 10) return -sign_of(b.digits);
        b.digits *= 10;
    }
    return (a.digits > b.digits) - (a.digits < b.digits);
}

static char *put(char *out, const char *bytes, int size) {
    return mempcpy(out, bytes, (size_t)size);
}

size_t number_write(mkp_number number, char text[NUMBER_TEXT_SIZE]) {
    static const char zeros[] = "000000000000000000";
    char store[20];
    char *digits = store + sizeof store;
    number = normalised(number);
    uint64_t rest = magnitude(number.digits);
    do {
        *--digits = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    int count = (int)(store + sizeof store - digits);
    int64_t whole = (int64_t)count + number.exponent; /* digits before the point */

    char *out = text;
    if (number.digits < 0) *out++ = '-';
    if (number.exponent == 0) {
        out = put(out, digits, count);
    } else if (number.exponent > 0 || whole < -MOST_PLAIN_ZEROS) {
        out = put(out, digits, count);
        out += snprintf(out, sizeof "e-2147483648", "e%d", number.exponent);
    } else if (whole > 0) {
        out = put(put(put(out, digits, (int)whole), ".", 1), digits + whole, -number.exponent);
    } else {
        out = put(put(put(out, "0.", 2), zeros, (int)-whole), digits, count);
    }
    *out = '\0';
    return (size_t)(out - text);
}

const char *number_text(mkp_number number, char text[NUMBER_TEXT_SIZE]) {
    number_write(number, text);
    return text;
}
