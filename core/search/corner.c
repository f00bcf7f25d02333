#include "search/corner.h"

#include "search/lattice.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

enum { NONE = -1, MOST_CLASSES = 1 << 18, WORK_PER_STEP = 25, MOST_PLACES = 12 };

/* Variables are the patterns, and then what each row leaves unused. */
struct step {
    int64_t loss;
    int32_t variable;
    int64_t class[MOST_PLACES];
};

/* Reached from class 0 by the steps so far. */
struct reached {
    int64_t loss, class[MOST_PLACES];
    int32_t before, variable;
};

struct corner {
    const struct pattern_lp *lp;
    struct budget *budget;
    int32_t rows, patterns;
    struct lattice lattice, compact;
    int32_t *places;
    int64_t *vector;
    struct reached *reached;
    int32_t reached_count, most_classes;
    int32_t *slots; /* a hash table, with twice as many */
    int64_t deadline;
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

static void classify(struct corner *corner, int64_t *vector, int64_t *class) {
    lattice_reduce(&corner->lattice, vector);
    memset(class, 0, MOST_PLACES * sizeof *class);
    for (int32_t at = 0; at < corner->compact.size; at++) class[at] = vector[corner->places[at]];
    budget_spend(corner->budget, 20 * (int64_t)corner->rows);
}

/* The class's place among those reached, or the empty slot for it. */
static int32_t *slot_of(const struct corner *corner, const int64_t *class) {
    uint64_t slot = 0;
    for (int32_t at = 0; at < corner->compact.size; at++)
        slot = random_hash(slot + (uint64_t) class[at]);
    for (;; slot++) {
        int32_t *found = &corner->slots[slot & (2 * (uint64_t)corner->most_classes - 1)];
        if (*found == NONE || !memcmp(corner->reached[*found].class, class,
                                      (size_t)corner->compact.size * sizeof *class))
            return found;
    }
}

/* Takes the step from a class again and again, while that is the cheapest way yet. False if there
 * are too many classes. */
static bool walk(struct corner *corner, int32_t from, const struct step *step, int64_t gap) {
    for (;;) {
        struct reached next = corner->reached[from];
        next.loss += step->loss;
        next.before = from;
        next.variable = step->variable;
        if (next.loss > gap) return true;
        for (int32_t at = 0; at < corner->compact.size; at++) next.class[at] += step->class[at];
        lattice_reduce(&corner->compact, next.class);
        int32_t *slot = slot_of(corner, next.class);
        if (budget_spend(corner->budget, WORK_PER_STEP * (int64_t)(corner->compact.size + 1)))
            return false;
        if (*slot != NONE && corner->reached[*slot].loss <= next.loss) return true;
        if (*slot == NONE && corner->reached_count == corner->most_classes) return false;
        if (*slot == NONE) *slot = corner->reached_count++;
        corner->reached[from = *slot] = next;
    }
}

/* An unbounded knapsack over the classes: after each variable's turn, every class has its least
 * loss by the variables so far. Cheap ones go first, and make most others redundant. False if it
 * gave up. */
static bool find_paths(struct corner *corner, const int64_t *goal) {
    int32_t variables = corner->patterns + corner->rows, count = 0;
    int64_t gap = pattern_lp_gap(corner->lp),
            *losses = BUDGET_RAW(corner->budget, int64_t, variables);
    sort_slot *order = BUDGET_RAW(corner->budget, sort_slot, 2 * (int64_t)variables);
    if (!losses || !order) return false;
    for (int32_t variable = 0; variable < variables; variable++)
        if ((losses[variable] = loss_of(corner, variable)) <= gap && !is_basic(corner, variable))
            order[count++] = (sort_slot)variable;
    sort_by_size(order, order + count, count, losses);
    for (int32_t at = 0; at < count && losses[sort_entry(order[at])] <= gap; at++) {
        struct step step = {losses[sort_entry(order[at])], sort_entry(order[at]), {0}};
        classify(corner, column_of(corner, step.variable), step.class);
        int32_t known = *slot_of(corner, step.class);
        if (known != NONE && corner->reached[known].loss <= step.loss) continue;
        for (int32_t from = 0, end = corner->reached_count; from < end; from++)
            if (!walk(corner, from, &step, gap) || corner->budget->work > corner->deadline)
                return false;
        if (*slot_of(corner, goal) != NONE) gap = corner->reached[*slot_of(corner, goal)].loss - 1;
    }
    return true;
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

/* The path sets the variables that are not basic, and the basic ones make up the rest. */
static void offer_path(const struct corner *corner, int32_t end) {
    int32_t size = corner->rows, variables = corner->patterns + size;
    double *level = BUDGET_NEW(corner->budget, double, variables),
           *matrix = BUDGET_NEW(corner->budget, double, size *(size + 1));
    if (!level || !matrix) return;
    for (int32_t at = end, steps = 0; at > 0 && steps < MOST_CLASSES;
         at = corner->reached[at].before, steps++)
        level[corner->reached[at].variable]++;
    for (int32_t row = 0; row < size; row++)
        matrix[row * (size + 1) + size] = (double)corner->lp->rows[row].limit;
    for (int32_t variable = 0, column = 0; variable < variables; variable++) {
        if (level[variable] == 0 && !is_basic(corner, variable)) continue;
        const int64_t *entries = column_of(corner, variable);
        for (int32_t row = 0; row < size; row++) {
            if (is_basic(corner, variable) && column < size)
                matrix[row * (size + 1) + column] = (double)entries[row];
            matrix[row * (size + 1) + size] -= level[variable] * (double)entries[row];
        }
        column += is_basic(corner, variable);
    }
    solve_equations(matrix, size);
    for (int32_t variable = 0, column = 0; variable < variables && column < size; variable++)
        if (is_basic(corner, variable)) level[variable] = matrix[column++ * (size + 1) + size];
    pattern_lp_offer(corner->lp, level);
}

/* A row that must be used up stays so, even if its slack is basic. */
static bool open_corner(struct corner *corner) {
    struct budget *budget = corner->budget;
    int32_t rows = corner->rows;
    corner->places = BUDGET_RAW(budget, int32_t, rows);
    corner->vector = BUDGET_RAW(budget, int64_t, rows);
    if (!lattice_open(budget, rows, &corner->lattice) ||
        budget_spend(budget, 5 * (int64_t)rows * rows * rows))
        return false;
    for (int32_t variable = 0; variable < corner->patterns + rows; variable++)
        if (is_basic(corner, variable) && loss_of(corner, variable) <= pattern_lp_gap(corner->lp))
            lattice_add(&corner->lattice, column_of(corner, variable));

    if (!lattice_compact(budget, &corner->lattice, corner->places, &corner->compact) ||
        corner->compact.size > MOST_PLACES)
        return false;
    double classes = lattice_class_count(&corner->compact);
    classes = fmin(classes, isinf(classes) ? tuning.corner_open_classes : MOST_CLASSES);
    for (corner->most_classes = 1; corner->most_classes < classes;) corner->most_classes *= 2;
    if (corner->most_classes <= tuning.corner_few_classes &&
        problem_is_bulk(corner->lp->run->problem))
        corner->deadline += tuning.corner_work_per_class * (int64_t)corner->most_classes;
    size_t most = (size_t)corner->most_classes;
    if (most * (sizeof *corner->reached + 2 * sizeof *corner->slots) > budget_room(budget) / 2)
        return false;
    corner->reached = BUDGET_RAW(budget, struct reached, corner->most_classes);
    corner->slots = BUDGET_RAW(budget, int32_t, 2 * (int64_t)most);
    if (budget_spend(budget, corner->most_classes)) return false;
    memset(corner->slots, NONE, 2 * most * sizeof *corner->slots);
    corner->reached[corner->reached_count++] = (struct reached){0};
    *slot_of(corner, corner->reached[0].class) = 0;
    return true;
}

bool corner_search(const struct pattern_lp *lp, int64_t work_limit) {
    INVARIANT(lp->row_count == lp->enumeration->row_count);
    struct budget *budget = lp->run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct corner corner = {lp, budget, lp->row_count, lp->enumeration->pattern_count,
                            .deadline = budget->work + work_limit};
    bool proven = false;
    if (open_corner(&corner)) {
        int64_t goal[MOST_PLACES];
        for (int32_t row = 0; row < corner.rows; row++) corner.vector[row] = lp->rows[row].limit;
        classify(&corner, corner.vector, goal);
        bool complete =
            find_paths(&corner, goal) && !corner.lattice.overflowed && !corner.compact.overflowed;
        int32_t end = *slot_of(&corner, goal);
        if (end != NONE) offer_path(&corner, end);
        proven = complete && (end == NONE || corner.reached[end].loss > pattern_lp_gap(lp));
        COUNT(budget, corner_classes, corner.reached_count);
    }
    budget_release(budget, mark);
    return proven;
}
