/* The master in covering form, whose duals are the prices.
 *
 *   item j:   base_j + selections' changes - patterns' copies - shortfall_j <= 0
 *   group g:  patterns that first fit g + loan to g - 1 - loan from g + 1   <= bins in g
 *   count:    pieces in all patterns <= the scope's limit, if it has one
 *   pool:     the selections' levels sum to 1
 *
 * Selections carry the profit. A shortfall costs the top of the item's box, and cover is paid its
 * bottom, which holds each price inside the box (Marsten's boxstep). A narrower scope or another
 * box changes only the objective, so the last basis always stays feasible. Items in no column get
 * no row, and the limits are perturbed, since lp_solve stalls on degenerate vertices.
 */
#include "master/program.h"

#include "support/random.h"

#include <math.h>

enum { NO_ROW = -1 };
#define LEAST_PERTURBATION 1e-9
#define MOST_PERTURBATION 1e-6
#define USEFUL_SHARE_OF_BOX 0.1 /* a column that loses less than this is not idle */

struct program {
    struct master *master;
    struct lp lp;
    int32_t *row_of; /* for each item */
    int32_t item_rows, count_row, entry_count;
    double unit;
};

double program_typical_price(const struct master *master) {
    const struct scope *scope = master->scope;
    double total = 0, count = 0, levy = master->center[scope->problem->item_count];
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        if (scope->most[item] == 0) continue;
        total += fmax(0, master->center[item] - levy) + 0.01 * (double)scope->problem->profit[item];
        count++;
    }
    return count > 0 ? total / count : 1;
}

static bool outside_limits(const struct scope *scope, int32_t item, int32_t copies) {
    return copies < scope->least[item] || (copies > scope->most[item] && scope->most[item] > 0);
}

int32_t program_base_faults(const struct master *master) {
    int32_t faults = 0;
    for (int32_t item = 0; item < master->scope->problem->item_count; item++)
        faults += outside_limits(master->scope, item, master->base[item]);
    return faults;
}

bool program_allows(const struct master *master, const struct column *selection,
                    int32_t base_faults) {
    const struct pick *picks = columns_picks(&master->columns, selection);
    for (int32_t at = 0; at < selection->pick_count; at++) {
        int32_t item = picks[at].item, base = master->base[item];
        base_faults += outside_limits(master->scope, item, base + picks[at].copies) -
                       outside_limits(master->scope, item, base);
    }
    return base_faults == 0;
}

static double box_top(const struct program *program, int32_t item) {
    const struct master *master = program->master;
    return fmin(master->center[item] + master->box * program->unit,
                (double)oracle_ceiling(&master->oracle, item));
}

static double box_bottom(const struct program *program, int32_t item) {
    const struct master *master = program->master;
    return fmin(fmax(0, master->center[item] - master->box * program->unit),
                box_top(program, item));
}

static bool allocate(struct program *program) {
    const struct master *master = program->master;
    const struct columns *columns = &master->columns;
    struct budget *budget = master->budget;
    int32_t items = master->scope->problem->item_count, groups = master->scope->group_count;
    program->row_of = BUDGET_NEW(budget, int32_t, items);
    if (!program->row_of) return false;
    for (int32_t at = 0; at < columns->pick_count; at++)
        program->row_of[columns->picks[at].item] = 1;
    for (int32_t item = 0; item < items; item++)
        program->row_of[item] = program->row_of[item] ? program->item_rows++ : NO_ROW;

    int32_t rows = program->item_rows + groups;
    program->count_row = scope_limits_pieces(master->scope) ? rows++ : NO_ROW;
    rows++;
    int64_t most_columns = (int64_t)rows + columns->count;
    int64_t most_entries = 3 * most_columns + columns->pick_count;
    struct lp *lp = &program->lp;
    *lp = (struct lp){.row_count = rows,
                      .limit = BUDGET_RAW(budget, double, rows),
                      .profit = BUDGET_RAW(budget, double, most_columns),
                      .column_start = BUDGET_NEW(budget, int32_t, most_columns + 1),
                      .entry_row = BUDGET_RAW(budget, int32_t, most_entries),
                      .entry = BUDGET_RAW(budget, double, most_entries),
                      .basic = BUDGET_NEW(budget, bool, rows + most_columns),
                      .price = BUDGET_RAW(budget, double, rows),
                      .level = BUDGET_RAW(budget, double, most_columns)};
    return lp->limit && lp->profit && lp->column_start && lp->entry_row && lp->entry && lp->basic &&
           lp->price && lp->level;
}

static void add_entry(struct program *program, int32_t row, double entry) {
    program->lp.entry_row[program->entry_count] = row;
    program->lp.entry[program->entry_count++] = entry;
}

static void end_column(struct program *program, double profit, bool basic) {
    struct lp *lp = &program->lp;
    lp->profit[lp->column_count] = profit / program->unit;
    lp->basic[lp->row_count + lp->column_count] = basic;
    lp->column_start[++lp->column_count] = program->entry_count;
}

static void reset_item(struct master *master, int32_t item) {
    master->basis.shortfall[item] = master->base[item] > 0;
    master->basis.item_slack[item] = master->base[item] == 0;
}

/* Nothing is packed, and the base selection falls wholly short. */
static void reset_basis(struct master *master) {
    for (int32_t item = 0; item < master->scope->problem->item_count; item++)
        reset_item(master, item);
    for (int32_t group = 0; group < master->scope->group_count; group++) {
        master->basis.group_slack[group] = true;
        master->basis.loan[group] = false;
    }
    for (int32_t at = 0; at < master->columns.count; at++) master->columns.at[at].basic = false;
    columns_add(&master->columns, NULL, 0, true);
    for (int32_t at = 0; at < master->columns.count; at++) {
        struct column *column = &master->columns.at[at];
        column->basic = column->selection && column->pick_count == 0;
    }
    master->basis.count_slack = master->basis.valid = true;
}

static void write_rows(struct program *program) {
    const struct master *master = program->master;
    const struct scope *scope = master->scope;
    struct lp *lp = &program->lp;
    double noise = fmin(fmax(master->tolerance / 10, LEAST_PERTURBATION), MOST_PERTURBATION);
    if (master->tolerance < LEAST_PERTURBATION * 10) noise = 0;
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        int32_t row = program->row_of[item];
        if (row == NO_ROW) continue;
        lp->limit[row] = noise * random_fraction_of((uint64_t)item) - master->base[item];
        lp->basic[row] = master->basis.item_slack[item];
        add_entry(program, row, -1);
        end_column(program, box_bottom(program, item) - box_top(program, item),
                   master->basis.shortfall[item]);
    }
    for (int32_t group = 0; group < scope->group_count; group++) {
        int32_t row = program->item_rows + group;
        lp->limit[row] =
            scope_group_size(scope, group) + noise * random_fraction_of(~(uint64_t)group);
        lp->basic[row] = master->basis.group_slack[group];
        if (group > 0) add_entry(program, row - 1, -1);
        add_entry(program, row, 1);
        end_column(program, 0, master->basis.loan[group]);
    }
    if (program->count_row != NO_ROW) {
        lp->limit[program->count_row] = scope->pieces_left;
        lp->basic[program->count_row] = master->basis.count_slack;
    }
    lp->limit[lp->row_count - 1] = 1;
}

static void write_column(struct program *program, const struct column *column, int32_t faults) {
    const struct master *master = program->master;
    const struct scope *scope = master->scope;
    const struct pick *picks = columns_picks(&master->columns, column);
    double profit = 0, pieces = 0;
    for (int32_t at = 0; at < column->pick_count; at++) {
        int32_t item = picks[at].item;
        double copies = column->selection ? picks[at].copies : -picks[at].copies;
        add_entry(program, program->row_of[item], copies);
        pieces -= copies;
        profit -= copies * box_bottom(program, item);
        if (column->selection && scope->most[item] > 0)
            profit += copies * (double)(scope->problem->profit[item] + master->oracle.bonus);
    }
    add_entry(program,
              column->selection ? program->lp.row_count - 1
                                : program->item_rows + scope_group_for(scope, column->weight),
              1);
    if (!column->selection && program->count_row != NO_ROW)
        add_entry(program, program->count_row, pieces);
    bool allowed = !column->selection || program_allows(master, column, faults);
    for (int32_t at = 0; !column->selection && at < column->pick_count; at++)
        allowed &=
            picks[at].copies <= scope->most[picks[at].item] || scope->most[picks[at].item] == 0;
    end_column(program, allowed ? profit : profit - 2 * (double)master->oracle.penalty,
               column->basic);
}

static void read_basis(const struct program *program) {
    struct master *master = program->master;
    const bool *slack = program->lp.basic, *basic = slack + program->lp.row_count;
    for (int32_t item = 0; item < master->scope->problem->item_count; item++) {
        int32_t row = program->row_of[item];
        if (row == NO_ROW) {
            reset_item(master, item);
            continue;
        }
        master->basis.item_slack[item] = slack[row];
        master->basis.shortfall[item] = *basic++;
    }
    for (int32_t group = 0; group < master->scope->group_count; group++) {
        master->basis.group_slack[group] = slack[program->item_rows + group];
        master->basis.loan[group] = *basic++;
    }
    if (program->count_row != NO_ROW) master->basis.count_slack = slack[program->count_row];
    for (int32_t at = 0; at < master->columns.count; at++) master->columns.at[at].basic = *basic++;
}

static void read_solution(const struct program *program) {
    struct master *master = program->master;
    const struct lp *lp = &program->lp;
    for (int32_t item = 0; item < master->scope->problem->item_count; item++) {
        int32_t row = program->row_of[item];
        if (row != NO_ROW)
            master->prices[item] = box_bottom(program, item) + lp->price[row] * program->unit;
        else
            master->prices[item] =
                master->base[item] ? box_top(program, item) : master->center[item];
    }
    for (int32_t group = 0; group < master->scope->group_count; group++)
        master->group_price[group] = lp->price[program->item_rows + group] * program->unit;
    double levy = program->count_row != NO_ROW ? lp->price[program->count_row] : 0;
    master->prices[master->scope->problem->item_count] = levy * program->unit;
    master->pool_price = lp->price[lp->row_count - 1] * program->unit;

    int32_t first = lp->column_count - master->columns.count;
    for (int32_t at = 0; at < master->columns.count; at++) {
        struct column *column = &master->columns.at[at];
        double loss = -lp->profit[first + at];
        for (int32_t e = lp->column_start[first + at]; e < lp->column_start[first + at + 1]; e++)
            loss += lp->entry[e] * lp->price[lp->entry_row[e]];
        column->level = lp->level[first + at];
        column->idle = loss < USEFUL_SHARE_OF_BOX * master->box ? 0 : column->idle + 1;
    }
}

enum lp_outcome program_solve(struct master *master, int attempt) {
    if (!master->basis.valid) reset_basis(master);
    budget_mark mark = budget_take_mark(master->budget);
    struct program program = {.master = master, .unit = program_typical_price(master)};
    enum lp_outcome outcome = LP_FAILED;
    if (allocate(&program)) {
        int32_t faults = program_base_faults(master);
        write_rows(&program);
        for (int32_t at = 0; at < master->columns.count; at++)
            write_column(&program, &master->columns.at[at], faults);
        outcome = lp_solve_once(master->budget, &program.lp, attempt);
    }
    if (outcome != LP_FAILED) read_basis(&program);
    if (outcome == LP_OPTIMAL) read_solution(&program);
    budget_release(master->budget, mark);
    return outcome;
}
