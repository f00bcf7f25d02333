/* The state of column generation, which seeks the multipliers at which the bounding formula is
 * least, and a mix of columns that proves no multipliers do better.
 *
 * `bound` is always the pricing's integer evaluation, and `at_least` a mix checked in integers.
 * What lp_solve returns decides only how soon they meet.
 */
#ifndef MKP_MASTER_H
#define MKP_MASTER_H

#include "master/columns.h"
#include "master/pricing.h"

/* What the last basis held, beside columns: for each item, and for each group. */
struct basis {
    bool *item_slack, *shortfall;
    bool *group_slack, *loan;
    bool count_slack, valid;
};

/* What the augmented Lagrangian carries from round to round, beside levels and duals. */
struct first_order {
    bool in_use; /* in place of lp_solve */
    double penalty, least_penalty;
    double coupling; /* the strength of the weight row */
    double *spare;   /* each group's loan, and then what each leaves unused */
    double noise;    /* by how much a pattern in use typically misses a reduced cost of 0 */
    int64_t exact_work, other_work; /* for exact pricing, and for all else */
    int fruitless;                  /* dear pricings in a row that left the bound as it was */
    int64_t priced_at;              /* in other_work */
    fine at_least_then;
    double narrowest;  /* the gap when it last halved */
    int64_t halved_at; /* in other_work */
};

struct master {
    struct budget *budget;
    const struct residual *residual;
    struct pricing pricing;
    double tolerance; /* relative */

    double *center;        /* the best multipliers so far, and then the count multiplier */
    fine *reduced_profits; /* what the formula counts for each copy selected there */
    fine bound;            /* the formula there */
    fine
        at_least; /* on the formula at any multipliers; only an estimate if there are obligations */

    struct columns columns;
    int32_t *base; /* the selection that the others are written against */
    bool based;    /* until then it follows the center */
    struct basis basis;
    double box; /* the LP's multipliers stay this near the center, as a share of the typical
                   multiplier */

    struct first_order first_order;

    /* The last solution. */
    double *duals, *usage; /* for each item */
    double *shares; /* optional, under rules: each group's usage of each item, and then of its
                       knapsacks */
    double *group_dual, selection_dual;
    bool solved;
    bool proves_mix; /* under rules: at_least is to be no estimate */
    int64_t solves;

    /* Optional: called when the center moves, while the pricing still holds it, and after each LP.
     */
    void (*improved)(const struct master *master, void *context);
    void (*iterated)(const struct master *master, void *context);
    void *context;
};

/* Solving ends once the two ends are within the tolerance, or one of these holds. */
struct master_goal {
    fine cutoff;          /* the bound is below it */
    fine enough;          /* at_least has reached it; 0 for never */
    int64_t work_limit;   /* 0 for none */
    const bool *done;     /* optional; for the callbacks to set */
    int32_t volume_steps; /* if not 0: so many, for a bound alone */
};

/* The residual must outlive the master. */
bool master_open(struct budget *budget, const struct residual *residual, bool combined,
                 double tolerance, struct master *master);

/* Under rules: likewise with that center, and with what another master's pricing has learnt. */
bool master_open_near(const struct residual *residual, const struct master *other,
                      const double *center, struct master *master);

/* Evaluates the multipliers, which become the center if they are the best. False when out of
 * memory; otherwise the pricing holds the result, with its picks on the budget's stack. */
bool master_try(struct master *master, const double *multipliers);

/* By how much a pattern for the group would improve the LP at its duals. */
double master_gain(const struct master *master, const struct pick *picks, int32_t count,
                   int32_t group);

/* As columns_add, for a pattern that fits the group. */
bool master_add_pattern(struct master *master, const struct pick *picks, int32_t count,
                        int32_t group);

static inline double *master_shares(const struct master *master, int32_t group) {
    return &master->shares[(ptrdiff_t)group * (master->residual->problem->item_count + 1)];
}

/* Adds a selection, if it gains more than `threshold` at the duals. Allocates from the budget. */
bool master_add_selection(struct master *master, const int32_t *copies, double threshold);

bool master_reached(const struct master *master, struct master_goal goal);

/* Whether to go on towards a goal that was set when the budget's work was `started`. */
bool master_goes_on(const struct master *master, struct master_goal goal, int64_t started);

/* The rows with a supply, and the groups. */
int32_t master_row_count(const struct master *master);

/* The scale of the box, and of the LP's numbers. */
double master_typical_multiplier(const struct master *master);

/* Whether a selection keeps to the residual's limits on copies. */
bool master_allows(const struct master *master, const struct column *selection,
                   int32_t base_faults);

/* For how many items the base selection does not. */
int32_t master_base_faults(const struct master *master);

#endif
