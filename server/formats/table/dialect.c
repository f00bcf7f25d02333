/* A table's delimiter and decimal mark; see dialect.h. Faults in the text are passed over here,
 * and left for the reading proper to explain. */
#include "formats/table/dialect.h"

static const char delimiters[] = {[DELIMITER_COMMA] = ',',
                                  [DELIMITER_SEMICOLON] = ';',
                                  [DELIMITER_TAB] = '\t',
                                  [DELIMITER_BAR] = '|'};

struct trial {
    const struct options *options;
    size_t known_count, cell_count; /* of the best header */
    size_t other_cells;
    bool in_knapsacks;
};

/* A header with one name may be a title, or a list of capacities that says nothing of the rest. */
static bool try_row(const struct row *row, void *context) {
    struct trial *trial = context;
    struct header header;
    bool is_data = trial->known_count > 0 && cell_is_number(row_cell(row, 0));
    if (!is_data && (trial->other_cells += row->count) > MOST_OTHER_CELLS) return false;
    if (is_data || !header_read(row, trial->options, true, &header))
        return trial->in_knapsacks || row->line < MOST_TITLE_LINES;
    if (header.known_count > trial->known_count ||
        (header.known_count == trial->known_count && row->count > trial->cell_count)) {
        trial->known_count = header.known_count;
        trial->cell_count = row->count;
    }
    trial->in_knapsacks = header.kind == ENTRY_KNAPSACK;
    return header.known_count < 2 && !header.is_data;
}

char dialect_delimiter(struct text text, const struct options *options, char usual) {
    if (option_given(options, OPTION_DELIMITER))
        return delimiters[options->of[OPTION_DELIMITER].choice];
    struct trial best = {0};
    char chosen = usual;
    for (size_t i = 0; i < sizeof delimiters; i++) {
        struct trial trial = {.options = options};
        struct refusal unused;
        if (!memchr(text.start, delimiters[i], text.size) && delimiters[i] != usual) continue;
        rows_read(text, delimiters[i], try_row, &trial, &unused);
        size_t score = trial.known_count * (MOST_CELLS + 1) + trial.cell_count;
        size_t best_score = best.known_count * (MOST_CELLS + 1) + best.cell_count;
        if (score < best_score || (score == best_score && delimiters[i] != usual)) continue;
        best = trial;
        chosen = delimiters[i];
    }
    return (char)(best.cell_count == 1 ? '\t' : chosen);
}

struct survey {
    const struct options *options;
    struct header header;
    size_t other_cells;
    bool has_header, has_data;
    bool shown[DECIMAL_MARKS];
};

static bool survey_row(const struct row *row, void *context) {
    struct survey *survey = context;
    struct header header;
    const struct column *columns = survey->header.columns;
    if (row->filled_count == 0) return true;
    if (!survey->has_header ||
        !cell_is_number(row_cell(row, columns[header_size_role(&survey->header)].index))) {
        if ((survey->other_cells += row->count) > MOST_OTHER_CELLS) return false;
        if (!header_read(row, survey->options, !survey->has_data, &header)) return true;
        survey->header = header;
        survey->has_header = true;
        if (!header.is_data) return true;
    }
    survey->has_data |= survey->header.kind == ENTRY_ITEM;
    for (enum role role = 0; role < ROLE_ID; role++) {
        struct cell_number number;
        if (cell_read(row_cell(row, columns[role].index), &number) &&
            number.reads[DECIMAL_POINT] != number.reads[DECIMAL_COMMA])
            survey->shown[number.reads[DECIMAL_POINT] ? DECIMAL_POINT : DECIMAL_COMMA] = true;
    }
    return true;
}

void dialect_decimal_marks(struct text text, char delimiter, const struct options *options,
                           bool shown[DECIMAL_MARKS]) {
    struct survey survey = {.options = options};
    struct refusal unused;
    rows_read(text, delimiter, survey_row, &survey, &unused);
    memcpy(shown, survey.shown, sizeof survey.shown);
}
