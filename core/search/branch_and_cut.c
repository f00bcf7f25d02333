/* Depth first. Every branch is on a sum of patterns that must be whole: the copies of an item that
 * are packed, else the patterns that hold two given rows (Ryan and Foster), else one pattern. */
#include "search/branch_and_cut.h"

#include "search/corner.h"
#include "search/subset_row.h"

#include <math.h>
#include <string.h>

enum { MOST_ADDED_ROWS = 600, NONE = -1 };
#define WHOLE_ENOUGH 1e-4

struct search {
    struct pattern_lp lp;
    struct budget *budget;
    int64_t deadline;
    double *together; /* for each pair of rows: the level of the patterns that hold both */
};

/* The patterns that hold both rows, or the copies in one row, or one pattern. */
struct sum {
    int32_t row, other, pattern;
    double value, score;
};

static void consider(struct sum *best, struct sum sum, double weight) {
    double part = sum.value - floor(sum.value);
    sum.score = weight * fmin(part, 1 - part);
    if (fmin(part, 1 - part) > WHOLE_ENOUGH && sum.score > best->score) *best = sum;
}

static double weight_of(const struct enumeration *enumeration, int32_t row) {
    const struct residual *residual = enumeration->residual;
    if (residual->problem->rules)
        return 1 + fabs((double)(row < enumeration->item_rows
                                     ? enumeration->multiplier[row]
                                     : enumeration->best_worth[row - enumeration->item_rows] / 3));
    return (double)(row < enumeration->item_rows
                        ? residual->problem->weight[enumeration->item_of[row]]
                        : residual->group_room[row - enumeration->item_rows] / 3);
}

static void consider_pairs(const struct search *search, struct sum *best) {
    const struct pattern_lp *lp = &search->lp;
    const struct enumeration *enumeration = lp->enumeration;
    for (int pass = 0; pass < 2; pass++)
        for (const int32_t *number = lp->support; number < lp->support + lp->support_count;
             number++)
            for (int32_t second = 1; second <= enumeration->patterns[*number].pick_count; second++)
                for (int32_t first = 0; first < second; first++) {
                    int32_t row = enumeration_entry(enumeration, *number, first).item,
                            other = enumeration_entry(enumeration, *number, second).item;
                    double *together = &search->together[row * enumeration->row_count + other];
                    if (pass == 0) {
                        *together += lp->level[*number];
                    } else {
                        consider(best, (struct sum){row, other, NONE, *together, 0},
                                 weight_of(enumeration, row) + weight_of(enumeration, other));
                        *together = 0;
                    }
                }
}

/* Its score is 0 if every level is whole. */
static struct sum choose_sum(const struct search *search) {
    const struct pattern_lp *lp = &search->lp;
    struct sum best = {0};
    for (int32_t row = 0; row < lp->enumeration->item_rows; row++)
        consider(&best, (struct sum){row, NONE, NONE, lp->rows[row].activity, 0},
                 weight_of(lp->enumeration, row));
    if (best.score == 0) consider_pairs(search, &best);
    bool found = best.score > 0;
    for (const int32_t *number = lp->support; !found && number < lp->support + lp->support_count;
         number++)
        consider(&best, (struct sum){NONE, NONE, *number, lp->level[*number], 0}, 1);
    return best;
}

/* Adds the row: sign times the sum is at most the limit. */
static bool limit_sum(struct search *search, struct sum sum, int32_t sign, int64_t limit) {
    struct pattern_lp *lp = &search->lp;
    const struct lp_row single = {&(struct pick){sum.pattern, 1}, .term_count = 1};
    const struct lp_row *row = sum.row == NONE ? &single : &lp->rows[sum.row],
                        *other = sum.other == NONE ? NULL : &lp->rows[sum.other];
    struct pick *terms = BUDGET_RAW(search->budget, struct pick, row->term_count);
    int32_t count = 0;
    for (int32_t at = 0, match = 0; terms && at < row->term_count; at++) {
        struct pick term = row->terms[at];
        while (other && match < other->term_count && other->terms[match].item < term.item) match++;
        if (lp->state[term.item] == PATTERN_RULED_OUT ||
            (other && (match == other->term_count || other->terms[match].item != term.item)))
            continue;
        terms[count++] = (struct pick){term.item, other ? sign : sign * term.copies};
    }
    return terms && pattern_lp_add_row(lp, terms, count, limit);
}

static bool explore(struct search *search, int cut_rounds);

/* Each child starts from the node's rows, basis and levels. */
static bool branch(struct search *search, struct sum sum) {
    struct pattern_lp *lp = &search->lp;
    size_t patterns = (size_t)lp->enumeration->pattern_count, rows = (size_t)lp->row_count;
    if (patterns * 20 + rows * sizeof *lp->rows > budget_room(search->budget) / 4) return false;
    uint8_t *state = BUDGET_RAW(search->budget, uint8_t, (int64_t)patterns);
    struct lp_row *saved_rows = BUDGET_RAW(search->budget, struct lp_row, (int64_t)rows);
    if (!state || !saved_rows) return false;
    memcpy(state, lp->state, patterns);
    memcpy(saved_rows, lp->rows, rows * sizeof *saved_rows);
    int64_t below = (int64_t)floor(sum.value);
    for (int side = 0; side < 2; side++) {
        bool more = side == 0;
        memcpy(lp->state, state, patterns);
        memcpy(lp->rows, saved_rows, rows * sizeof *saved_rows);
        lp->row_count = (int32_t)rows;
        if (!limit_sum(search, sum, more ? -1 : 1, more ? -below - 1 : below) ||
            !explore(search, tuning.node_cut_rounds))
            return false;
    }
    return true;
}

/* True proves the node closed. */
static bool explore(struct search *search, int cut_rounds) {
    struct pattern_lp *lp = &search->lp;
    if (pattern_lp_gap(lp) < 0) return true;
    if (search->budget->work > search->deadline || !run_goes_on(lp->run)) return false;
    COUNT(search->budget, cut_nodes, 1);
    budget_mark mark = budget_take_mark(search->budget);
    enum pattern_lp_status status = pattern_lp_solve(lp);
    while (status == PATTERN_LP_OPEN && cut_rounds-- > 0 &&
           search->budget->work < search->deadline && subset_row_separate(lp) > 0)
        status = pattern_lp_solve(lp);
    bool closed = status == PATTERN_LP_CLOSED;
    if (status == PATTERN_LP_OPEN) {
        struct sum sum = choose_sum(search);
        if (sum.score == 0) enumeration_offer(lp->run, lp->enumeration, lp->level);
        closed = sum.score == 0 ? lp->least_loss > pattern_lp_gap(lp) || pattern_lp_gap(lp) < 0
                                : branch(search, sum);
    }
    budget_release(search->budget, mark);
    return closed;
}

bool branch_and_cut(struct run *run, const struct enumeration *enumeration, int64_t work_limit) {
    INVARIANT(!enumeration_is_partial(enumeration));
    struct budget *budget = run->budget;
    enum technique outer = budget_enter(budget, TECHNIQUE_BRANCH_AND_CUT);
    budget_mark mark = budget_take_mark(budget);
    struct search search = {.budget = budget, .deadline = budget->work + work_limit};
    int64_t pairs = (int64_t)enumeration->row_count * enumeration->row_count;
    bool closed = false;
    if (pairs * 8 + 100 * (int64_t)enumeration->pattern_count <
            (int64_t)(budget_room(budget) / 2) &&
        pattern_lp_open(run, enumeration, MOST_ADDED_ROWS, &search.lp) &&
        (search.together = BUDGET_NEW(budget, double, pairs))) {
        closed = corner_suits(enumeration) && pattern_lp_solve(&search.lp) == PATTERN_LP_OPEN &&
                 corner_search(&search.lp, work_limit / 2);
        closed = closed || explore(&search, tuning.root_cut_rounds);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return closed;
}
