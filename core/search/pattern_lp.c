#include "search/pattern_lp.h"

#include "master/lp.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

/* With these, a pattern's reduced gain stays within 63 bits. */
enum { GAP_BITS = 32, DUAL_BITS = 40, MOST_COPIES = 1 << 10, MOST_ROWS = 1 << 11 };

enum { MOST_SIFTINGS = 40, GAPS_IN_PROHIBITIVE = 8 };
#define NEGLIGIBLE 1e-7

int64_t pattern_lp_units(const struct pattern_lp *lp, int64_t loss) {
    wide units = lp->shift >= 0 ? (wide)loss << lp->shift : loss >> -lp->shift;
    return units < lp->prohibitive ? (int64_t)units : lp->prohibitive;
}

int64_t pattern_lp_gap(const struct pattern_lp *lp) {
    int64_t gap = enumeration_gap_above(lp->enumeration, lp->run->lower_bound);
    return gap < 0 ? -1 : pattern_lp_units(lp, gap);
}

static bool list_terms(struct pattern_lp *lp) {
    const struct enumeration *enumeration = lp->enumeration;
    int64_t total = 0;
    for (int pass = 0; pass < 2; pass++) {
        struct pick *terms = pass ? BUDGET_RAW(lp->run->budget, struct pick, total) : NULL;
        if (pass && !terms) return false;
        for (struct lp_row *row = lp->rows; pass && row < lp->rows + lp->row_count; row++) {
            row->terms = terms;
            terms += row->term_count;
            row->term_count = 0;
        }
        for (int32_t number = 0; number < enumeration->pattern_count; number++)
            for (int32_t at = 0; at <= enumeration->patterns[number].pick_count; at++, total++) {
                struct pick entry = enumeration_entry(enumeration, number, at);
                struct lp_row *row = &lp->rows[entry.item];
                if (pass) row->terms[row->term_count] = (struct pick){number, entry.copies};
                row->term_count++;
            }
    }
    return !budget_spend(lp->run->budget, 5 * total);
}

static bool value_patterns(struct pattern_lp *lp) {
    const struct enumeration *enumeration = lp->enumeration;
    for (int32_t number = 0; number < enumeration->pattern_count; number++) {
        int64_t loss = pattern_lp_units(lp, enumeration->patterns[number].loss), copies = 0;
        lp->gain[number] = lp->reduced[number] = -loss;
        lp->state[number] = PATTERN_WAITING;
        for (int32_t at = 0; at <= enumeration->patterns[number].pick_count; at++) {
            struct pick entry = enumeration_entry(enumeration, number, at);
            if ((copies += entry.copies) > MOST_COPIES) return false;
            lp->gain[number] += entry.copies * lp->rows[entry.item].price;
        }
    }
    return true;
}

bool pattern_lp_open(struct run *run, const struct enumeration *enumeration, int32_t added_rows,
                     struct pattern_lp *lp) {
    struct budget *budget = run->budget;
    int32_t rows = enumeration->row_count, patterns = enumeration->pattern_count;
    uint64_t span = (uint64_t)(enumeration->gap + enumeration->scale);
    *lp = (struct pattern_lp){.run = run,
                              .enumeration = enumeration,
                              .shift = GAP_BITS - 64 + __builtin_clzll(span),
                              .prohibitive = (int64_t)GAPS_IN_PROHIBITIVE << GAP_BITS,
                              .rows = BUDGET_NEW(budget, struct lp_row, rows + added_rows),
                              .row_count = rows,
                              .most_rows = min32(rows + added_rows, MOST_ROWS),
                              .gain = BUDGET_RAW(budget, int64_t, patterns),
                              .reduced = BUDGET_RAW(budget, int64_t, patterns),
                              .state = BUDGET_RAW(budget, uint8_t, patterns),
                              .level = BUDGET_NEW(budget, double, patterns),
                              .support = BUDGET_RAW(budget, int32_t, patterns)};
    if (budget_stopped(budget) || rows > MOST_ROWS) return false;
    for (int32_t row = 0; row < rows; row++) {
        int64_t skip = row < enumeration->item_rows ? enumeration->skip[row] : UNSKIPPABLE;
        int64_t price = skip == UNSKIPPABLE ? lp->prohibitive : pattern_lp_units(lp, skip);
        lp->rows[row] =
            (struct lp_row){.limit = enumeration->supply[row], .price = price, .slack_basic = true};
    }
    return list_terms(lp) && value_patterns(lp);
}

bool pattern_lp_add_row(struct pattern_lp *lp, struct pick *terms, int32_t count, int64_t limit) {
    if (lp->row_count == lp->most_rows) return false;

    lp->rows[lp->row_count++] = (struct lp_row){terms, count, limit, .excess_basic = true};
    return true;
}

/* The working patterns come first, and then the excess of each added row. */
static bool write_program(const struct pattern_lp *lp, int32_t *column_of, struct lp *program) {
    struct budget *budget = lp->run->budget;
    int32_t rows = lp->row_count, first_added = lp->enumeration->row_count, working = 0;
    for (int32_t number = 0; number < lp->enumeration->pattern_count; number++)
        column_of[number] = lp->state[number] >= PATTERN_WORKING ? working++ : -1;
    int32_t columns = working + rows - first_added,
            *start = BUDGET_NEW(budget, int32_t, columns + 2);
    if (!start) return false;
    for (int32_t row = 0; row < rows; row++) {
        for (int32_t at = 0; at < lp->rows[row].term_count; at++)
            if (column_of[lp->rows[row].terms[at].item] >= 0)
                start[column_of[lp->rows[row].terms[at].item] + 2]++;
        if (row >= first_added) start[working + row - first_added + 2]++;
    }
    for (int32_t column = 0; column < columns; column++) start[column + 2] += start[column + 1];
    if (!lp_allocate(budget, rows, columns, start[columns + 1], program)) return false;
    program->column_count = columns;
    program->column_start = start;
    double unit = (double)lp->prohibitive;
    for (int32_t row = 0; row < rows; row++) {
        const struct lp_row *source = &lp->rows[row];
        program->limit[row] =
            (double)source->limit + NEGLIGIBLE / 10 * random_fraction_of((uint64_t)row);
        program->basic[row] = source->slack_basic;
        for (const struct pick *term = source->terms; term < source->terms + source->term_count;
             term++) {
            int32_t column = column_of[term->item];
            if (column < 0) continue;
            program->entry_row[start[column + 1]] = row;
            program->entry[start[column + 1]++] = term->copies;
            program->profit[column] = (double)lp->gain[term->item] / unit;
            program->basic[rows + column] = lp->state[term->item] == PATTERN_BASIC;
        }
        if (row < first_added) continue;
        int32_t column = working + row - first_added;
        program->entry_row[start[column + 1]] = row;
        program->entry[start[column + 1]++] = -1;
        program->profit[column] = -4;
        program->basic[rows + column] = source->excess_basic;
    }
    return true;
}

static void read_program(struct pattern_lp *lp, const int32_t *column_of,
                         const struct lp *program) {
    const bool *basic = program->basic + lp->row_count;
    for (int32_t row = 0; row < lp->row_count; row++) {
        lp->rows[row].dual = program->dual[row] * (double)lp->prohibitive;
        lp->rows[row].slack_basic = program->basic[row];
        lp->rows[row].excess_basic =
            row >= lp->enumeration->row_count && basic[program->column_count - lp->row_count + row];
    }
    lp->support_count = 0;
    for (int32_t number = 0; number < lp->enumeration->pattern_count; number++) {
        int32_t column = column_of[number];
        lp->level[number] = column >= 0 && program->level[column] > NEGLIGIBLE
                                ? fmin(program->level[column], INT32_MAX)
                                : 0;
        if (column >= 0) lp->state[number] = basic[column] ? PATTERN_BASIC : PATTERN_WORKING;
        if (lp->level[number] > 0) lp->support[lp->support_count++] = number;
    }
}

static bool solve_working_set(struct pattern_lp *lp) {
    struct budget *budget = lp->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t *column_of = BUDGET_RAW(budget, int32_t, lp->enumeration->pattern_count);
    struct lp program;
    bool solved = false;
    if (column_of && write_program(lp, column_of, &program))
        for (int attempt = 0; attempt < 3 && !solved; attempt++)
            solved = lp_solve_once(budget, &program, attempt) == LP_OPTIMAL;
    if (solved) read_program(lp, column_of, &program);
    budget_release(budget, mark);
    return solved;
}

/* At any duals that are not negative, a packing loses at least the rows' prices less their duals,
 * less the best reduced gain for each knapsack. */
static void evaluate(struct pattern_lp *lp, int64_t *best) {
    const struct enumeration *enumeration = lp->enumeration;
    int64_t terms = 0;
    memcpy(lp->reduced, lp->gain, (size_t)enumeration->pattern_count * sizeof *lp->reduced);
    lp->least_loss = 0;
    for (struct lp_row *row = lp->rows; row < lp->rows + lp->row_count; row++) {
        int64_t dual = (int64_t)fmax(0, fmin(row->dual, (double)(INT64_C(1) << DUAL_BITS)));
        lp->least_loss += (wide)(row->price - dual) * row->limit;
        row->activity = 0;
        terms += row->term_count;
        for (const struct pick *term = row->terms; term < row->terms + row->term_count; term++) {
            lp->reduced[term->item] -= term->copies * dual;
            row->activity += term->copies * lp->level[term->item];
        }
    }
    memset(best, 0, (size_t)enumeration->row_count * sizeof *best);
    for (int32_t number = 0; number < enumeration->pattern_count; number++) {
        int64_t *of_group = &best[enumeration->patterns[number].group_row];
        if (lp->state[number] != PATTERN_RULED_OUT)
            *of_group = max64(*of_group, lp->reduced[number]);
    }
    for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++)
        lp->least_loss -= (wide)best[row] * lp->rows[row].limit;
    budget_spend(lp->run->budget, 5 * terms + 10 * (int64_t)enumeration->pattern_count);
}

/* Brings in the waiting patterns that gain most, as far as they pass `least_gain`. Returns how
 * many. */
static int32_t sift(struct pattern_lp *lp, int64_t least_gain) {
    int32_t count = 0, patterns = lp->enumeration->pattern_count;
    budget_mark mark = budget_take_mark(lp->run->budget);
    sort_slot *order = BUDGET_RAW(lp->run->budget, sort_slot, 2 * (int64_t)patterns);
    int64_t *rank = BUDGET_RAW(lp->run->budget, int64_t, patterns);
    for (int32_t number = 0; order && rank && number < patterns; number++) {
        if (lp->state[number] != PATTERN_WAITING || lp->reduced[number] <= least_gain) continue;
        rank[number] = max64(0, ((int64_t)1 << DUAL_BITS) - lp->reduced[number]) +
                       (int64_t)(random_hash((uint64_t)number) & 0xffff);
        order[count++] = (sort_slot)number;
    }
    if (count > 0) sort_by_size(order, order + count, count, rank);
    count = min32(count, tuning.sifted_per_row * lp->row_count);
    for (int32_t at = 0; at < count; at++) lp->state[sort_entry(order[at])] = PATTERN_WORKING;
    budget_release(lp->run->budget, mark);
    return count;
}

/* Patterns that are not basic leave the working set, and the likeliest come back at the next solve.
 */
static void rule_out(struct pattern_lp *lp, const int64_t *best, wide slack) {
    for (int32_t number = 0; number < lp->enumeration->pattern_count; number++) {
        if (lp->state[number] == PATTERN_BASIC || lp->state[number] == PATTERN_RULED_OUT) continue;
        bool hopeless =
            best[lp->enumeration->patterns[number].group_row] - lp->reduced[number] > slack;
        lp->state[number] = hopeless ? PATTERN_RULED_OUT : PATTERN_WAITING;
    }
}

enum pattern_lp_status pattern_lp_solve(struct pattern_lp *lp) {
    struct budget *budget = lp->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int64_t *best = BUDGET_RAW(budget, int64_t, lp->enumeration->row_count);
    enum pattern_lp_status status = PATTERN_LP_FAILED;
    sift(lp, INT64_MIN);
    for (int round = 0;
         best && round < MOST_SIFTINGS && status == PATTERN_LP_FAILED && solve_working_set(lp);
         round++) {
        evaluate(lp, best);
        if (lp->least_loss > pattern_lp_gap(lp))
            status = PATTERN_LP_CLOSED;
        else if (sift(lp, (int64_t)(NEGLIGIBLE * (double)lp->prohibitive)) == 0)
            status = PATTERN_LP_OPEN;
    }
    if (status == PATTERN_LP_OPEN) rule_out(lp, best, pattern_lp_gap(lp) - lp->least_loss);
    budget_release(budget, mark);
    return status;
}
