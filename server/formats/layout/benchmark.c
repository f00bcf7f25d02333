/* Benchmark text; see benchmark.h. A # starts a comment. */
#include "formats/layout/benchmark.h"

static const struct layout {
    const char *name, *description;
    bool knapsacks_first; /* in the counts and in the data, and weight then comes before profit */
} layouts[] = {{"weight_profit", "m, n, capacities, then weight and profit", true},
               {"profit_weight", "n m, profit and weight, then capacities", false}};

/* ---- Words ---- */

struct scanner {
    struct text whole, rest;
    struct text word;
    bool ends_line; /* the word is the last on its line */
};

/* Skips blanks and comments, and says whether a line ended among them. */
static bool skip_blanks(struct text *text) {
    bool line_ended = false;
    for (bool in_comment = false; text->size > 0; *text = text_after(*text, 1)) {
        while (text_take_prefix(text, "\u00a0")) continue;
        if (text->size == 0) break;
        char character = *text->start;
        in_comment = character == '#' || (in_comment && character != '\n');
        line_ended |= character == '\n';
        if (!in_comment && !is_blank(character)) break;
    }
    return line_ended || text->size == 0;
}

static struct scanner scanner_of(struct text text) {
    struct scanner scanner = {.whole = text, .rest = text};
    skip_blanks(&scanner.rest);
    return scanner;
}

static bool next_word(struct scanner *scanner) {
    struct text rest = scanner->rest;
    size_t size = 0;
    while (size < rest.size && !is_blank(rest.start[size]) && rest.start[size] != '#') size++;
    scanner->word = text_trim((struct text){rest.start, size});
    scanner->rest = text_after(rest, size);
    scanner->ends_line = skip_blanks(&scanner->rest);
    return size > 0;
}

static bool at_word(const struct scanner *scanner, struct refusal *refusal) {
    return refusal_at_offset(refusal, scanner->whole,
                             (size_t)(scanner->word.start - scanner->whole.start));
}

bool benchmark_recognised(struct text text) {
    struct scanner scanner = scanner_of(text);
    mkp_number number;
    while (next_word(&scanner) && number_parse(scanner.word, &number))
        if (scanner.ends_line) return true;
    return false;
}

/* ---- The shape ---- */

struct shape {
    size_t counts[2];    /* the first two numbers */
    bool counts_apart;   /* they are on lines of their own */
    size_t number_count; /* after them */
    size_t line_count;   /* that those end */
    struct scanner data; /* just before those */
};

static bool measure(struct text text, struct shape *shape, struct refusal *refusal) {
    struct scanner scanner = scanner_of(text);
    mkp_number number;
    for (size_t i = 0; i < 2; i++) {
        if (!next_word(&scanner) || !number_parse(scanner.word, &number) || number.exponent != 0 ||
            number.digits < 0 || number_too_large(number)) {
            refusal_set(refusal, REFUSAL_INVALID_TEXT,
                        "benchmark text starts with two whole numbers, the counts of knapsacks and "
                        "items; a table needs a header, or the format option set to csv");
            return at_word(&scanner, refusal);
        }
        shape->counts[i] = (size_t)number.digits;
        if (i == 0) shape->counts_apart = scanner.ends_line;
    }
    shape->data = scanner;
    for (; next_word(&scanner); shape->number_count++) {
        shape->line_count += scanner.ends_line;
        if (number_parse(scanner.word, &number)) continue;
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "\"%.*s\" is not a number; benchmark text has plain ones such as 1234.5, with "
                    "spaces or tabs between them",
                    text_shown(scanner.word), scanner.word.start);
        return at_word(&scanner, refusal);
    }
    return true;
}

static size_t count_of(const struct shape *shape, const struct layout *layout,
                       enum entry_kind kind) {
    return shape->counts[(kind == ENTRY_ITEM) == layout->knapsacks_first];
}

static size_t numbers_needed(const struct shape *shape, const struct layout *layout) {
    return 2 * count_of(shape, layout, ENTRY_ITEM) + count_of(shape, layout, ENTRY_KNAPSACK);
}

static enum entry_kind kind_of_part(const struct layout *layout, int part) {
    return (part == 0) == layout->knapsacks_first ? ENTRY_KNAPSACK : ENTRY_ITEM;
}

static bool items_have_own_lines(struct scanner *scanner, size_t count) {
    for (size_t i = 0; i < 2 * count; i++)
        if (!next_word(scanner) || scanner->ends_line != (i % 2 == 1)) return false;
    return true;
}

/* Capacities lie on lines in any way, except in pairs, as items would. */
static bool capacities_have_own_lines(struct scanner *scanner, size_t count) {
    for (size_t i = 0, on_line = 1; i < count; i++, on_line = scanner->ends_line ? 1 : on_line + 1)
        if (!next_word(scanner) || (scanner->ends_line && on_line == 2 && i + 1 < count))
            return false;
    return scanner->ends_line;
}

static bool lines_fit(const struct shape *shape, const struct layout *layout) {
    struct scanner scanner = shape->data;
    bool fit = scanner.ends_line;
    for (int part = 0; fit && part < 2; part++) {
        enum entry_kind kind = kind_of_part(layout, part);
        fit = (kind == ENTRY_ITEM ? items_have_own_lines : capacities_have_own_lines)(
            &scanner, count_of(shape, layout, kind));
    }
    return fit;
}

enum fit { FIT_NONE, FIT_BY_COUNT, FIT_BY_LINES, FIT_EXACTLY };

static enum fit fit_of(const struct shape *shape, const struct layout *layout) {
    if (shape->number_count != numbers_needed(shape, layout)) return FIT_NONE;
    if (lines_fit(shape, layout))
        return shape->counts_apart == layout->knapsacks_first ? FIT_EXACTLY : FIT_BY_LINES;
    bool lines_say_nothing = shape->line_count == 1 || shape->line_count == shape->number_count;
    return lines_say_nothing ? FIT_BY_COUNT : FIT_NONE;
}

static bool refuse_count(const struct shape *shape, const struct layout *layout,
                         struct refusal *refusal) {
    refusal_set(refusal, REFUSAL_INVALID_TEXT,
                "%zu items and %zu knapsacks need %zu numbers after the counts, but there are %zu "
                "(in the layout %s: %s)",
                count_of(shape, layout, ENTRY_ITEM), count_of(shape, layout, ENTRY_KNAPSACK),
                numbers_needed(shape, layout), shape->number_count, layout->name,
                layout->description);
    return at_word(&shape->data, refusal);
}

static bool choose_layout(const struct shape *shape, const struct layout **layout,
                          struct input *input, struct refusal *refusal) {
    enum fit fits[] = {fit_of(shape, &layouts[0]), fit_of(shape, &layouts[1])};
    if (fits[0] != fits[1]) {
        *layout = &layouts[fits[1] > fits[0]];
        if (fits[0] != FIT_EXACTLY && fits[1] != FIT_EXACTLY && shape->number_count > 0)
            input_warn(input, "the text was read as %s (%s); the format option says so for certain",
                       (*layout)->name, (*layout)->description);
        return true;
    }
    if (shape->number_count != numbers_needed(shape, &layouts[0]) &&
        shape->number_count != numbers_needed(shape, &layouts[1]))
        return refuse_count(shape, &layouts[!shape->counts_apart], refusal);
    refusal_set(
        refusal, REFUSAL_AMBIGUOUS_INPUT,
        "the layout cannot be told from the lines; set the format option to %s (%s) or %s (%s)",
        layouts[0].name, layouts[0].description, layouts[1].name, layouts[1].description);
    return at_word(&shape->data, refusal);
}

/* ---- The data ---- */

static bool read_amount(struct scanner *scanner, enum amount amount, mkp_number *number,
                        struct refusal *refusal) {
    next_word(scanner);
    number_parse(scanner->word, number);
    return amount_check(amount, *number, refusal);
}

static bool read_entry(struct scanner *scanner, const struct layout *layout, enum entry_kind kind,
                       struct new_entry *entry, struct refusal *refusal) {
    if (kind == ENTRY_KNAPSACK)
        return read_amount(scanner, AMOUNT_CAPACITY, &entry->weight, refusal);
    if (layout->knapsacks_first)
        return read_amount(scanner, AMOUNT_WEIGHT, &entry->weight, refusal) &&
               read_amount(scanner, AMOUNT_PROFIT, &entry->profit, refusal);
    return read_amount(scanner, AMOUNT_PROFIT, &entry->profit, refusal) &&
           read_amount(scanner, AMOUNT_WEIGHT, &entry->weight, refusal);
}

bool benchmark_read(struct text text, enum format format, struct input *input,
                    struct refusal *refusal) {
    struct shape shape = {0};
    const struct layout *layout = &layouts[format == FORMAT_PROFIT_WEIGHT];
    if (!measure(text, &shape, refusal)) return false;
    if (format == FORMAT_TEXT && !choose_layout(&shape, &layout, input, refusal)) return false;
    if (shape.number_count != numbers_needed(&shape, layout))
        return refuse_count(&shape, layout, refusal);

    for (int part = 0; part < 2; part++) {
        enum entry_kind kind = kind_of_part(layout, part);
        bool wanted = kind == ENTRY_ITEM || input_wants_knapsacks(input);
        for (size_t i = 0; i < count_of(&shape, layout, kind); i++) {
            struct new_entry entry = {.quantity = 1};
            if (!read_entry(&shape.data, layout, kind, &entry, refusal) ||
                (wanted && !input_add(input, kind, &entry, refusal)))
                return at_word(&shape.data, refusal);
        }
    }
    return true;
}
