#include "search/cover_lp.h"

#include "support/random.h"

#include <math.h>
#include <string.h>

#define LEAST_VIOLATION 1e-6
#define LEAST_PIVOT 1e-6
#define NEGLIGIBLE 1e-10
#define COST_TOLERANCE 1e-9
#define PROOF_SCALE 0x1p30
enum { NONE = -1, LANES = 4, PIVOTS_PER_ROW = 20 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

/* Subtracts a multiple of the other line, and returns the new sum of squares. */
static inline __attribute__((always_inline)) double
subtract_lanes(double *cells, const double *other, double times, int32_t stride) {
    lanes squares = {0}, more = {0};
    for (lanes *at = (lanes *)cells; at < (lanes *)(cells + stride); at += 2, other += 2 * LANES) {
        at[0] -= times * ((const lanes *)other)[0];
        at[1] -= times * ((const lanes *)other)[1];
        squares += at[0] * at[0];
        more += at[1] * at[1];
    }
    squares += more;
    return squares[0] + squares[1] + squares[2] + squares[3];
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static double subtract_avx2(double *cells, const double *other,
                                                            double times, int32_t stride) {
    return subtract_lanes(cells, other, times, stride);
}
#endif

static double subtract(double *cells, const double *other, double times, int32_t stride) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) return subtract_avx2(cells, other, times, stride);
#endif
    return subtract_lanes(cells, other, times, stride);
}

static double *line_at(const struct cover_lp *lp, int32_t line) {
    return &lp->inverse[(ptrdiff_t)line * lp->stride];
}

static double rest_of(struct cover_bounds bounds, const struct cover_column *column) {
    return (column->way < 0 ? bounds.high : bounds.low)[column->pattern];
}

static inline double cell_of(const struct cover_lp *lp, const double *line, int32_t column) {
    double cell = 0;
    for (int32_t at = column ? lp->columns[column - 1].end : 0; at < lp->columns[column].end; at++)
        cell += line[lp->entries[at].item] * lp->entries[at].copies;
    return cell;
}

static bool allocate(struct cover_lp *lp, int32_t lines, int64_t columns, int64_t entries) {
    struct budget *budget = lp->budget;
    int32_t places = 0;
    if (!(lp->place_of = BUDGET_RAW(budget, int32_t, lp->enumeration->row_count))) return false;
    for (int32_t row = 0; row < lp->enumeration->row_count; row++)
        lp->place_of[row] = lp->bounds.choices[row] > 0 ? places++ : NONE;
    lp->stride = (places / (2 * LANES) + 1) * 2 * LANES;
    int64_t cells = (int64_t)lines * lp->stride;
    if ((size_t)(cells + 8 * columns) * sizeof(double) > budget_room(budget) / 4) return false;
    lp->inverse = BUDGET_RAW(budget, double, cells);
    lp->basis = BUDGET_RAW(budget, struct cover_basic, lines);
    lp->columns = BUDGET_RAW(budget, struct cover_column, columns);
    lp->entries = BUDGET_RAW(budget, struct pick, entries);
    return !budget_spend(budget, 500 + cells + 3 * entries);
}

static void add_column(struct cover_lp *lp, struct cover_column column) {
    column.end = lp->column_count ? lp->columns[lp->column_count - 1].end : 0;
    for (int32_t at = 0; at <= lp->enumeration->patterns[column.pattern].pick_count; at++) {
        struct pick entry = enumeration_entry(lp->enumeration, column.pattern, at);
        lp->entries[column.end++] = (struct pick){lp->place_of[entry.item], entry.copies};
    }
    lp->columns[lp->column_count++] = column;
}

bool cover_lp_open(struct budget *budget, const struct enumeration *enumeration,
                   struct cover_bounds bounds, uint64_t seed, struct cover_lp *lp) {
    int32_t rows = enumeration->row_count, patterns = enumeration->pattern_count;
    for (int32_t row = 0; row < rows; row++) bounds.choices[row] = patterns + 1;
    *lp = (struct cover_lp){budget, enumeration, bounds, .line_count = rows};
    if (!allocate(lp, rows, patterns, enumeration_entry_total(enumeration))) return false;
    for (int32_t row = 0; row < rows; row++) {
        lp->basis[row] = (struct cover_basic){NONE, NONE, .level = enumeration->supply[row]};
        for (int32_t place = 0; place < lp->stride; place++) line_at(lp, row)[place] = place == row;
    }
    for (int32_t length = 0; lp->column_count < patterns;
         length++) /* so that loops are foreseeable */
        for (int32_t number = 0; number < patterns; number++) {
            if (enumeration->patterns[number].pick_count != length) continue;
            double loss =
                (double)enumeration->patterns[number].loss / (double)(enumeration->gap + 1);
            add_column(lp, (struct cover_column){.pattern = number,
                                                 .cost = loss + tuning.cover_noise *
                                                                    random_fraction(&seed),
                                                 .way = 1});
        }
    return true;
}

/* Moves each column to its new bound, and keeps those that are still free. */
static void narrow_columns(const struct cover_lp *parent, struct cover_lp *lp, int32_t *column_of) {
    for (int32_t at = 0; at < parent->column_count; at++) {
        struct cover_column column = parent->columns[at];
        double move = rest_of(lp->bounds, &column) - rest_of(parent->bounds, &column);
        for (int32_t line = 0; column.way != 0 && move != 0 && line < parent->line_count; line++)
            lp->basis[line].level -= cell_of(parent, line_at(parent, line), at) * move;
        bool is_free = lp->bounds.low[column.pattern] < lp->bounds.high[column.pattern];
        column_of[at] = is_free ? lp->column_count : NONE;
        if (is_free) add_column(lp, column);
    }
}

/* Positive above the upper bound, and negative below the lower one. */
static double violation_of(const struct cover_basic *basic) {
    double above = basic->level - basic->high, below = basic->level - basic->low;
    return above > LEAST_VIOLATION ? above : below < -LEAST_VIOLATION ? below : 0;
}

/* A line is left out if its variable is settled, and nothing can move it. */
static void narrow_line(const struct cover_lp *parent, int32_t line, const int32_t *column_of,
                        struct cover_lp *lp) {
    struct cover_basic basic = lp->basis[line];
    double *cells = line_at(lp, lp->line_count);
    memset(cells + lp->stride - 2 * LANES, 0, 2 * LANES * sizeof *cells);
    for (int32_t row = 0; row < lp->enumeration->row_count; row++)
        if (lp->place_of[row] >= 0)
            cells[lp->place_of[row]] = line_at(parent, line)[parent->place_of[row]];
    if (basic.column >= 0) {
        basic.column = column_of[basic.column];
        basic.low = lp->bounds.low[basic.pattern];
        basic.high = lp->bounds.high[basic.pattern];
    }
    basic.norm = subtract(cells, cells, 0, lp->stride);
    if (basic.column >= 0 || basic.norm > NEGLIGIBLE || violation_of(&basic) != 0)
        lp->basis[lp->line_count++] = basic;
}

bool cover_lp_narrow(const struct cover_lp *parent, struct cover_bounds bounds,
                     struct cover_lp *lp) {
    *lp = (struct cover_lp){parent->budget, parent->enumeration, .bounds = bounds};
    int32_t columns = parent->column_count, *column_of = BUDGET_RAW(lp->budget, int32_t, columns);
    if (!column_of ||
        !allocate(lp, parent->line_count, columns, columns ? parent->columns[columns - 1].end : 0))
        return false;
    memcpy(lp->basis, parent->basis, (size_t)parent->line_count * sizeof *lp->basis);
    narrow_columns(parent, lp, column_of);
    for (int32_t line = 0; line < parent->line_count; line++)
        narrow_line(parent, line, column_of, lp);
    return true;
}

/* Dual steepest edge (Forrest and Goldfarb). */
static int32_t leaving_line(const struct cover_lp *lp) {
    int32_t best = NONE;
    double steepest = 0;
    for (int32_t line = 0; line < lp->line_count; line++) {
        double violation = violation_of(&lp->basis[line]), norm = lp->basis[line].norm + NEGLIGIBLE;
        if (violation * violation <= steepest * norm) continue;
        steepest = violation * violation / norm;
        best = line;
    }
    return best;
}

/* Harris's ratio test: of the columns that nearly limit the step, the one with the largest pivot.
 */
static int32_t entering_column(const struct cover_lp *lp, const double *line, double sign) {
    double step = INFINITY, largest = LEAST_PIVOT;
    int32_t best = NONE;
    for (int32_t at = 0; at < lp->column_count; at++) {
        struct cover_column *column = &lp->columns[at];
        double help = sign * column->way * (column->cell = cell_of(lp, line, at));
        double cost = fabs(column->cost) + COST_TOLERANCE;
        if ((help > LEAST_PIVOT) & (cost < step * help)) step = cost / help;
    }
    for (int32_t at = 0; at < lp->column_count; at++) {
        const struct cover_column *column = &lp->columns[at];
        double help = sign * column->way * column->cell;
        if (!((help > largest) & (fabs(column->cost) <= step * help))) continue;
        largest = help;
        best = at;
    }
    return best;
}

static void pivot(struct cover_lp *lp, int32_t line, int32_t entering, double violation) {
    struct cover_column *column = &lp->columns[entering];
    struct cover_basic *basic = &lp->basis[line];
    double *cells = line_at(lp, line), move = violation / column->cell;
    double step = column->cost / column->cell;
    int64_t touched = 4;
    basic->norm = subtract(cells, cells, 1 - 1 / column->cell, lp->stride);
    for (int32_t other = 0; other < lp->line_count; other++) {
        double times = cell_of(lp, line_at(lp, other), entering);
        if (other == line || fabs(times) < NEGLIGIBLE) continue;
        lp->basis[other].level -= times * move;
        lp->basis[other].norm = subtract(line_at(lp, other), cells, times, lp->stride);
        touched++;
    }
    for (int32_t at = 0; at < lp->column_count; at++)
        lp->columns[at].cost -= step * lp->columns[at].cell;
    if (basic->column >= 0) lp->columns[basic->column].way = violation > 0 ? -1 : 1;
    *basic = (struct cover_basic){column->pattern,
                                  entering,
                                  rest_of(lp->bounds, column) + move,
                                  lp->bounds.low[column->pattern],
                                  lp->bounds.high[column->pattern],
                                  basic->norm};
    column->way = 0;
    COUNT(lp->budget, cover_pivots, 1);
    budget_spend(lp->budget, touched * lp->stride / 6 + 10 * (int64_t)lp->line_count +
                                 7 * (int64_t)lp->column_count);
}

/* The line weighs the rows. True if no levels within the bounds reach the weighted supply. */
static bool proves_impossible(const struct cover_lp *lp, const double *line) {
    const struct enumeration *enumeration = lp->enumeration;
    int64_t *weight = BUDGET_NEW(lp->budget, int64_t, enumeration->row_count);
    if (!weight) return false;
    wide least = 0;
    for (int32_t row = 0; row < enumeration->row_count; row++) {
        if (lp->place_of[row] < 0) continue;
        weight[row] = llround(PROOF_SCALE * fmax(-0x1p20, fmin(line[lp->place_of[row]], 0x1p20)));
        least -= (wide)weight[row] * enumeration->supply[row];
    }
    wide most = least;
    for (int32_t number = 0; number < enumeration->pattern_count; number++) {
        if (lp->bounds.high[number] == 0) continue;
        wide sum = 0;
        for (int32_t at = 0; at <= enumeration->patterns[number].pick_count; at++) {
            struct pick entry = enumeration_entry(enumeration, number, at);
            sum += (wide)weight[entry.item] * entry.copies;
        }
        least += sum * (sum > 0 ? lp->bounds.low : lp->bounds.high)[number];
        most += sum * (sum > 0 ? lp->bounds.high : lp->bounds.low)[number];
    }
    budget_spend(lp->budget, 10 * (int64_t)enumeration->pattern_count);
    return least > 0 || most < 0;
}

enum cover_lp_status cover_lp_solve(struct cover_lp *lp) {
    for (int32_t left = PIVOTS_PER_ROW * (lp->line_count + 1);
         left > 0 && !budget_stopped(lp->budget); left--) {
        int32_t line = leaving_line(lp);
        if (line == NONE) return COVER_LP_MIXED;
        double violation = violation_of(&lp->basis[line]);
        int32_t column = entering_column(lp, line_at(lp, line), violation > 0 ? 1 : -1);
        if (column == NONE)
            return proves_impossible(lp, line_at(lp, line)) ? COVER_LP_IMPOSSIBLE : COVER_LP_FAILED;
        pivot(lp, line, column, violation);
    }
    return COVER_LP_FAILED;
}

void cover_lp_levels(const struct cover_lp *lp, double *levels) {
    for (int32_t number = 0; number < lp->enumeration->pattern_count; number++)
        levels[number] = lp->bounds.low[number];
    for (const struct cover_column *at = lp->columns; at < lp->columns + lp->column_count; at++)
        levels[at->pattern] = rest_of(lp->bounds, at);
    for (const struct cover_basic *at = lp->basis; at < lp->basis + lp->line_count; at++)
        if (at->column >= 0) levels[at->pattern] = at->level;
}
