/* A number as a spreadsheet shows it; see cell.h. */
#include "formats/table/cell.h"

#include "formats/text/units.h"

enum { LONGEST_CELL = 400 };

/* Other ways to write a character of a number. Every grouping mark but . and , becomes a space. */
static const struct {
    const char *written;
    char plain;
} lookalikes[] = {{"\u2212", '-'}, {"\uff0d", '-'}, {"\uff0c", ','}, {"\uff0e", '.'}, {"'", ' '},
                  {"\u2019", ' '}, {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '}};

static char take_plain_character(struct text *cell) {
    static const char wide_zero[] = "\uff10";
    for (size_t i = 0; !is_digit(*cell->start) && i < COUNT_OF(lookalikes); i++)
        if (text_take_prefix(cell, lookalikes[i].written)) return lookalikes[i].plain;
    if (cell->size >= 3 && memcmp(cell->start, wide_zero, 2) == 0) {
        int digit = (unsigned char)cell->start[2] - (unsigned char)wide_zero[2];
        if (digit >= 0 && digit <= 9) {
            *cell = text_after(*cell, 3);
            return (char)('0' + digit);
        }
    }
    *cell = text_after(*cell, 1);
    return cell->start[-1];
}

static bool take_minus(struct text *text) {
    if (text_take_prefix(text, "-")) return true;
    text_take_prefix(text, "+");
    return false;
}

static bool is_numeral(char character) {
    return is_digit(character) || character == '.' || character == ',';
}

/* Leaves the digits and their marks, having taken a unit and a sign from around them. */
static bool take_affixes(struct text *text, bool *negative, const char **unit) {
    struct text inner = *text;
    bool bracketed = text_take_prefix(&inner, "(") && text_take_suffix(&inner, ")");
    if (bracketed) *text = text_trim(inner);
    bool minus = take_minus(text);

    size_t start = 0;
    size_t end = text->size;
    while (start < end && !is_numeral(text->start[start]) && text->start[start] != '-') start++;
    while (end > start && !is_numeral(text->start[end - 1])) end--;
    struct text before = text_trim((struct text){text->start, start});
    struct text after = text_trim(text_after(*text, end));
    *text = (struct text){text->start + start, end - start};
    bool inner_minus = before.size > 0 && text_take_prefix(text, "-");
    *negative = bracketed || minus || inner_minus;
    if (bracketed + minus + inner_minus > 1 || (before.size > 0 && after.size > 0)) return false;
    if (before.size == 0 && after.size == 0) return true;
    *unit = unit_find(before.size > 0 ? before : after);
    return *unit != NULL;
}

/* Copies the digits before the decimal mark, and takes them from `text`. Their groups must be
 * thousands, or India's pairs before the last three, all with one separator. */
static bool copy_whole_part(struct text *text, char other_mark, char **out) {
    char separator = '\0';
    size_t group = 0;
    bool leading_zero = text->size > 0 && *text->start == '0';
    for (; text->size > 0; *text = text_after(*text, 1)) {
        char character = *text->start;
        if (is_digit(character)) {
            *(*out)++ = character;
            group++;
            continue;
        }
        if (character != other_mark && character != ' ') break;
        bool fits = separator
                        ? character == separator && (group == 3 || (group == 2 && separator == ','))
                        : group >= 1 && !leading_zero;
        if (!fits || group > 3) return false;
        separator = character;
        group = 0;
    }
    bool has_exponent =
        memchr(text->start, 'e', text->size) || memchr(text->start, 'E', text->size);
    return !separator || (group == 3 && !has_exponent);
}

static bool read_with_mark(struct text text, enum decimal_mark mark, mkp_number *number) {
    char plain[LONGEST_CELL];
    char *out = plain;
    char decimal = mark == DECIMAL_POINT ? '.' : ',';
    if (text.size == 0 || !is_numeral(*text.start) ||
        !copy_whole_part(&text, mark == DECIMAL_POINT ? ',' : '.', &out))
        return false;
    for (size_t i = 0; i < text.size; i++) {
        if (text.start[i] == '.' && decimal != '.') return false;
        *out++ = (char)(text.start[i] == decimal ? '.' : text.start[i]);
    }
    return number_parse((struct text){plain, (size_t)(out - plain)}, number);
}

bool cell_read(struct text cell, struct cell_number *number) {
    *number = (struct cell_number){0};
    if (text_is_digits(cell) && number_parse(cell, &number->value[DECIMAL_POINT])) {
        number->value[DECIMAL_COMMA] = number->value[DECIMAL_POINT];
        number->reads[DECIMAL_POINT] = number->reads[DECIMAL_COMMA] = true;
        return true;
    }
    if (cell.size == 0 || cell.size > LONGEST_CELL) return false;
    char plain[LONGEST_CELL];
    struct text text = {plain, 0};
    while (cell.size > 0) plain[text.size++] = take_plain_character(&cell);
    bool negative = false;
    if (!take_affixes(&text, &negative, &number->unit)) return false;
    for (enum decimal_mark mark = DECIMAL_POINT; mark <= DECIMAL_COMMA; mark++) {
        number->reads[mark] = read_with_mark(text, mark, &number->value[mark]);
        if (negative) number->value[mark].digits = -number->value[mark].digits;
    }
    return number->reads[DECIMAL_POINT] || number->reads[DECIMAL_COMMA];
}

void cell_show_mark(struct text cell, bool shown[DECIMAL_MARKS]) {
    struct cell_number number;
    if (cell_read(cell, &number) && number.reads[DECIMAL_POINT] != number.reads[DECIMAL_COMMA])
        shown[number.reads[DECIMAL_POINT] ? DECIMAL_POINT : DECIMAL_COMMA] = true;
}

bool cell_is_unlimited(struct text cell) {
    static const char *const words[] = {"unlimited", "no limit", "inf",        "infinite",
                                        "infinity",  "∞",        "unbegrenzt", "illimité",
                                        "ilimitado", "無制限",   NULL};
    return name_find(cell, words) >= 0;
}

bool cell_is_number(struct text cell) {
    struct cell_number number;
    return cell_read(cell, &number);
}

bool row_holds_number(const struct row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (cell_is_number(row->cells[i])) return true;
    return false;
}
