/* The master in covering form, whose duals are the multipliers.
 *
 *   item j:   base_j + selections' changes - patterns' copies - shortfall_j <= 0
 *   group g:  patterns that first fit g + loan to g - 1 - loan from g + 1   <= knapsacks in g
 *   count:    copies in all patterns <= the residual's limit, if it has one
 *   select:   the selections' levels sum to 1
 *
 * Under rules there are no loans, and a pattern has a cost.
 *
 * Selections carry the profit. A shortfall costs the top of the item's box, and cover is paid its
 * bottom, which holds each multiplier inside the box (Marsten's boxstep). A narrower residual or
 * another box changes only the objective, so the last basis always stays feasible. Items in no
 * column get no row, and the limits are perturbed, since lp_solve stalls on degenerate vertices.
 */
#include "master/restricted_master.h"

#include "support/random.h"

#include <math.h>

enum { NO_ROW = -1 };
#define LEAST_PERTURBATION 1e-9
#define MOST_PERTURBATION 1e-6

struct writer {
    struct master *master;
    struct lp lp;
    int32_t *row_of; /* for each item that leads its class */
    int32_t *base;   /* likewise: the copies of the class in the base selection */
    double *sums;    /* likewise, and 0 between columns */
    int32_t item_rows, count_row, entry_count;
    double unit;
};

static double box_top(const struct writer *writer, int32_t item) {
    const struct master *master = writer->master;
    return fmin(master->center[item] + master->box * writer->unit,
                (double)master->pricing.ceiling[item]);
}

static double box_bottom(const struct writer *writer, int32_t item) {
    const struct master *master = writer->master;
    return fmin(fmax(0, master->center[item] - master->box * writer->unit), box_top(writer, item));
}

static bool allocate(struct writer *writer) {
    const struct master *master = writer->master;
    const struct columns *columns = &master->columns;
    struct budget *budget = master->budget;
    int32_t items = master->residual->problem->item_count, groups = master->residual->group_count;
    writer->row_of = BUDGET_NEW(budget, int32_t, items);
    writer->base = BUDGET_NEW(budget, int32_t, items);
    writer->sums = BUDGET_NEW(budget, double, items);
    if (!writer->row_of || !writer->base || !writer->sums) return false;
    for (int32_t item = 0; item < items; item++)
        writer->base[residual_leader(master->residual, item)] += master->base[item];
    for (int32_t at = 0; at < columns->pick_count; at++)
        writer->row_of[residual_leader(master->residual, columns->picks[at].item)] = 1;
    for (int32_t item = 0; item < items; item++)
        writer->row_of[item] = writer->row_of[item] ? writer->item_rows++ : NO_ROW;

    int32_t rows = writer->item_rows + groups;
    writer->count_row = residual_limits_copies(master->residual) ? rows++ : NO_ROW;
    rows++;
    int64_t most_columns = (int64_t)rows + columns->count;
    int64_t most_entries = 3 * most_columns + columns->pick_count;
    bool allocated = lp_allocate(budget, rows, most_columns, most_entries, &writer->lp);
    writer->lp.equations = 1;
    return allocated;
}

static void add_entry(struct writer *writer, int32_t row, double entry) {
    writer->lp.entry_row[writer->entry_count] = row;
    writer->lp.entry[writer->entry_count++] = entry;
}

static void end_column(struct writer *writer, double profit, bool basic) {
    struct lp *lp = &writer->lp;
    lp->profit[lp->column_count] = profit / writer->unit;
    lp->basic[lp->row_count + lp->column_count] = basic;
    lp->column_start[++lp->column_count] = writer->entry_count;
}

static void reset_item(struct master *master, int32_t item) {
    bool selected = false;
    for (int32_t alike = item; alike != NO_ITEM && !selected;
         alike = residual_next_alike(master->residual, alike))
        selected = master->base[alike] > 0;
    master->basis.shortfall[item] = selected;
    master->basis.item_slack[item] = !selected;
}

/* Nothing is packed, and the base selection falls wholly short. */
static void reset_basis(struct master *master) {
    for (int32_t item = 0; item < master->residual->problem->item_count; item++)
        if (residual_leader(master->residual, item) == item) reset_item(master, item);
    for (int32_t group = 0; group < master->residual->group_count; group++) {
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

static void write_rows(struct writer *writer) {
    const struct master *master = writer->master;
    const struct residual *residual = master->residual;
    struct lp *lp = &writer->lp;
    double noise = fmin(fmax(master->tolerance / 10, LEAST_PERTURBATION), MOST_PERTURBATION);
    if (master->proves_mix || master->tolerance < LEAST_PERTURBATION * 10) noise = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t row = writer->row_of[item];
        if (row == NO_ROW) continue;
        lp->limit[row] = noise * random_fraction_of((uint64_t)item) - writer->base[item];
        lp->basic[row] = master->basis.item_slack[item];
        add_entry(writer, row, -1);
        end_column(writer, box_bottom(writer, item) - box_top(writer, item),
                   master->basis.shortfall[item]);
    }
    for (int32_t group = 0; group < residual->group_count; group++) {
        int32_t row = writer->item_rows + group;
        lp->limit[row] =
            residual_group_size(residual, group) + noise * random_fraction_of(~(uint64_t)group);
        lp->basic[row] = master->basis.group_slack[group];
        if (group > 0 && !residual->problem->rules) add_entry(writer, row - 1, -1);
        add_entry(writer, row, 1);
        end_column(writer, 0, master->basis.loan[group]);
    }
    if (writer->count_row != NO_ROW) {
        lp->limit[writer->count_row] = residual->copies_left;
        lp->basic[writer->count_row] = master->basis.count_slack;
    }
    lp->limit[lp->row_count - 1] = 1;
}

static void write_pattern(struct writer *writer, const struct column *column) {
    const struct master *master = writer->master;
    const struct pick *picks = columns_picks(&master->columns, column);
    double profit = -(double)column->cost, count = 0;
    bool allowed = true;
    for (const struct pick *pick = picks; pick < picks + column->pick_count; pick++) {
        int32_t supply = master->pricing.supply[pick->item];
        add_entry(writer, writer->row_of[pick->item], -pick->copies);
        count += pick->copies;
        profit += pick->copies * box_bottom(writer, pick->item);
        allowed &= pick->copies <= supply || supply == 0;
    }
    const struct residual *residual = master->residual;
    int32_t group =
        residual->problem->rules ? column->group : residual_group_for(residual, column->weight);
    add_entry(writer, writer->item_rows + group, 1);
    if (writer->count_row != NO_ROW) add_entry(writer, writer->count_row, count);
    end_column(writer, allowed ? profit : profit - 2 * (double)master->pricing.penalty,
               column->basic);
}

/* Its picks are by item, so those of one class are added up. */
static void write_selection(struct writer *writer, const struct column *column, int32_t faults) {
    const struct master *master = writer->master;
    const struct residual *residual = master->residual;
    const struct pick *picks = columns_picks(&master->columns, column),
                      *end = picks + column->pick_count;
    double profit = 0;
    for (const struct pick *pick = picks; pick < end; pick++) {
        int32_t row = residual_leader(residual, pick->item);
        writer->sums[row] += pick->copies;
        profit -= pick->copies * box_bottom(writer, row);
        if (residual->most[pick->item] > 0)
            profit += pick->copies *
                      (double)(residual->problem->profit[pick->item] + master->pricing.shift);
    }
    for (const struct pick *pick = picks; pick < end; pick++) {
        int32_t row = residual_leader(residual, pick->item);
        if (writer->sums[row] != 0) add_entry(writer, writer->row_of[row], writer->sums[row]);
        writer->sums[row] = 0;
    }
    add_entry(writer, writer->lp.row_count - 1, 1);
    bool allowed = master_allows(master, column, faults);
    end_column(writer, allowed ? profit : profit - 2 * (double)master->pricing.penalty,
               column->basic);
}

static void read_basis(const struct writer *writer) {
    struct master *master = writer->master;
    const bool *slack = writer->lp.basic, *basic = slack + writer->lp.row_count;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++) {
        int32_t row = writer->row_of[item];
        if (row == NO_ROW) {
            if (residual_leader(master->residual, item) == item) reset_item(master, item);
            continue;
        }
        master->basis.item_slack[item] = slack[row];
        master->basis.shortfall[item] = *basic++;
    }
    for (int32_t group = 0; group < master->residual->group_count; group++) {
        master->basis.group_slack[group] = slack[writer->item_rows + group];
        master->basis.loan[group] = *basic++;
    }
    if (writer->count_row != NO_ROW) master->basis.count_slack = slack[writer->count_row];
    for (int32_t at = 0; at < master->columns.count; at++) master->columns.at[at].basic = *basic++;
}

static void read_solution(const struct writer *writer) {
    struct master *master = writer->master;
    const struct lp *lp = &writer->lp;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++) {
        int32_t row = writer->row_of[item];
        if (row != NO_ROW)
            master->duals[item] = box_bottom(writer, item) + lp->dual[row] * writer->unit;
        else
            master->duals[item] = writer->base[item] ? box_top(writer, item) : master->center[item];
    }
    for (int32_t group = 0; group < master->residual->group_count; group++)
        master->group_dual[group] = lp->dual[writer->item_rows + group] * writer->unit;
    double count_multiplier = writer->count_row != NO_ROW ? lp->dual[writer->count_row] : 0;
    master->duals[master->residual->problem->item_count] = count_multiplier * writer->unit;
    master->selection_dual = lp->dual[lp->row_count - 1] * writer->unit;

    int32_t first = lp->column_count - master->columns.count;
    for (int32_t at = 0; at < master->columns.count; at++) {
        struct column *column = &master->columns.at[at];
        double loss = -lp->profit[first + at];
        for (int32_t e = lp->column_start[first + at]; e < lp->column_start[first + at + 1]; e++)
            loss += lp->entry[e] * lp->dual[lp->entry_row[e]];
        column->level = lp->level[first + at];
        column->idle = loss < tuning.useful_share_of_box * master->box ? 0 : column->idle + 1;
    }
}

enum lp_outcome restricted_master_solve(struct master *master, int attempt) {
    if (!master->basis.valid) reset_basis(master);
    budget_mark mark = budget_take_mark(master->budget);
    struct writer writer = {.master = master, .unit = master_typical_multiplier(master)};
    enum lp_outcome outcome = LP_FAILED;
    if (allocate(&writer)) {
        int32_t faults = master_base_faults(master);
        write_rows(&writer);
        for (int32_t at = 0; at < master->columns.count; at++) {
            const struct column *column = &master->columns.at[at];
            if (column->selection)
                write_selection(&writer, column, faults);
            else
                write_pattern(&writer, column);
        }
        outcome = lp_solve_once(master->budget, &writer.lp, attempt);
    }
    if (outcome != LP_FAILED) read_basis(&writer);
    if (outcome == LP_OPTIMAL) read_solution(&writer);
    budget_release(master->budget, mark);
    return outcome;
}
