/* Rewrites lenient JSON as strict JSON; see repair.h. */
#include "formats/json/repair.h"

#include "formats/text/number.h"

enum { DIGITS_IN_A_DOUBLE = 15, DIGITS_IN_AN_INTEGER = 18, SAFE_EXPONENT = -290 };

static size_t string_size(struct text rest) {
    size_t size = 1;
    while (size < rest.size && rest.start[size] != '"') size += rest.start[size] == '\\' ? 2 : 1;
    return size < rest.size ? size + 1 : rest.size;
}

static size_t word_size(struct text rest) {
    size_t size = 1;
    while (size < rest.size && !is_blank(rest.start[size]) &&
           !strchr(",:[]{}\"/#", rest.start[size]))
        size++;
    return size;
}

/* The size of the comment or white space that starts here, or 0. An unclosed comment is neither. */
static size_t filler_size(struct text rest) {
    if (is_blank(*rest.start)) return 1;
    if (!strchr("/#\xc2", *rest.start)) return 0;
    struct text body = rest;
    if (text_take_prefix(&body, "\u00a0")) return rest.size - body.size;
    if (text_take_prefix(&body, "//") || text_take_prefix(&body, "#")) {
        const char *end = memchr(body.start, '\n', body.size);
        return end ? (size_t)(end - rest.start) : rest.size;
    }
    if (!text_take_prefix(&body, "/*")) return 0;
    const char *end = memmem(body.start, body.size, "*/", 2);
    return end ? (size_t)(end - rest.start) + 2 : 0;
}

bool json_may_lose_digits(struct text text) {
    size_t run = 0; /* of digits and points */
    for (size_t i = 0; i < text.size; i++) {
        run = is_digit(text.start[i]) || text.start[i] == '.' ? run + 1 : 0;
        if (run > DIGITS_IN_A_DOUBLE) return true;
        if (run == 3 && i >= 4 && text.start[i - 3] == '-' &&
            (text.start[i - 4] == 'e' || text.start[i - 4] == 'E'))
            return true;
    }
    return false;
}

/* jansson holds an integer in 64 bits, and any other number in a double. */
static bool needs_quotes(struct text word) {
    mkp_number number;
    int64_t integer = 0;
    if (!json_may_lose_digits(word) || !number_parse(word, &number)) return false;
    if (!memchr(word.start, '.', word.size) && !memchr(word.start, 'e', word.size) &&
        !memchr(word.start, 'E', word.size))
        return word.size > DIGITS_IN_AN_INTEGER &&
               !(number_parse_exact(word, &number) && number_to_integer(number, &integer));
    if (number.exponent == 0 && !number_too_large(number)) return false;
    return number_digit_count(number) > DIGITS_IN_A_DOUBLE || number.exponent < SAFE_EXPONENT;
}

/* Copies the token that starts `rest`, and returns its size there. */
static size_t copy_token(struct text rest, struct buffer *out) {
    size_t size = 1;
    if (*rest.start == '"') size = string_size(rest);
    if (*rest.start == '/') size = rest.size; /* no comment, so jansson will stop here */
    bool quoted = false;
    if (*rest.start == '-' || is_digit(*rest.start)) {
        size = word_size(rest);
        quoted = needs_quotes((struct text){rest.start, size});
    }
    if (quoted) buffer_add_char(out, '"');
    buffer_add(out, rest.start, size);
    if (quoted) buffer_add_char(out, '"');
    return size;
}

size_t json_repair(struct text text, size_t limit, struct buffer *out) {
    size_t offset = 0;
    size_t comma = 0; /* where in `out` the last token is, if it is a comma after a value */
    char previous = '[';
    buffer_reserve(out, text.size);
    while (offset < text.size && out->size < limit && !out->failed) {
        struct text rest = text_after(text, offset);
        size_t filler = filler_size(rest);
        for (size_t i = 0; i < filler; i++) buffer_add_char(out, ' ');
        offset += filler;
        if (filler > 0) continue;

        char first = *rest.start;
        if (comma && (first == ']' || first == '}')) out->data[comma] = ' ';
        comma = first == ',' && !strchr("[{,:", previous) ? out->size : 0;
        previous = first;
        offset += copy_token(rest, out);
    }
    size_t excess = out->size > limit ? out->size - limit : 0;
    return offset > excess ? offset - excess : 0;
}
