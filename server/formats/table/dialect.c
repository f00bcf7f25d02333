/* A table's delimiter and decimal mark; see dialect.h. Faults in the text are passed over here,
 * and left for the reading proper to explain. */
#include "formats/table/dialect.h"

static const char delimiters[] = {[DELIMITER_COMMA] = ',',
                                  [DELIMITER_SEMICOLON] = ';',
                                  [DELIMITER_TAB] = '\t',
                                  [DELIMITER_BAR] = '|',
                                  [DELIMITER_SPACE] = ' '};

struct trial {
    const struct dialect *dialect;
    size_t known_count, cell_count; /* of the best header */
    size_t other_cells;
    bool in_knapsacks, is_data;
};

/* A header with one name may be a title, or a list of capacities that says nothing of the rest. */
static bool try_row(const struct row *row, void *context) {
    struct trial *trial = context;
    struct header header;
    bool is_data = trial->known_count > 0 && cell_is_number(row_cell(row, 0));
    if (!is_data && (trial->other_cells += row->count) > MOST_OTHER_CELLS) return false;
    if (is_data || !header_read(row, trial->dialect->options, trial->dialect->reach, true, &header))
        return trial->in_knapsacks || row->line < MOST_TITLE_LINES;
    if (header.known_count > trial->known_count ||
        (header.known_count == trial->known_count && row->count > trial->cell_count)) {
        trial->known_count = header.known_count;
        trial->cell_count = row->count;
        trial->is_data = header.is_data;
    }
    trial->in_knapsacks = header.kind == ENTRY_KNAPSACK;
    return header.known_count < 2 && !header.is_data;
}

struct space_trial {
    const struct dialect *dialect;
    struct header header;
    size_t width; /* of that header, if the last row was one of items; else 0 */
    size_t other_cells;
    bool is_borne_out;
    bool follows_one_name; /* as the numbers of a table with one column would */
};

/* Any title has spaces in it, so a header counts only if a row of its width follows. */
static bool try_spaced_row(const struct row *row, void *context) {
    struct space_trial *trial = context;
    struct header *header = &trial->header;
    if (row->filled_count == 0) return true;
    trial->is_borne_out = row->count == trial->width &&
                          cell_is_number(row->cells[header->columns[ROLE_WEIGHT].index]);
    if (trial->is_borne_out || (trial->other_cells += row->count) > MOST_OTHER_CELLS) return false;
    struct header next;
    bool is_header = header_read(row, trial->dialect->options, trial->dialect->reach, true, &next);
    trial->follows_one_name |= is_header && row->count == 1;
    if (is_header && next.kind == ENTRY_ITEM && row->count > 1) {
        *header = next;
        trial->width = row->count;
        trial->is_borne_out = next.is_data;
    }
    return !trial->is_borne_out && row->line < MOST_TITLE_LINES;
}

/* A space can also group thousands, so it is the last resort. */
static bool spaces_do_better(const struct dialect *dialect, const struct trial *best) {
    const char *named = dialect->options->of[OPTION_WEIGHT_COLUMN].text;
    bool is_numbered = named && text_is_digits(text_of(named));
    if (best->cell_count > 1 || (dialect->reach == REACH_USUAL && !is_numbered)) return false;
    struct space_trial trial = {.dialect = dialect};
    struct refusal unused;
    rows_read(dialect->text, ' ', try_spaced_row, &trial, &unused);
    return trial.is_borne_out &&
           (trial.header.known_count > best->known_count ||
            (trial.header.is_data && !best->is_data && !trial.follows_one_name));
}

void dialect_choose_delimiter(struct dialect *dialect, char usual) {
    struct text text = dialect->text;
    if (option_given(dialect->options, OPTION_DELIMITER)) {
        dialect->delimiter = delimiters[dialect->options->of[OPTION_DELIMITER].choice];
        return;
    }
    struct trial best = {0};
    dialect->delimiter = usual;
    for (size_t i = 0; i < DELIMITER_SPACE; i++) {
        struct trial trial = {.dialect = dialect};
        struct refusal unused;
        if (!memchr(text.start, delimiters[i], text.size) && delimiters[i] != usual) continue;
        rows_read(text, delimiters[i], try_row, &trial, &unused);
        size_t score = trial.known_count * (MOST_CELLS + 1) + trial.cell_count;
        size_t best_score = best.known_count * (MOST_CELLS + 1) + best.cell_count;
        if (score < best_score || (score == best_score && delimiters[i] != usual)) continue;
        best = trial;
        dialect->delimiter = delimiters[i];
    }
    if (best.cell_count == 1) dialect->delimiter = '\t';
    if (spaces_do_better(dialect, &best)) dialect->delimiter = ' ';
}

struct lookout {
    const struct dialect *dialect;
    size_t other_cells;
    bool in_knapsacks, has_items;
};

static bool look_at_row(const struct row *row, void *context) {
    struct lookout *lookout = context;
    struct header header;
    if (lookout->in_knapsacks && row_holds_number(row)) return true;
    if ((lookout->other_cells += row->count) > MOST_OTHER_CELLS) return false;
    if (header_read(row, lookout->dialect->options, lookout->dialect->reach, true, &header)) {
        lookout->has_items = header.kind == ENTRY_ITEM;
        lookout->in_knapsacks = !lookout->has_items;
    }
    return !lookout->has_items && (lookout->in_knapsacks || row->line < MOST_TITLE_LINES);
}

bool dialect_has_items_header(const struct dialect *dialect) {
    struct lookout lookout = {.dialect = dialect};
    struct refusal unused;
    rows_read(dialect->text, dialect->delimiter, look_at_row, &lookout, &unused);
    return lookout.has_items;
}

struct survey {
    const struct dialect *dialect;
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
        if (!header_read(row, survey->dialect->options, survey->dialect->reach, !survey->has_data,
                         &header))
            return true;
        survey->header = header;
        survey->has_header = true;
        if (!header.is_data) return true;
    }
    survey->has_data |= survey->header.kind == ENTRY_ITEM;
    for (enum role role = 0; role < ROLE_ID; role++)
        cell_show_mark(row_cell(row, columns[role].index), survey->shown);
    return true;
}

void dialect_decimal_marks(const struct dialect *dialect, bool shown[DECIMAL_MARKS]) {
    struct survey survey = {.dialect = dialect};
    struct refusal unused;
    rows_read(dialect->text, dialect->delimiter, survey_row, &survey, &unused);
    for (size_t mark = 0; mark < DECIMAL_MARKS; mark++) shown[mark] |= survey.shown[mark];
}
