/* Variables that lose next to nothing join the lattice at first, which leaves far fewer classes and
 * only relaxes. A path found there is completed by them, among the classes of the basis alone. */
#include "search/corner.h"

#include "search/class_patterns.h"

#include <math.h>
#include <string.h>

enum { MOST_CLASSES = 1 << 18 };

/* Variables are the patterns, and then what each row leaves unused. */
struct corner {
    const struct pattern_lp *lp;
    struct budget *budget;
    int32_t rows, patterns;
    int64_t negligible; /* a loss */
    int64_t *vector;
    int64_t *left; /* of each row's supply, by the paths taken */
    double *level; /* of each variable in them */
    int64_t deadline;
};

/* The vectors modulo a lattice. */
struct quotient {
    struct lattice lattice, compact;
    int32_t *places;
    struct class_paths paths;
};

static bool is_basic(const struct corner *corner, int32_t variable) {
    const struct pattern_lp *lp = corner->lp;
    if (variable < corner->patterns) return lp->state[variable] == PATTERN_BASIC;
    return lp->rows[variable - corner->patterns].slack_basic;
}

static int64_t loss_of(const struct corner *corner, int32_t variable) {
    const struct pattern_lp *lp = corner->lp;
    if (variable >= corner->patterns) return lp->rows[variable - corner->patterns].price;
    return lp->state[variable] == PATTERN_RULED_OUT
               ? lp->prohibitive
               : pattern_lp_units(lp, lp->enumeration->patterns[variable].loss);
}

static int64_t *column_of(const struct corner *corner, int32_t variable) {
    const struct enumeration *enumeration = corner->lp->enumeration;
    memset(corner->vector, 0, (size_t)corner->rows * sizeof *corner->vector);
    if (variable >= corner->patterns) corner->vector[variable - corner->patterns] = 1;
    for (int32_t at = 0;
         variable < corner->patterns && at <= enumeration->patterns[variable].pick_count; at++) {
        struct pick entry = enumeration_entry(enumeration, variable, at);
        corner->vector[entry.item] = entry.copies;
    }
    return corner->vector;
}

static struct path classify(const struct corner *corner, struct quotient *quotient,
                            int64_t *vector) {
    struct path path = {0};
    lattice_reduce(&quotient->lattice, vector);
    for (int32_t at = 0; at < quotient->compact.size; at++)
        path.class[at] = vector[quotient->places[at]];
    budget_spend(corner->budget, 20 * (int64_t)corner->rows);
    return path;
}

/* Of the basis, and of the variables that lose less than `free_below`. A row that must be used up
 * stays so, even if its slack is basic. */
static bool open_quotient(struct corner *corner, int64_t free_below, struct quotient *quotient) {
    struct budget *budget = corner->budget;
    int32_t rows = corner->rows;
    quotient->places = BUDGET_RAW(budget, int32_t, rows);
    if (!lattice_open(budget, rows, &quotient->lattice) ||
        budget_spend(budget, 5 * (int64_t)rows * rows * rows))
        return false;
    for (int32_t variable = 0; variable < corner->patterns + rows; variable++)
        if (is_basic(corner, variable) && loss_of(corner, variable) <= pattern_lp_gap(corner->lp))
            lattice_add(&quotient->lattice, column_of(corner, variable));
    for (int32_t variable = 0; variable < corner->patterns + rows; variable++)
        if (loss_of(corner, variable) < free_below &&
            !budget_spend(budget, 5 * (int64_t)rows * rows))
            lattice_add(&quotient->lattice, column_of(corner, variable));

    if (!lattice_compact(budget, &quotient->lattice, quotient->places, &quotient->compact) ||
        quotient->compact.size > MOST_PLACES)
        return false;
    double classes = lattice_class_count(&quotient->compact);
    classes = fmin(classes, isinf(classes) ? tuning.corner_open_classes : MOST_CLASSES);
    if (classes <= tuning.corner_few_classes && problem_is_bulk(corner->lp->run->problem))
        corner->deadline += tuning.corner_work_per_class * (int64_t)classes;
    return class_paths_open(budget, &quotient->compact, (int32_t)classes, &quotient->paths);
}

/* Makes `lp` a program with the same basis, and a pattern for each class. */
static bool add_class_patterns(struct corner *corner, struct quotient *quotient,
                               struct enumeration *all, struct pattern_lp *lp) {
    struct budget *budget = corner->budget;
    const struct enumeration *few = corner->lp->enumeration;
    struct path *steps = BUDGET_RAW(budget, struct path, few->item_rows);
    struct class_paths paths;
    if (!steps || isinf(lattice_class_count(&quotient->compact)) ||
        !class_paths_open(budget, &quotient->compact, tuning.corner_partial_patterns, &paths))
        return false;
    int64_t started = budget->work;
    for (int32_t row = 0; row < few->item_rows; row++)
        steps[row] = classify(corner, quotient, column_of(corner, corner->patterns + row));
    if (!class_patterns_list(&paths, steps, few, all)) return false;
    corner->deadline += budget->work - started;
    *lp = *corner->lp;
    lp->enumeration = all;
    lp->state = BUDGET_RAW(budget, uint8_t, all->pattern_count);
    for (int32_t number = 0; lp->state && number < all->pattern_count; number++)
        lp->state[number] =
            number < corner->patterns && is_basic(corner, number) ? PATTERN_BASIC : PATTERN_WAITING;
    corner->lp = lp;
    corner->patterns = all->pattern_count;
    COUNT(budget, class_patterns, all->pattern_count - few->pattern_count);
    return lp->state;
}

/* Seeks the shortest path to what is left, by variables that each lose at most `most_loss`. Cheap
 * ones go first, and make most others redundant. False if it gave up. */
static bool find_path(const struct corner *corner, struct quotient *quotient, int64_t most_loss,
                      int32_t *end) {
    struct class_paths *paths = &quotient->paths;
    int32_t variables = corner->patterns + corner->rows, count = 0;
    int64_t gap = pattern_lp_gap(corner->lp),
            *losses = BUDGET_RAW(corner->budget, int64_t, variables);
    sort_slot *order = BUDGET_RAW(corner->budget, sort_slot, 2 * (int64_t)variables);
    if (!losses || !order) return false;
    memcpy(corner->vector, corner->left, (size_t)corner->rows * sizeof *corner->vector);
    struct path goal = classify(corner, quotient, corner->vector);
    for (int32_t variable = 0; variable < variables; variable++)
        if ((losses[variable] = loss_of(corner, variable)) <= most_loss &&
            !is_basic(corner, variable))
            order[count++] = (sort_slot)variable;
    sort_by_size(order, order + count, count, losses);
    bool complete = true;
    for (int32_t at = 0;; at++) {
        if ((*end = class_paths_find(paths, &goal)) != NO_PATH) gap = paths->at[*end].loss - 1;
        if (!complete || at == count || losses[sort_entry(order[at])] > gap) break;
        struct path step = classify(corner, quotient, column_of(corner, sort_entry(order[at])));
        step.loss = losses[step.step = sort_entry(order[at])];
        int32_t known = class_paths_find(paths, &step);
        if (known == NO_PATH || paths->at[known].loss > step.loss)
            complete = class_paths_allow(paths, &step, &gap, 0) &&
                       corner->budget->work <= corner->deadline;
    }
    COUNT(corner->budget, corner_classes, paths->count);
    return complete && !quotient->lattice.overflowed && !quotient->compact.overflowed;
}

static void take_path(const struct corner *corner, const struct class_paths *paths, int32_t end) {
    for (int32_t at = end, steps = 0; at > 0 && steps < MOST_CLASSES;
         at = paths->at[at].before, steps++) {
        const int64_t *entries = column_of(corner, paths->at[at].step);
        corner->level[paths->at[at].step]++;
        for (int32_t row = 0; row < corner->rows; row++) corner->left[row] -= entries[row];
    }
}

/* Gauss-Jordan elimination, on rows that end in the right side. */
static void solve_equations(double *matrix, int32_t size) {
    for (int32_t column = 0; column < size; column++) {
        double *pivot = matrix + column * (size + 1), *largest = pivot;
        for (double *row = pivot; row < matrix + size * (size + 1); row += size + 1)
            if (fabs(row[column]) > fabs(largest[column])) largest = row;
        double divisor = largest[column] != 0 ? largest[column] : 1;
        for (int32_t at = 0; at <= size; at++) {
            double entry = largest[at] / divisor;
            largest[at] = pivot[at];
            pivot[at] = entry;
        }
        for (double *row = matrix; row < matrix + size * (size + 1); row += size + 1)
            for (int32_t at = size; row != pivot && at >= column; at--)
                row[at] -= row[column] * pivot[at];
    }
}

/* The basic variables make up what is left. */
static void offer_rest(const struct corner *corner) {
    int32_t size = corner->rows, variables = corner->patterns + size;
    double *matrix = BUDGET_NEW(corner->budget, double, size *(size + 1));
    if (!matrix) return;
    for (int32_t row = 0; row < size; row++)
        matrix[row * (size + 1) + size] = (double)corner->left[row];
    for (int32_t variable = 0, column = 0; variable < variables && column < size; variable++) {
        if (!is_basic(corner, variable)) continue;
        const int64_t *entries = column_of(corner, variable);
        for (int32_t row = 0; row < size; row++)
            matrix[row * (size + 1) + column] = (double)entries[row];
        column++;
    }
    solve_equations(matrix, size);
    for (int32_t variable = 0, column = 0; variable < variables && column < size; variable++)
        if (is_basic(corner, variable))
            corner->level[variable] = matrix[column++ * (size + 1) + size];
    enumeration_offer(corner->lp->run, corner->lp->enumeration, corner->level);
}

static void offer_path(struct corner *corner, const struct class_paths *paths, int32_t end) {
    struct quotient of_basis;
    if (!(corner->level = BUDGET_NEW(corner->budget, double, corner->patterns + corner->rows)))
        return;
    take_path(corner, paths, end);
    end = NO_PATH;
    if (open_quotient(corner, 0, &of_basis)) find_path(corner, &of_basis, corner->negligible, &end);
    if (end != NO_PATH) take_path(corner, &of_basis.paths, end);
    offer_rest(corner);
}

static bool solve_corner(struct corner corner) {
    struct quotient quotient;
    struct enumeration all;
    struct pattern_lp of_all;
    int32_t end = NO_PATH;
    for (int32_t row = 0; row < corner.rows; row++) corner.left[row] = corner.lp->rows[row].limit;
    if (!open_quotient(&corner, corner.negligible, &quotient) ||
        (enumeration_is_partial(corner.lp->enumeration) &&
         !add_class_patterns(&corner, &quotient, &all, &of_all)))
        return false;
    bool complete = find_path(&corner, &quotient, pattern_lp_gap(corner.lp), &end);
    if (end != NO_PATH) offer_path(&corner, &quotient.paths, end);
    return complete && (end == NO_PATH || quotient.paths.at[end].loss > pattern_lp_gap(corner.lp));
}

bool corner_suits(const struct enumeration *enumeration) {
    return tuning.use_corner && enumeration->row_count <= tuning.corner_rows &&
           patterns_repeat(enumeration->residual, enumeration->row_count);
}

bool corner_search(const struct pattern_lp *lp, int64_t work_limit) {
    INVARIANT(lp->row_count == lp->enumeration->row_count);
    struct budget *budget = lp->run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct corner corner = {.lp = lp,
                            .budget = budget,
                            .rows = lp->row_count,
                            .patterns = lp->enumeration->pattern_count,
                            .negligible =
                                pattern_lp_units(lp, enumeration_negligible_loss(lp->enumeration)),
                            .vector = BUDGET_RAW(budget, int64_t, lp->row_count),
                            .left = BUDGET_RAW(budget, int64_t, lp->row_count),
                            .deadline = budget->work + work_limit};
    bool proven = corner.vector && corner.left && solve_corner(corner);
    budget_release(budget, mark);
    return proven;
}
