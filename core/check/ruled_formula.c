/* Narrows each knapsack's bracket, with a wider search every round, until the upper ends add up to
 * no more than the value or the lower ends to more. Numbers that fit no grid are rounded both ways,
 * as in formula.c.
 */
#include "check/ruled_formula.h"

#include "check/closure.h"
#include "check/filling.h"

enum { FIRST_WIDTH = 8, WIDTH_GROWTH = 4 };
#define MAX_WIDTH (INT64_C(1) << 40)
#define UNBOUNDED ((wide)1 << 120)

struct knapsack_term {
    struct bracket bracket;
    wide cost;
    int32_t copies;
};

struct totals {
    wide least, most;
    int64_t open_copies;
};

/* Without a slack, settles for nothing less than the best filling. */
static void narrow(struct budget *budget, struct grid *grid, int32_t knapsack,
                   struct bracket *bracket, wide slack, int64_t width) {
    if (bracket->most - bracket->least <= slack) return;
    budget_mark mark = budget_take_mark(budget);
    struct cargo cargo;
    if (cargo_build(budget, grid, knapsack, &cargo))
        filling_search(budget, &cargo, bracket, bracket->least + slack, width);
    budget_release(budget, mark);
}

static struct totals add_up(const struct knapsack_term *terms, int32_t count, wide first_term) {
    struct totals totals = {first_term, first_term, 0};
    for (const struct knapsack_term *term = terms; term < terms + count; term++) {
        totals.least += (term->bracket.least - term->cost) * term->copies;
        totals.most += (term->bracket.most - term->cost) * term->copies;
        if (term->bracket.least < term->bracket.most) totals.open_copies += term->copies;
    }
    return totals;
}

/* NULL if the budget stopped. */
static struct knapsack_term *start_terms(struct budget *budget, struct grid *grid) {
    int32_t count = grid->instance->knapsacks.count;
    struct knapsack_term *terms = BUDGET_NEW(budget, struct knapsack_term, count);
    for (int32_t knapsack = 0; knapsack < count && !budget_stopped(budget); knapsack++) {
        int32_t copies = knapsack_copies(grid->instance, knapsack);
        if (copies == 0 || grid->instance->items.total_quantity == 0) continue;
        wide cost = grid_cost(grid, knapsack);
        terms[knapsack] = (struct knapsack_term){{cost, UNBOUNDED}, cost, copies};
        narrow(budget, grid, knapsack, &terms[knapsack].bracket, 0, FIRST_WIDTH);
    }
    return budget_stopped(budget) ? NULL : terms;
}

/* What the limit leaves above the lower ends is shared equally among the open copies. */
static mkp_certificate_status sum_at_most(struct budget *budget, struct grid *grid, wide limit,
                                          wide *reached) {
    int32_t count = grid->instance->knapsacks.count;
    wide first_term = 0;
    if (!heaviest_obedient_copies(budget, grid, &first_term)) return MKP_CERTIFICATE_UNDECIDED;
    struct knapsack_term *terms = start_terms(budget, grid);
    if (!terms) return MKP_CERTIFICATE_UNDECIDED;
    for (int64_t width = FIRST_WIDTH;;) {
        struct totals totals = add_up(terms, count, first_term);
        *reached = totals.least;
        if (totals.most <= limit) return MKP_CERTIFICATE_VERIFIED;
        if (totals.least > limit) return MKP_CERTIFICATE_REFUTED;
        if (budget_poll(budget)) return MKP_CERTIFICATE_UNDECIDED;
        wide slack = (limit - totals.least) / max64(totals.open_copies, 1);
        width = min64(width * WIDTH_GROWTH, MAX_WIDTH);
        for (int32_t knapsack = 0; knapsack < count && !budget_stopped(budget); knapsack++)
            narrow(budget, grid, knapsack, &terms[knapsack].bracket, slack, width);
    }
}

static mkp_certificate_status judge(struct budget *budget, struct grid *grid, mkp_number value,
                                    mkp_number *reached) {
    budget_mark mark = budget_take_mark(budget);
    grid_choose(grid);
    int exponent = grid->value_exponent;
    wide sum = 0;
    mkp_certificate_status status =
        sum_at_most(budget, grid, signed_steps(value, exponent, ROUND_DOWN), &sum);
    budget_release(budget, mark);
    for (; exponent > 0 && sum < INT64_MAX && sum > -INT64_MAX; exponent--) sum *= 10;
    exponent = min32(exponent, 0);
    *reached = decimal_round(sum, exponent, exponent, ROUND_DOWN);
    return status;
}

mkp_certificate_status ruled_formula_at_most(struct budget *budget, const mkp_instance *instance,
                                             const mkp_number *multipliers, bool valueless,
                                             mkp_number value, mkp_number *reached) {
    struct grid raised = {instance, multipliers, valueless, .gains = ROUND_UP, .costs = ROUND_DOWN};
    mkp_certificate_status status = judge(budget, &raised, value, reached);
    if (!raised.rounded || status != MKP_CERTIFICATE_REFUTED) return status;

    struct grid lowered = {instance, multipliers, valueless, .gains = ROUND_DOWN,
                           .costs = ROUND_UP};
    status = judge(budget, &lowered, value, reached);
    return status == MKP_CERTIFICATE_REFUTED ? status : MKP_CERTIFICATE_UNDECIDED;
}
