/* Every column has two bounds, so any basis is dual feasible once each sits at the right one. */
#include "master/tableau.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_PIVOT 1e-9
#define LEAST_VIOLATION 1e-9
enum { NO_ROW = -1, NO_COLUMN = -1, PIVOTS_PER_START = 2000, FEW_FLIPS = 4 };

struct breakpoint {
    double ratio;
    int32_t column;
};

static int32_t width_of(const struct tableau *tableau) {
    return tableau->column_count + tableau->row_count;
}

static double *row_at(const struct tableau *tableau, int32_t row) {
    return &tableau->cells[(ptrdiff_t)row * width_of(tableau)];
}

bool tableau_open(struct budget *budget, int32_t rows, int32_t columns, struct tableau *tableau) {
    int64_t width = (int64_t)rows + columns;
    *tableau = (struct tableau){.budget = budget,
                                .row_count = rows,
                                .column_count = columns,
                                .matrix = BUDGET_NEW(budget, double, (int64_t)rows *columns),
                                .profit = BUDGET_NEW(budget, double, width),
                                .limit = BUDGET_NEW(budget, double, rows),
                                .low = BUDGET_NEW(budget, double, width),
                                .high = BUDGET_NEW(budget, double, width),
                                .level = BUDGET_NEW(budget, double, width),
                                .dual = BUDGET_NEW(budget, double, rows),
                                .cells = BUDGET_RAW(budget, double, rows *width),
                                .reduced = BUDGET_RAW(budget, double, width),
                                .basic = BUDGET_RAW(budget, int32_t, rows),
                                .is_basic = BUDGET_RAW(budget, bool, width),
                                .breakpoints = BUDGET_RAW(budget, struct breakpoint, width)};
    return tableau->matrix && tableau->profit && tableau->limit && tableau->low && tableau->high &&
           tableau->level && tableau->dual && tableau->cells && tableau->reduced &&
           tableau->basic && tableau->is_basic && tableau->breakpoints;
}

static void start_afresh(struct tableau *tableau) {
    int32_t columns = tableau->column_count;
    for (int32_t row = 0; row < tableau->row_count; row++) {
        double *cells = row_at(tableau, row);
        memcpy(cells, &tableau->matrix[(ptrdiff_t)row * columns], (size_t)columns * sizeof *cells);
        for (int32_t slack = 0; slack < tableau->row_count; slack++)
            cells[columns + slack] = slack == row;
        tableau->basic[row] = columns + row;
        tableau->high[columns + row] = INFINITY;
    }
    for (int32_t column = 0; column < width_of(tableau); column++) {
        tableau->reduced[column] = tableau->profit[column];
        tableau->is_basic[column] = column >= columns;
    }
    tableau->pivots_left = PIVOTS_PER_START;
}

static void move(const struct tableau *tableau, int32_t column, double distance) {
    tableau->level[column] += distance;
    for (int32_t row = 0; row < tableau->row_count; row++)
        tableau->level[tableau->basic[row]] -= row_at(tableau, row)[column] * distance;
}

static void set_levels(const struct tableau *tableau) {
    int32_t columns = tableau->column_count;
    double *level = tableau->level, *left = tableau->dual;
    for (int32_t column = 0; column < width_of(tableau); column++) {
        bool raised = column < columns && tableau->reduced[column] > 0;
        level[column] = raised ? tableau->high[column] : tableau->low[column];
        if (tableau->is_basic[column]) level[column] = 0;
    }
    for (int32_t row = 0; row < tableau->row_count; row++) {
        const double *cells = row_at(tableau, row);
        double sums[4] = {0};
        for (int32_t column = 0; column < columns; column++)
            sums[column % 4] -= cells[column] * level[column];
        left[row] = sums[0] + sums[1] + sums[2] + sums[3];
        for (int32_t slack = 0; slack < tableau->row_count; slack++)
            left[row] += cells[columns + slack] * tableau->limit[slack];
    }
    for (int32_t row = 0; row < tableau->row_count; row++) level[tableau->basic[row]] = left[row];
}

/* Positive above the upper bound, and negative below the lower one. */
static double violation_of(const struct tableau *tableau, int32_t column) {
    double level = tableau->level[column];
    return level > tableau->high[column]  ? level - tableau->high[column]
           : level < tableau->low[column] ? level - tableau->low[column]
                                          : 0;
}

static int32_t worst_row(const struct tableau *tableau) {
    int32_t worst = NO_ROW;
    double largest = LEAST_VIOLATION;
    for (int32_t row = 0; row < tableau->row_count; row++) {
        double violation = fabs(violation_of(tableau, tableau->basic[row]));
        if (violation <= largest) continue;
        largest = violation;
        worst = row;
    }
    return worst;
}

static int by_ratio(const void *first, const void *second) {
    const struct breakpoint *a = first, *b = second;
    return a->ratio != b->ratio ? (a->ratio > b->ratio ? 1 : -1) : a->column - b->column;
}

static bool is_raised(const struct tableau *tableau, int32_t column) {
    return tableau->level[column] > (tableau->low[column] + tableau->high[column]) / 2;
}

/* The columns whose move would lessen the row's violation. */
static int32_t list_breakpoints(const struct tableau *tableau, int32_t row, double violation) {
    const double *cells = row_at(tableau, row);
    int32_t count = 0;
    for (int32_t column = 0; column < width_of(tableau); column++) {
        if (tableau->low[column] == tableau->high[column] || tableau->is_basic[column]) continue;
        double help =
            (violation > 0) != is_raised(tableau, column) ? cells[column] : -cells[column];
        if (help > LEAST_PIVOT)
            tableau->breakpoints[count++] =
                (struct breakpoint){(fabs(tableau->reduced[column]) + 1e-12) / help, column};
    }
    return count;
}

static void bring_least_first(struct breakpoint *points, int32_t count) {
    struct breakpoint *least = points, first = *points;
    for (struct breakpoint *point = points; point < points + count; point++)
        if (point->ratio < least->ratio) least = point;
    *points = *least;
    *least = least == points ? *points : first;
}

/* The long-step rule: columns go to their other bound for as long as that is not enough. */
static int32_t choose_column(const struct tableau *tableau, int32_t row) {
    double violation = violation_of(tableau, tableau->basic[row]), left = fabs(violation);
    int32_t count = list_breakpoints(tableau, row, violation);
    for (int32_t at = 0; at < count; at++) {
        struct breakpoint *next = &tableau->breakpoints[at];
        if (at < FEW_FLIPS) bring_least_first(next, count - at);
        if (at == FEW_FLIPS) qsort(next, (size_t)(count - at), sizeof *next, by_ratio);
        double range = tableau->high[next->column] - tableau->low[next->column];
        left -= range * fabs(row_at(tableau, row)[next->column]);
        if (left <= LEAST_VIOLATION) return next->column;
        move(tableau, next->column, is_raised(tableau, next->column) ? -range : range);
    }
    return NO_COLUMN;
}

static void eliminate(double *restrict cells, const double *restrict pivot_row, int32_t column,
                      int32_t width) {
    double times = cells[column];
    for (int32_t at = 0; at < width; at++) cells[at] -= times * pivot_row[at];
}

static void pivot(struct tableau *tableau, int32_t row, int32_t column) {
    int32_t width = width_of(tableau), leaving = tableau->basic[row], touched = 4;
    double *cells = row_at(tableau, row), inverse = 1 / cells[column];
    move(tableau, column, violation_of(tableau, leaving) * inverse);
    for (int32_t at = 0; at < width; at++) cells[at] *= inverse;
    cells[column] = 1;
    for (int32_t other = 0; other < tableau->row_count; other++) {
        if (other == row || fabs(row_at(tableau, other)[column]) < 1e-14) continue;
        eliminate(row_at(tableau, other), cells, column, width);
        touched++;
    }
    eliminate(tableau->reduced, cells, column, width);
    tableau->is_basic[leaving] = false;
    tableau->is_basic[tableau->basic[row] = column] = true;
    tableau->pivots_left--;
    budget_spend(tableau->budget, (int64_t)touched * width);
}

double tableau_slack(const struct tableau *tableau, int32_t row) {
    int32_t slack = tableau->column_count + row;
    return tableau->is_basic[slack] ? fmax(0, tableau->level[slack]) : -1;
}

void tableau_renew_row(struct tableau *tableau, int32_t row) {
    int32_t columns = tableau->column_count, slack = columns + row, place = 0;
    while (tableau->basic[place] != slack) place++;
    double *cells = row_at(tableau, place);
    tableau->level[slack] = tableau->limit[row];
    for (int32_t column = 0; column < width_of(tableau); column++) {
        cells[column] =
            column < columns ? tableau_matrix_row(tableau, row)[column] : column == slack;
        if (column < columns) tableau->level[slack] -= cells[column] * tableau->level[column];
    }
    for (int32_t other = 0; other < tableau->row_count; other++)
        if (tableau->basic[other] < columns)
            eliminate(cells, row_at(tableau, other), tableau->basic[other], width_of(tableau));
    budget_spend(tableau->budget, 8 * (int64_t)width_of(tableau));
}

bool tableau_solve(struct tableau *tableau) {
    if (tableau->pivots_left <= 0) start_afresh(tableau);
    set_levels(tableau);
    budget_spend(tableau->budget, (3 + (int64_t)tableau->row_count / 2) * width_of(tableau));
    return tableau_resume(tableau);
}

bool tableau_resume(struct tableau *tableau) {
    int32_t rows = tableau->row_count, columns = tableau->column_count;
    for (int32_t left = 100 + 10 * rows; left > 0 && !budget_stopped(tableau->budget); left--) {
        int32_t row = worst_row(tableau);
        if (row == NO_ROW) break;
        double sign = violation_of(tableau, tableau->basic[row]) > 0 ? -1 : 1;
        int32_t column = choose_column(tableau, row);
        if (column == NO_COLUMN) {
            for (int32_t at = 0; at < rows; at++)
                tableau->dual[at] = sign * row_at(tableau, row)[columns + at];
            return false;
        }
        pivot(tableau, row, column);
    }
    for (int32_t row = 0; row < rows; row++) tableau->dual[row] = -tableau->reduced[columns + row];
    return true;
}
