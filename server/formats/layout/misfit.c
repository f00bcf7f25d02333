/* Why a text fits no layout; see misfit.h. */
#include "formats/layout/misfit.h"

enum { MOST_LIST_LINES = 3 };

bool misfit_blame_counts(const struct shape *shape, struct refusal *refusal) {
    struct scanner scanner = shape->start;
    scanner_skip(&scanner, shape->number_count < 2 ? 1 : 2);
    return scanner_blame(&scanner, refusal);
}

const char *misfit_table_advice(const struct shape *shape) {
    return shape->width == 1 ? "set the weight_column option to 1"
                             : "give the numbers of its columns, from 1, in the profit_column and "
                               "weight_column options";
}

bool misfit_refuse_words(const struct shape *shape, struct refusal *refusal) {
    if (shape->number_count == 0) {
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "benchmark text has bare numbers, or lines labelled as in \"weights: 5 7 4\"; "
                    "if this is a table, set the format option to csv");
        return scanner_blame(&shape->title, refusal);
    }
    if (shape->number_count > 1 || shape->line_count == 0 || !shape->stray.ends_line)
        return scanner_refuse_word(&shape->stray, refusal);
    refusal_set(refusal, REFUSAL_INVALID_TEXT,
                "this seems to be a collection of instances, the first named \"%.*s\"; send one at "
                "a time, from its name to the line before the next name",
                text_shown(shape->stray.word), shape->stray.word.start);
    return scanner_blame(&shape->stray, refusal);
}

bool misfit_refuse_forced(const struct shape *shape, const char *name,
                          const struct placing *placing, struct refusal *refusal) {
    if (placing->needed == SIZE_MAX)
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "where %.200s has a count, the text has no whole number", name);
    else
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "as %.200s, the text has %zu items and %zu knapsacks, which take %zu numbers "
                    "with any counts, but there are %zu",
                    name, placing->reading.counts[ENTRY_ITEM],
                    placing->reading.counts[ENTRY_KNAPSACK], placing->needed, shape->number_count);
    refusal_add_detail(refusal, "; mend the text, or leave the option out to have the layout "
                                "detected");
    return misfit_blame_counts(shape, refusal);
}

/* Those files have a profit for each item, a weight for each item and resource, a capacity for each
 * resource, and perhaps the optimum. They are often called multiple knapsack instances. */
static bool is_multidimensional(const size_t counts[2], size_t number_count) {
    size_t weights = 0;
    if (counts[0] < 2 || counts[1] < 2 || __builtin_mul_overflow(counts[0], counts[1], &weights) ||
        weights > number_count)
        return false;
    size_t needed = 2 + counts[0] + counts[1] + weights;
    return counts[0] + counts[1] > 6 && (number_count == needed || number_count == needed + 1);
}

/* Counts on one line are usually n and m, and on two, m and n. Numbers that ask for far more than
 * there is are no counts. */
static void explain_counts(const struct shape *shape, const size_t counts[2], struct buffer *out) {
    bool apart = scanner_left_on_line(shape->start) == 1;
    size_t items = counts[apart];
    size_t knapsacks = counts[!apart];
    size_t found = shape->number_count - 2;
    if (2 * items + knapsacks > 4 * found && shape->line_count <= MOST_LIST_LINES) return;
    buffer_printf(out,
                  "; if the first two are counts, %zu item%s and %zu knapsack%s need %zu numbers "
                  "after them, but there are %zu",
                  items, plural(items), knapsacks, plural(knapsacks), 2 * items + knapsacks, found);
    if (found == 2 * items && !apart)
        buffer_add_text(out, ", so add the capacities, or give the capacities option");
}

static void explain_lines(const struct shape *shape, const struct known_layout *remedy,
                          struct buffer *out) {
    bool is_table = shape->width > 0 && shape->line_count > 1;
    if (is_table) buffer_printf(out, "; if each line is an item, %s", misfit_table_advice(shape));
    if (remedy && shape->width != 1 && (!is_table || shape->line_count <= MOST_LIST_LINES)) {
        buffer_printf(out, "; if it has no counts, set the layout option to %s", remedy->parts);
        return;
    }
    struct scanner second = shape->start;
    size_t first_count = scanner_left_on_line(second);
    scanner_skip(&second, first_count);
    if (shape->line_count == MOST_LIST_LINES && !is_table)
        buffer_printf(out,
                      "; if the lines are profits, weights and capacities, the first two need as "
                      "many numbers, but have %zu and %zu",
                      first_count, scanner_left_on_line(second));
    buffer_add_text(out, "; the layout option takes any other order, such as "
                         "n,m,capacities,weight_profit");
}

static bool refuse_lines(const struct shape *shape, enum format format, struct refusal *refusal) {
    const struct known_layout *layout = layout_of_format(format);
    refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                "there are as many numbers as %s needs (%s), but its lines differ from these; put "
                "each item on a line of its own, or give the numbers' order in the layout option, "
                "as in %s",
                layout->format, layout->description, layout->parts);
    return misfit_blame_counts(shape, refusal);
}

bool misfit_refuse(const struct shape *shape, const struct known_layout *remedy,
                   struct refusal *refusal) {
    struct scanner scanner = shape->start;
    size_t counts[2] = {0};
    bool has_counts = scanner_next(&scanner) && scanner_count(&scanner, &counts[0]) &&
                      scanner_next(&scanner) && scanner_count(&scanner, &counts[1]);
    if (has_counts && shape->number_count - 2 == 2 * counts[0] + counts[1])
        return refuse_lines(shape, FORMAT_PROFIT_WEIGHT, refusal);
    if (has_counts && shape->number_count - 2 == 2 * counts[1] + counts[0])
        return refuse_lines(shape, FORMAT_WEIGHT_PROFIT, refusal);
    if (has_counts && is_multidimensional(counts, shape->number_count)) {
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "this seems to be a multidimensional knapsack file, where each item has "
                    "several weights; that is another problem, so give one weight for each item");
        return misfit_blame_counts(shape, refusal);
    }

    struct buffer said = {0};
    if (has_counts && scanner.ends_line) explain_counts(shape, counts, &said);
    if (!shape->commas.is_doubtful) explain_lines(shape, remedy, &said);
    refusal_set(refusal, REFUSAL_INVALID_TEXT, "the numbers fit no known layout%s",
                buffer_text(&said));
    buffer_free(&said);
    return misfit_blame_counts(shape, refusal);
}
