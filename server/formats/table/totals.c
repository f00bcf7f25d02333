/* Totals rows; see totals.h. */
#include "formats/table/totals.h"

#include <math.h>

#include "formats/table/cell.h"

/* A labelled total may add up numbers that are shown rounded. */
static const double LABELLED_TOLERANCE = 0.01, EXACT_TOLERANCE = 1e-9;

static const char *const labels[] = {
    "total", "totals", "sum",         "subtotal",  "grand total", "average", "mean",
    "summe", "gesamt", "gesamtsumme", "insgesamt", "somme",       "totale",  "totaal",
    "suma",  "合計",   "小計",        "総計",      "計",          "合计",    NULL};

void totals_add(struct totals *totals, const mkp_number values[ROLE_ID]) {
    totals->row_count++;
    for (enum role role = 0; role < ROLE_ID; role++) {
        double value = mkp_number_to_double(values[role]);
        totals->once[role] += value;
        totals->with_copies[role] += value * (double)values[ROLE_QUANTITY].digits;
    }
}

static enum totals_label label_of(struct text cell) {
    if (cell.size == 0 || is_digit(*cell.start)) return LABEL_NONE;
    text_take_suffix(&cell, ":");
    if (name_find(cell, labels) >= 0) return LABEL_TOTAL;
    const char *space = memrchr(cell.start, ' ', cell.size);
    if (!space) return LABEL_NONE;
    struct text last = text_after(cell, (size_t)(space - cell.start));
    struct text first;
    text_next_field(&cell, " :", &first);
    return name_find(first, labels) >= 0 || name_find(last, labels) >= 0 ? LABEL_LIKE_TOTAL
                                                                         : LABEL_NONE;
}

enum totals_label totals_label(const struct row *row, const struct header *header) {
    struct text id = row_cell(row, header->columns[ROLE_ID].index);
    if (id.size > 0) return label_of(id);
    enum totals_label label = LABEL_NONE;
    for (size_t i = 0; i < row->count && label == LABEL_NONE; i++) label = label_of(row->cells[i]);
    return label;
}

static bool is_sum(const struct totals *totals, enum role role, mkp_number number,
                   double tolerance) {
    double value = mkp_number_to_double(number);
    return fabs(value - totals->once[role]) <= tolerance * fabs(value) ||
           fabs(value - totals->with_copies[role]) <= tolerance * fabs(value);
}

bool totals_match(const struct totals *totals, const struct row *row, const struct header *header,
                  enum totals_label label) {
    if (totals->row_count < (label == LABEL_TOTAL ? 1 : 2)) return false;
    double tolerance = label == LABEL_NONE ? EXACT_TOLERANCE : LABELLED_TOLERANCE;
    size_t matched = 0;
    for (enum role role = 0; role < ROLE_ID; role++) {
        struct cell_number number;
        if (!cell_read(row_cell(row, header->columns[role].index), &number)) continue;
        bool matches = false;
        for (size_t mark = 0; mark < DECIMAL_MARKS; mark++)
            matches |= number.reads[mark] && is_sum(totals, role, number.value[mark], tolerance);
        if (!matches) return false;
        matched++;
    }
    return matched > 0;
}
