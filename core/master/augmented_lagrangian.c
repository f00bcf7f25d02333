/* Each row has a multiplier and a penalty, and its dual is the multiplier plus the penalty times
 * the row's violation. A sweep moves each variable to where its reduced cost is zero, and the duals
 * follow at once. After each sweep the duals become the multipliers.
 *
 *   row j:    taken_j - patterns' copies = 0, where taken_j earns the profit of as many copies
 *   group g:  patterns that first fit g + loan to g - 1 - loan from g + 1 + unused = knapsacks in g
 *
 * In a combined master the selections carry the profit, as in restricted_master.c, and one more row
 * makes their levels sum to 1.
 *
 * A wrong price of weight violates every row a little, and the sweeps would take as many times
 * longer to mend it as there are rows. So the weight row, which is the sum of the others, each
 * times its weight or room, corrects that price at once, as the coarse grid does in a multigrid
 * method.
 */
#include "master/augmented_lagrangian.h"

#include <math.h>
#include <string.h>

enum { LONG_COLUMN = 12, LANES = 4 };

struct entry {
    int32_t row;
    float copies, pull; /* the latter is times the row's penalty */
};

struct variable {
    double level, profit;
    double level_sum; /* over the sweeps that are averaged */
    float reach;      /* the step for a unit of reduced cost */
    int32_t end;      /* of its entries */
};

/* Rows are the items with a supply, the groups, that of the selections, and the weight row.
 * Variables are the columns, then the loans, then what is unused. Columns go by length, which makes
 * the loops over them predictable. */
struct solver {
    struct master *master;
    int32_t items, groups, rows, variable_count, entry_count;
    int32_t *item_of, *row_of, *column_of;
    double *multiplier, *dual, *penalty, *multiplier_sum;
    double *taken;
    double *size; /* the weight or room of each row */
    int32_t selection_row, weight_row;
    struct variable *variables;
    struct entry *entries;
    int32_t *active, active_count;
    int32_t short_patterns, active_patterns; /* those come first, in both lists */
};

static void add_entry(struct solver *solver, int32_t row, double copies) {
    solver->entries[solver->entry_count++] =
        (struct entry){row, (float)copies, (float)(copies * solver->penalty[row])};
}

static void end_variable(struct solver *solver, double level, double profit) {
    double curvature = 0;
    int32_t first = solver->variable_count ? solver->variables[solver->variable_count - 1].end : 0;
    double weight = 0;
    for (int32_t at = first; at < solver->entry_count; at++)
        weight += solver->entries[at].copies * solver->size[solver->entries[at].row];
    if (weight != 0) add_entry(solver, solver->weight_row, weight);
    for (const struct entry *entry = solver->entries + first;
         entry < solver->entries + solver->entry_count; entry++) {
        curvature += entry->copies * entry->pull;
        solver->dual[entry->row] -= entry->pull * level;
    }
    solver->variables[solver->variable_count++] = (struct variable){
        level, profit, 0, curvature > 0 ? (float)(1 / curvature) : 0, solver->entry_count};
}

/* A row's penalty grows with the size of its dual, and falls with the size of its limit. */
static void load_rows(struct solver *solver) {
    const struct master *master = solver->master;
    const struct residual *residual = master->residual;
    const int32_t *supply = master->pricing.supply;
    double weight = 1, count = 1 + solver->items;
    for (int32_t row = 0; row < solver->items; row++)
        weight += (double)residual->problem->weight[solver->item_of[row]];
    double penalty =
        master->first_order.penalty * master_typical_multiplier(master) / sqrt(weight / count);
    for (int32_t row = 0; row < solver->items; row++) {
        int32_t item = solver->item_of[row];
        solver->penalty[row] =
            penalty * sqrt((double)residual->problem->weight[item]) / supply[item];
        solver->dual[row] = solver->multiplier[row] = master->duals[item];
        solver->size[row] = (double)residual->problem->weight[item];
    }
    for (int32_t group = 0, row = solver->items; group < solver->groups; group++, row++) {
        int32_t size = residual_group_size(residual, group);
        solver->penalty[row] = penalty * sqrt((double)residual->group_room[group]) / size;
        solver->multiplier[row] = master->group_dual[group];
        solver->size[row] = (double)residual->group_room[group];
        solver->dual[row] = solver->multiplier[row] - solver->penalty[row] * size;
    }
    int32_t last = solver->selection_row;
    solver->penalty[last] = tuning.selection_penalty * penalty * sqrt(weight / count);
    solver->multiplier[last] = master->selection_dual;
    solver->dual[last] = master->selection_dual - solver->penalty[last] * master->pricing.combined;
}

/* Its penalty adds a given share to the curvature of the average row. */
static void load_weight_row(struct solver *solver) {
    double give = 1e-30;
    for (int32_t row = 0; row < solver->selection_row; row++)
        give += solver->size[row] * solver->size[row] / solver->penalty[row];
    solver->penalty[solver->weight_row] =
        solver->master->first_order.coupling * solver->selection_row / give;
    solver->multiplier[solver->weight_row] = solver->dual[solver->weight_row] = 0;
}

static void load_column(struct solver *solver, const struct column *column) {
    const struct master *master = solver->master;
    const struct pick *picks = columns_picks(&master->columns, column);
    double profit = 0;
    for (const struct pick *pick = picks; pick < picks + column->pick_count; pick++) {
        if (master->pricing.supply[pick->item] > 0)
            add_entry(solver, solver->row_of[pick->item],
                      column->selection ? -pick->copies : pick->copies);
        if (column->selection)
            profit += pick->copies * (double)master->residual->problem->profit[pick->item];
    }
    add_entry(solver,
              column->selection
                  ? solver->selection_row
                  : solver->items + residual_group_for(master->residual, column->weight),
              -1);
    end_variable(solver, column->level, profit);
}

static void load_variables(struct solver *solver) {
    const struct master *master = solver->master;
    for (int32_t at = 0; at < master->columns.count; at++)
        load_column(solver, &master->columns.at[solver->column_of[at]]);
    for (int32_t at = 0; at < 2 * solver->groups; at++) {
        int32_t row = solver->items + at % solver->groups;
        if (at > 0 && at < solver->groups) add_entry(solver, row - 1, 1);
        add_entry(solver, row, -1);
        end_variable(solver, master->first_order.spare[at], 0);
    }
}

static int32_t length_of(const struct column *column) {
    return column->selection ? LONG_COLUMN : min32(column->pick_count, LONG_COLUMN);
}

static void order_columns(struct solver *solver) {
    const struct columns *columns = &solver->master->columns;
    int32_t start[LONG_COLUMN + 2] = {0};
    for (int32_t at = 0; at < columns->count; at++) start[length_of(&columns->at[at]) + 1]++;
    for (int length = 1; length <= LONG_COLUMN; length++) start[length] += start[length - 1];
    solver->short_patterns = start[LONG_COLUMN];
    for (int32_t at = 0; at < columns->count; at++)
        solver->column_of[start[length_of(&columns->at[at])]++] = at;
}

static bool open_solver(struct master *master, struct solver *solver) {
    struct budget *budget = master->budget;
    int32_t all_items = master->residual->problem->item_count,
            groups = master->residual->group_count;
    int32_t rows = master_row_count(master) + 2, items = rows - groups - 2;
    int64_t variables = master->columns.count + 2 * (int64_t)groups;
    int64_t entries = master->columns.pick_count + 2 * variables + groups;
    *solver = (struct solver){.master = master,
                              .items = items,
                              .groups = groups,
                              .rows = rows,
                              .selection_row = rows - 2,
                              .weight_row = rows - 1,
                              .size = BUDGET_NEW(budget, double, rows),
                              .item_of = BUDGET_RAW(budget, int32_t, items),
                              .row_of = BUDGET_RAW(budget, int32_t, all_items),
                              .column_of = BUDGET_RAW(budget, int32_t, master->columns.count),
                              .multiplier = BUDGET_RAW(budget, double, rows),
                              .dual = BUDGET_RAW(budget, double, rows),
                              .multiplier_sum = BUDGET_NEW(budget, double, rows),
                              .penalty = BUDGET_RAW(budget, double, rows),
                              .taken = BUDGET_NEW(budget, double, items),
                              .variables = BUDGET_RAW(budget, struct variable, variables),
                              .entries = BUDGET_RAW(budget, struct entry, entries),
                              .active = BUDGET_RAW(budget, int32_t, variables)};
    if (budget_spend(budget, 20 * entries + 5 * (int64_t)all_items)) return false;
    for (int32_t item = 0, row = 0; item < all_items; item++)
        if (master->pricing.supply[item] > 0) solver->item_of[solver->row_of[item] = row++] = item;
    order_columns(solver);
    load_rows(solver);
    load_weight_row(solver);
    load_variables(solver);
    return true;
}

/* Takes copies by falling profit, as long as that is above the dual which taking them raises. */
static inline double take_copies(const struct pricing *pricing, int32_t leader, double dual,
                                 double penalty) {
    const struct residual *residual = pricing->residual;
    for (int32_t item = leader; item != NO_ITEM; item = residual_next_alike(residual, item)) {
        double profit = (double)residual->problem->profit[item];
        double raised = dual + penalty * residual->most[item];
        if (dual >= profit) break;
        dual = raised < profit ? raised : profit;
    }
    return dual;
}

/* What a combined master takes is its base selection, less any shortfall. `coupling` is the penalty
 * of the weight row. */
static void sweep_rows(struct solver *solver, double coupling) {
    const struct master *master = solver->master;
    const struct pricing *pricing = &master->pricing;
    double price = solver->dual[solver->weight_row];
    for (int32_t row = 0; row < solver->items; row++) {
        int32_t item = solver->item_of[row];
        double size = solver->size[row], penalty = solver->penalty[row] + coupling * size * size,
               now = solver->dual[row] + size * price, dual = now - penalty * solver->taken[row];
        if (pricing->combined) {
            dual += penalty * master->base[item];
            if (dual > (double)pricing->ceiling[item]) dual = (double)pricing->ceiling[item];
        } else {
            dual = take_copies(pricing, item, dual, penalty);
        }
        double step = ((dual > 0 ? dual : 0) - now) * (1 / penalty);
        solver->taken[row] += step;
        solver->dual[row] += solver->penalty[row] * step;
        price += coupling * size * step;
    }
    solver->dual[solver->weight_row] = price;
}

/* What is taken is not kept between rounds, and each row finds it by itself. */
static void start_rows(struct solver *solver) {
    double violation = solver->dual[solver->weight_row] = 0;
    sweep_rows(solver, 0);
    for (int32_t row = 0; row < solver->selection_row; row++)
        violation += solver->size[row] * (solver->dual[row] - solver->multiplier[row]) /
                     solver->penalty[row];
    solver->dual[solver->weight_row] = solver->penalty[solver->weight_row] * violation;
}

static inline const struct entry *first_entry(const struct solver *solver, int32_t at) {
    return solver->entries + (at ? solver->variables[at - 1].end : 0);
}

/* The variable's reduced cost. */
static inline double gain_of(const struct solver *solver, int32_t at, const double *duals) {
    double gain = solver->variables[at].profit;
    const struct entry *end = first_entry(solver, at + 1);
    for (const struct entry *entry = first_entry(solver, at); entry < end; entry++)
        gain += entry->copies * duals[entry->row];
    return gain;
}

/* Where its reduced cost would be 0. */
static inline double wanted_level(const struct solver *solver, int32_t at) {
    const struct variable *variable = &solver->variables[at];
    return variable->level + gain_of(solver, at, solver->dual) * variable->reach;
}

static inline void move_variable(struct solver *solver, int32_t at, double wanted) {
    struct variable *variable = &solver->variables[at];
    double step = (wanted + fabs(wanted)) / 2 - variable->level;
    variable->level_sum += variable->level += step;
    const struct entry *end = first_entry(solver, at + 1);
    for (const struct entry *entry = first_entry(solver, at); entry < end; entry++)
        solver->dual[entry->row] -= entry->pull * step;
}

/* Each move would wait for the one before it. With many rows, patterns far apart seldom share one,
 * so several are moved at once. */
static void sweep_active(struct solver *solver) {
    const int32_t *active = solver->active;
    int32_t stride = solver->items >= tuning.rows_for_lanes ? solver->active_patterns / LANES : 0;
    for (int32_t at = 0; at < stride; at++) {
        double wanted[LANES];
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++)
            wanted[lane] = wanted_level(solver, active[at + lane * stride]);
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++)
            move_variable(solver, active[at + lane * stride], wanted[lane]);
    }
    for (int32_t at = LANES * stride; at < solver->active_count; at++)
        move_variable(solver, active[at], wanted_level(solver, active[at]));
}

/* Lists the variables that are in use, or nearly so. */
static void sweep_all(struct solver *solver) {
    solver->active_count = solver->active_patterns = 0;
    for (int32_t at = 0; at < solver->variable_count; at++) {
        double wanted = wanted_level(solver, at);
        if (wanted <= -tuning.active_margin && solver->variables[at].level == 0) continue;
        move_variable(solver, at, wanted);
        solver->active[solver->active_count++] = at;
        solver->active_patterns += at < solver->short_patterns;
    }
}

/* Most sweeps visit only the variables that the last full one found active. */
static void sweep_variables(struct solver *solver, bool all) {
    (all ? sweep_all : sweep_active)(solver);
    int64_t visited = all ? solver->variable_count : solver->active_count;
    budget_spend(solver->master->budget, 6 * (int64_t)solver->items + 4 * visited *
                                                                          solver->entry_count /
                                                                          solver->variable_count);
    COUNT(solver->master->budget, first_order_sweeps, 1);
}

static void update_multipliers(struct solver *solver) {
    for (int32_t row = 0; row < solver->rows; row++) {
        double step = solver->dual[row] - solver->multiplier[row];
        if (row == solver->weight_row) step *= tuning.weight_row_step;
        solver->multiplier[row] += step;
        solver->dual[row] += step;
        solver->multiplier_sum[row] += solver->multiplier[row];
    }
}

/* What the rows' violations are worth. */
static double violation_cost(const struct solver *solver) {
    double cost = 1e-30;
    for (int32_t row = 0; row < solver->weight_row; row++)
        cost += fabs((solver->dual[row] - solver->multiplier[row]) * solver->multiplier[row]) /
                solver->penalty[row];
    return cost;
}

/* A higher penalty trades what the patterns in use gain or lose at the multipliers for violations,
 * so it is moved to keep the two in balance. With none of the first, the duals are drifting in a
 * straight line, at a speed that is the penalty. */
static void balance_penalty(const struct solver *solver) {
    struct master *master = solver->master;
    double primal_error = violation_cost(solver), dual_error = 1e-30;
    for (int32_t at = 0; at < master->columns.count; at++)
        if (solver->variables[at].level > 0)
            dual_error +=
                fabs(gain_of(solver, at, solver->multiplier)) * solver->variables[at].level;
    master->first_order.noise = dual_error / residual_open_knapsacks(master->residual);
    if (dual_error < tuning.drift_ratio * primal_error) {
        master->first_order.penalty =
            fmin(tuning.most_drift_penalty, master->first_order.penalty * tuning.drift_growth);
        return;
    }
    double ratio = fmax(0.1, fmin(tuning.penalty_balance * primal_error / dual_error, 10));
    master->first_order.penalty =
        fmax(master->first_order.least_penalty,
             fmin(master->pricing.combined ? tuning.most_combined_penalty : tuning.most_penalty,
                  master->first_order.penalty * pow(ratio, tuning.penalty_pace)));
}

static void forget_sums(struct solver *solver) {
    for (int32_t row = 0; row < solver->rows; row++) solver->multiplier_sum[row] = 0;
    for (int32_t at = 0; at < solver->variable_count; at++) solver->variables[at].level_sum = 0;
}

/* The iterates spiral around the solution, so their average is nearer to it. */
static void restart_at_average(struct solver *solver, int sweeps) {
    for (int32_t row = 0; row < solver->rows; row++)
        solver->multiplier[row] = solver->multiplier_sum[row] / sweeps;
    for (int32_t at = 0; at < solver->variable_count; at++)
        solver->variables[at].level = solver->variables[at].level_sum / sweeps;
}

/* Sweeps over many blocks need not converge, and with the weight row they now and then do not. No
 * level can sensibly be many times the number of knapsacks. */
static bool diverged(const struct solver *solver) {
    double sum = 0;
    for (int32_t at = 0; at < solver->master->columns.count; at++)
        sum += solver->variables[at].level;
    return !(sum <=
             tuning.diverged_levels * (1 + residual_open_knapsacks(solver->master->residual)));
}

static void unload_duals(const struct solver *solver) {
    struct master *master = solver->master;
    double price = solver->multiplier[solver->weight_row];
    memset(master->duals, 0, (size_t)master->residual->problem->item_count * sizeof *master->duals);
    for (int32_t row = 0; row < solver->items; row++)
        master->duals[solver->item_of[row]] =
            fmax(0, solver->multiplier[row] + price * solver->size[row]);
    for (int32_t group = 0; group < solver->groups; group++)
        master->group_dual[group] =
            solver->multiplier[solver->items + group] + price * solver->size[solver->items + group];
    master->selection_dual = solver->multiplier[solver->selection_row];
}

/* A column is idle only if it is unused and would lose clearly more than the duals' noise. */
static void unload_levels(const struct solver *solver) {
    struct master *master = solver->master;
    double tolerated = -tuning.idle_loss * master->first_order.noise;
    for (int32_t at = 0; at < master->columns.count; at++) {
        struct column *column = &master->columns.at[solver->column_of[at]];
        column->level = solver->variables[at].level;
        column->idle = column->level > 0 || gain_of(solver, at, solver->multiplier) > tolerated
                           ? 0
                           : column->idle + 1;
    }
    for (int32_t at = master->columns.count; at < solver->variable_count; at++)
        master->first_order.spare[at - master->columns.count] = solver->variables[at].level;
}

void augmented_lagrangian_round(struct master *master) {
    INVARIANT(!(master->pricing.combined && master->residual->classes) &&
              !residual_limits_copies(master->residual));
    struct budget *budget = master->budget;
    enum technique outer = budget_enter(budget, TECHNIQUE_FIRST_ORDER);
    budget_mark mark = budget_take_mark(budget);
    struct solver solver;
    if (open_solver(master, &solver)) {
        start_rows(&solver);
        balance_penalty(&solver);
        int averaged = min32(tuning.averaged_sweeps, tuning.sweeps_per_round);
        for (int sweep = 0; sweep < tuning.sweeps_per_round && !budget_stopped(budget); sweep++) {
            if (sweep == tuning.sweeps_per_round - averaged) forget_sums(&solver);
            sweep_variables(&solver, sweep % tuning.sweeps_per_full == 0);
            sweep_rows(&solver, solver.penalty[solver.weight_row]);
            update_multipliers(&solver);
        }
        if (!budget_stopped(budget)) restart_at_average(&solver, averaged);
        if (diverged(&solver)) {
            master->first_order.coupling /= 4;
        } else {
            unload_levels(&solver);
            unload_duals(&solver);
        }
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
