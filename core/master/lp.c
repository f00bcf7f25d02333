/* The one file that includes lp_solve.
 *
 * The model is built afresh for each solve, so no stale factorisation or scaling outlives a
 * failure, and each solve is capped by pivots, which unlike a clock is repeatable.
 */
#include "master/lp.h"

#include "support/random.h"

#include <lpsolve/lp_lib.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* lp_solve allocates for itself, and does not always survive a refusal. */
    BYTES_PER_LINE = 400,
    BYTES_PER_ENTRY = 200
};

/* The linker sends lp_solve's calls here; left alone it would seed rand() from the clock. */
static uint64_t perturbations;
int __wrap_rand(void);
void __wrap_srand(unsigned seed);
int __wrap_rand(void) { return random_below(&perturbations, RAND_MAX); }
void __wrap_srand(unsigned seed) { (void)seed; }

/* Likewise, or each new model would search the library path for an optional BLAS. */
MYBOOL __wrap_load_BLAS(const char *name);
MYBOOL __wrap_load_BLAS(const char *name) {
    (void)name;
    return FALSE;
}

struct watch {
    struct budget *budget;
    int64_t work_per_pivot, pivots, calls, most_pivots;
};

static int __WINAPI should_abort(lprec *model, void *context) {
    struct watch *watch = context;
    int64_t pivots = get_total_iter(model), fresh = pivots - watch->pivots;
    if (fresh > 0) watch->pivots = pivots;
    return budget_spend(watch->budget, 50 + (fresh > 0 ? fresh * watch->work_per_pivot : 0)) ||
           pivots > watch->most_pivots || ++watch->calls > 100 * watch->most_pivots;
}

/* A feasible basis goes straight to the primal simplex. Any other must go to the dual: the primal
 * first phase loses track of its artificial variables, and then reads out of bounds. */
static void configure(lprec *model, int attempt) {
    static const int scaling[] = {SCALE_NONE, SCALE_GEOMETRIC, SCALE_EXTREME};
    bool devex = (get_Nrows(model) >= tuning.devex_rows) != (attempt % 3 == 1);
    set_verbose(model, NEUTRAL);
    set_simplextype(model, SIMPLEX_DUAL_PRIMAL);
    set_pivoting(model, (devex ? PRICER_DEVEX : PRICER_DANTZIG) | PRICE_ADAPTIVE);
    set_scaling(model, scaling[attempt % 3]);
    set_improve(model, attempt ? IMPROVE_DEFAULT : IMPROVE_NONE);
    set_anti_degen(model, ANTIDEGEN_NONE);
    set_maxpivot(model, tuning.pivots_per_factorisation);
    set_presolve(model, PRESOLVE_DUALS, 0);
}

/* lp_solve minimises, counts from 1, and takes the objective as row 0. */
static bool load(lprec *model, const struct lp *lp, int *rows, REAL *values) {
    bool loaded = resize_lp(model, lp->row_count, lp->column_count);
    for (int row = 0; loaded && row < lp->row_count; row++)
        loaded = set_constr_type(model, row + 1, row < lp->row_count - lp->equations ? LE : EQ) &&
                 set_rh(model, row + 1, lp->limit[row]);
    for (int column = 0; loaded && column < lp->column_count; column++) {
        int count = 0;
        rows[count] = 0;
        values[count++] = -lp->profit[column];
        for (int32_t at = lp->column_start[column]; at < lp->column_start[column + 1]; at++) {
            int place = count++; /* lp_solve needs the rows to rise */
            for (; rows[place - 1] > lp->entry_row[at] + 1; place--) {
                rows[place] = rows[place - 1];
                values[place] = values[place - 1];
            }
            rows[place] = lp->entry_row[at] + 1;
            values[place] = lp->entry[at];
        }
        loaded = add_columnex(model, count, values, rows);
    }
    int count = 0;
    for (int line = 0; line < lp->row_count + lp->column_count; line++)
        if (lp->basic[line] && count++ < lp->row_count) rows[count] = -(line + 1);
    return loaded && count == lp->row_count && set_basis(model, rows, FALSE);
}

static bool fetch_basis(lprec *model, struct lp *lp, int *basis) {
    if (!get_basis(model, basis, FALSE)) return false;
    int lines = lp->row_count + lp->column_count;
    for (int row = 1; row <= lp->row_count; row++)
        if (basis[row] == 0 || abs(basis[row]) > lines) return false;
    for (int line = 0; line < lines; line++) lp->basic[line] = false;
    for (int row = 1; row <= lp->row_count; row++) lp->basic[abs(basis[row]) - 1] = true;
    return true;
}

static bool fetch_solution(lprec *model, struct lp *lp) {
    REAL *duals = NULL, *levels = NULL;
    if (!get_ptr_dual_solution(model, &duals) || !get_ptr_variables(model, &levels)) return false;
    double total = 0;
    for (int row = 0; row < lp->row_count; row++) total += lp->dual[row] = -duals[row + 1];
    for (int column = 0; column < lp->column_count; column++)
        total += lp->level[column] = levels[column];
    return isfinite(total);
}

enum lp_outcome lp_solve_once(struct budget *budget, struct lp *lp, int attempt) {
    int64_t lines = lp->row_count + lp->column_count, entries = lp->column_start[lp->column_count];
    if ((size_t)(lines * BYTES_PER_LINE + entries * BYTES_PER_ENTRY) > budget_room(budget))
        budget_stop(budget, MKP_STOP_MEMORY_LIMIT);
    if (budget_spend(budget, 60000 + 300 * lines + 50 * entries)) return LP_FAILED;

    enum technique outer = budget_enter(budget, TECHNIQUE_LP);
    budget_mark mark = budget_take_mark(budget);
    int *rows = BUDGET_RAW(budget, int, lp->row_count + 1);
    REAL *values = BUDGET_RAW(budget, REAL, lp->row_count + 1);
    lprec *model = rows && values ? make_lp(lp->row_count, 0) : NULL;
    enum lp_outcome outcome = LP_FAILED;
    if (model && load(model, lp, rows, values)) {
        struct watch watch = {
            .budget = budget,
            .work_per_pivot = 60 * (int64_t)lp->row_count + 12 * lines + 3 * entries,
            .most_pivots = (tuning.pivots_per_row * lp->row_count + tuning.extra_pivots) *
                           (int64_t)(attempt + 1)};
        perturbations = 0;
        configure(model, attempt);
        put_abortfunc(model, should_abort, &watch);
        int status = solve(model);
        COUNT(budget, lp_pivots, get_total_iter(model));
        if (status == OPTIMAL && fetch_solution(model, lp) && fetch_basis(model, lp, rows))
            outcome = LP_OPTIMAL;
        else if (status == USERABORT && fetch_basis(model, lp, rows))
            outcome = LP_UNFINISHED;
    }
    if (model) delete_lp(model);
    budget_release(budget, mark);
    budget_leave(budget, outer);
    COUNT(budget, lp_solves, 1);
    COUNT(budget, lp_failures, outcome == LP_FAILED);
    return outcome;
}

bool lp_allocate(struct budget *budget, int32_t rows, int64_t columns, int64_t entries,
                 struct lp *lp) {

    *lp = (struct lp){.row_count = rows,
                      .limit = BUDGET_RAW(budget, double, rows),
                      .profit = BUDGET_RAW(budget, double, columns),
                      .column_start = BUDGET_NEW(budget, int32_t, columns + 1),
                      .entry_row = BUDGET_RAW(budget, int32_t, entries),
                      .entry = BUDGET_RAW(budget, double, entries),
                      .basic = BUDGET_NEW(budget, bool, rows + columns),
                      .dual = BUDGET_RAW(budget, double, rows),
                      .level = BUDGET_RAW(budget, double, columns)};
    return lp->limit && lp->profit && lp->column_start && lp->entry_row && lp->entry && lp->basic &&
           lp->dual && lp->level;
}
