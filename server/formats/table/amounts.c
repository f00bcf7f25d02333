/* The value of a table's cell; see amounts.h. */
#include "formats/table/amounts.h"

/* For a cell with two readings that differ. */
static bool choose_mark(struct amounts *amounts, struct text cell, size_t line,
                        const struct cell_number *number, enum decimal_mark *mark,
                        struct refusal *refusal) {
    bool *shown = amounts->shown;
    if (!amounts->surveyed) dialect_decimal_marks(&amounts->dialect, shown);
    amounts->surveyed = true;
    *mark = shown[DECIMAL_COMMA] ? DECIMAL_COMMA : DECIMAL_POINT;
    if (shown[DECIMAL_POINT] != shown[DECIMAL_COMMA]) return true;

    bool has_point = memchr(cell.start, '.', cell.size) != NULL;
    bool customary =
        has_point ? amounts->dialect.delimiter != ';' : amounts->dialect.delimiter == ',';
    if (!customary || shown[DECIMAL_COMMA])
        return refuse(refusal, REFUSAL_AMBIGUOUS_INPUT,
                      "\"%.*s\" could be %s or %s; set the decimal option to point for the first, "
                      "or to comma for the second",
                      text_shown(cell), cell.start, NUMBER_TEXT(number->value[DECIMAL_POINT]),
                      NUMBER_TEXT(number->value[DECIMAL_COMMA]));
    if (amounts->warned || (has_point && amounts->dialect.delimiter == ',')) return true;
    input_warn(
        amounts->input,
        "line %zu: \"%.*s\" was read as %s, and others like it likewise; if it means %s, set "
        "the decimal option to comma",
        line, text_shown(cell), cell.start, NUMBER_TEXT(number->value[DECIMAL_POINT]),
        NUMBER_TEXT(number->value[DECIMAL_COMMA]));
    amounts->warned = true;
    return true;
}

bool amounts_parse(struct amounts *amounts, struct text cell, size_t line, const char *what,
                   mkp_number *number, const char **unit, struct refusal *refusal) {
    struct cell_number read;
    if (!cell_read(cell, &read))
        return refuse(refusal, REFUSAL_INVALID_NUMBER,
                      "the %s \"%.*s\" is not a number; write one in digits, or delete the row",
                      what, text_shown(cell), cell.start);

    enum decimal_mark mark = read.reads[DECIMAL_POINT] ? DECIMAL_POINT : DECIMAL_COMMA;
    if (option_given(amounts->dialect.options, OPTION_DECIMAL)) {
        mark = (enum decimal_mark)amounts->dialect.options->of[OPTION_DECIMAL].choice;
        if (!read.reads[mark])
            return refuse(refusal, REFUSAL_INVALID_NUMBER,
                          "the %s \"%.*s\" is not a number with a decimal %s; mend it, or change "
                          "the decimal option",
                          what, text_shown(cell), cell.start,
                          mark == DECIMAL_POINT ? "point" : "comma");
    } else if (read.reads[DECIMAL_POINT] && read.reads[DECIMAL_COMMA] &&
               number_compare(read.value[DECIMAL_POINT], read.value[DECIMAL_COMMA]) != 0 &&
               !choose_mark(amounts, cell, line, &read, &mark, refusal)) {
        return false;
    }
    *number = read.value[mark];
    *unit = read.unit;
    return true;
}

bool amounts_read(struct amounts *amounts, struct text cell, size_t line, enum role role,
                  mkp_number *number, struct refusal *refusal) {
    const char *unit = NULL;
    if (cell.size == 0)
        return refuse(refusal, REFUSAL_MISSING_FIELD,
                      "the %s is empty; fill in the cell, or delete the row", role_name(role));
    if (!amounts_parse(amounts, cell, line, role_name(role), number, &unit, refusal)) return false;
    if (role == ROLE_QUANTITY) input_tidy(amounts->input, AMOUNT_QUANTITY, number);
    return units_note(&amounts->units, role, unit, refusal) &&
           amount_check((enum amount)role, *number, refusal);
}
