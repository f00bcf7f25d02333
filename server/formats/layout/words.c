/* Plain text as a run of words; see words.h. */
#include "formats/layout/words.h"

enum { LONGEST_WORD = 400 };

static bool is_punctuation(char character) {
    static const bool marks[256] = {
        [','] = true, [';'] = true, ['|'] = true, ['"'] = true, ['('] = true,
        [')'] = true, ['['] = true, [']'] = true, ['{'] = true, ['}'] = true};
    return marks[(unsigned char)character];
}

static bool starts_comment(struct text text) {
    return *text.start == '#' || text_starts_with(text, "//");
}

/* Skips what lies between words, and says whether a line ended there. */
static bool skip_gap(struct text *text) {
    bool line_ended = false;
    while (text->size > 0 && !is_digit(*text->start)) {
        size_t size = is_punctuation(*text->start) ? 1 : text_space_size(*text);
        if (starts_comment(*text)) {
            const char *end = memchr(text->start, '\n', text->size);
            size = end ? (size_t)(end - text->start) : text->size;
        }
        if (size == 0) break;
        line_ended |= *text->start == '\n';
        *text = text_after(*text, size);
    }
    return line_ended || text->size == 0;
}

struct scanner scanner_of(struct text whole, struct text part, enum comma comma) {
    struct scanner scanner = {whole, part, comma, {part.start, 0}, true};
    skip_gap(&scanner.rest);
    return scanner;
}

/* Whether the word ends before rest.start[at]. A no-break space before three digits may group
 * thousands, so it stays in the word, to be refused. */
static bool ends_word(struct text rest, size_t at, enum comma comma) {
    struct text next = text_after(rest, at);
    if (is_digit(*next.start)) return false;
    bool after_digit = at > 0 && is_digit(rest.start[at - 1]);
    if (*next.start == ',')
        return comma == COMMA_SEPARATES || !after_digit ||
               text_leading_digits(text_after(next, 1)) == 0;
    size_t space = text_space_size(next);
    if (space > 1) return !after_digit || text_leading_digits(text_after(next, space)) != 3;
    return space > 0 || is_punctuation(*next.start) || starts_comment(next);
}

bool scanner_next(struct scanner *scanner) {
    struct text rest = scanner->rest;
    size_t size = 0;
    while (size < rest.size && !ends_word(rest, size, scanner->comma)) size++;
    scanner->word = (struct text){rest.start, size};
    scanner->rest = text_after(rest, size);
    scanner->ends_line = skip_gap(&scanner->rest);
    return size > 0;
}

void scanner_skip(struct scanner *scanner, size_t count) {
    while (count-- > 0 && scanner_next(scanner)) continue;
}

size_t scanner_left_on_line(struct scanner scanner) {
    size_t count = 0;
    while (scanner_next(&scanner)) {
        count++;
        if (scanner.ends_line) break;
    }
    return count;
}

/* The word as number_parse takes it. Beside decimal commas, a point may group thousands. */
static bool plain_word(const struct scanner *scanner, char store[LONGEST_WORD], struct text *word) {
    *word = scanner->word;
    if (scanner->comma == COMMA_SEPARATES) return true;
    bool is_decimal = scanner->comma == COMMA_IS_DECIMAL;
    if (word->size > LONGEST_WORD || (is_decimal && memchr(word->start, '.', word->size)))
        return false;
    size_t size = 0;
    for (size_t i = 0; i < word->size; i++) {
        if (word->start[i] != ',') store[size++] = word->start[i];
        if (word->start[i] == ',' && is_decimal) store[size++] = '.';
    }
    *word = (struct text){store, size};
    return true;
}

bool scanner_number(const struct scanner *scanner, mkp_number *number) {
    char store[LONGEST_WORD];
    struct text word;
    return plain_word(scanner, store, &word) && number_parse(word, number);
}

bool scanner_count(const struct scanner *scanner, size_t *count) {
    mkp_number number;
    if (!scanner_number(scanner, &number) || number.exponent != 0 || number.digits < 0 ||
        number_too_large(number))
        return false;
    *count = (size_t)number.digits;
    return true;
}

bool scanner_refuse_word(const struct scanner *scanner, struct refusal *refusal) {
    refusal_set(refusal, REFUSAL_INVALID_TEXT,
                "\"%.*s\" is not a number; write plain ones such as %s, with no unit or thousands "
                "separator, and put a # before any remark",
                text_shown(scanner->word), scanner->word.start,
                scanner->comma == COMMA_IS_DECIMAL ? "1234,5" : "1234.5");
    return scanner_blame(scanner, refusal);
}

static size_t offset_of(const struct scanner *scanner) {
    return (size_t)(scanner->word.start - scanner->whole.start);
}

bool scanner_blame(const struct scanner *scanner, struct refusal *refusal) {
    return refusal_at_offset(refusal, scanner->whole, offset_of(scanner));
}

size_t scanner_line(const struct scanner *scanner) {
    size_t line = 0;
    size_t column = 0;
    text_locate(scanner->whole, offset_of(scanner), &line, &column);
    return line;
}
