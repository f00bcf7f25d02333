/* Depth first. A branch says whether the one pattern of a row also holds another row, which only
 * bars patterns. What fails is mostly a few rows, again and again below unrelated branches. So rows
 * take blame for closing nodes, and the search restarts with the most blamed. */
#include "search/pair_search.h"

#include "search/cover_lp.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

#define WHOLE_ENOUGH 1e-4
enum { NONE = -1, MOST_DEPTH = 1000 };

enum outcome { NO_COVER, COVERED, UNDECIDED };

struct search {
    struct run *run;
    const struct enumeration *enumeration, *listed; /* with skips, and without */
    int64_t deadline, nodes_left;
    int depth;
    double *blame, bump; /* for each row; and what the next failure adds */

    /* Scratch. */
    double *levels, *together; /* for each pattern; and for each pair of rows */
    struct cover_propagator propagator;
};

/* On a pair of rows, or failing that on a pattern. */
struct branch {
    int32_t row, other, pattern;
    double level, score;
};

bool pair_search_suits(const struct enumeration *enumeration) {
    return tuning.use_pair_search && enumeration->settled &&
           enumeration->row_count <= tuning.pair_search_rows &&
           enumeration->pattern_count <= tuning.pair_search_patterns;
}

static double urgency_of(const struct search *search, struct cover_bounds bounds, int32_t row) {
    return (1 + search->blame[row]) / sqrt(1 + bounds.choices[row]);
}

static void consider(struct branch *best, struct branch branch, double urgency) {
    double doubt = fabs(branch.level - round(branch.level));
    branch.score = urgency * doubt;
    if (doubt > WHOLE_ENOUGH && branch.score > best->score) *best = branch;
}

/* The first pass adds up the levels of each pair, and the second weighs and clears them. */
static void visit_pairs(const struct search *search, struct cover_bounds bounds, int32_t number,
                        struct branch *best) {
    const struct enumeration *enumeration = search->enumeration;
    for (int32_t second = 1; second < enumeration_entries(enumeration, number); second++)
        for (int32_t first = 0; first < second; first++) {
            int32_t row = enumeration_entry(enumeration, number, first).item,
                    other = enumeration_entry(enumeration, number, second).item;
            double *level = &search->together[row * enumeration->row_count + other];
            if (!best) {
                *level += search->levels[number];
                continue;
            }
            if (*level > 0 && (enumeration->supply[row] == 1 || enumeration->supply[other] == 1))
                consider(best, (struct branch){row, other, NONE, *level, 0},
                         urgency_of(search, bounds, row) + urgency_of(search, bounds, other));
            *level = 0;
        }
}

/* Its score is 0 if every level is whole. */
static struct branch choose_branch(const struct search *search, struct cover_bounds bounds) {
    int32_t patterns = search->enumeration->pattern_count;
    struct branch best = {0};
    for (int pass = 0; pass < 2; pass++)
        for (int32_t number = 0; number < patterns; number++)
            if (search->levels[number] > WHOLE_ENOUGH / 100)
                visit_pairs(search, bounds, number, pass ? &best : NULL);
    bool paired = best.score > 0;
    for (int32_t number = 0; !paired && number < patterns; number++)
        consider(&best, (struct branch){NONE, NONE, number, search->levels[number], 0}, 1);
    budget_spend(search->run->budget,
                 5 * (int64_t)patterns + 100 * (int64_t)search->enumeration->row_count);
    return best;
}

static bool holds(const struct enumeration *enumeration, int32_t number, int32_t row) {
    for (int32_t at = 0; at < enumeration_entries(enumeration, number); at++)
        if (enumeration_entry(enumeration, number, at).item == row) return true;
    return false;
}

/* False if that contradicts the lower bounds. */
static bool follow(const struct enumeration *enumeration, struct branch branch, bool more,
                   struct cover_bounds bounds) {
    if (branch.pattern != NONE) {
        (more ? bounds.low : bounds.high)[branch.pattern] = (int32_t)branch.level + more;
        return bounds.low[branch.pattern] <= bounds.high[branch.pattern];
    }
    for (int32_t number = 0; number < enumeration->pattern_count; number++) {
        if (bounds.high[number] == 0) continue;
        bool one = holds(enumeration, number, branch.row),
             two = holds(enumeration, number, branch.other);
        bool parted = one != two && enumeration->supply[one ? branch.row : branch.other] == 1;
        if (!(more ? parted : one && two)) continue;
        if (bounds.low[number] > 0) return false;
        bounds.high[number] = 0;
    }
    return true;
}

static enum outcome explore(struct search *search, const struct cover_lp *parent,
                            struct cover_bounds bounds);

static enum outcome explore_child(struct search *search, const struct cover_lp *lp,
                                  struct branch branch, bool more) {
    budget_mark mark = budget_take_mark(search->run->budget);
    int64_t nodes_left = search->nodes_left;
    struct cover_bounds bounds;
    enum outcome outcome = UNDECIDED;
    search->depth++;
    if (cover_bounds_copy(&search->propagator, &lp->bounds, &bounds))
        outcome = follow(search->enumeration, branch, more, bounds) ? explore(search, lp, bounds)
                                                                    : NO_COVER;
    search->depth--;
    budget_release(search->run->budget, mark);
    if (outcome == NO_COVER && branch.pattern == NONE) {
        double blame = search->bump / (double)max64(1, nodes_left - search->nodes_left);
        search->blame[branch.row] += blame;
        search->blame[branch.other] += blame;
        search->bump = fmin(1e100, search->bump * tuning.blame_growth);
    }
    return outcome;
}

static enum outcome explore(struct search *search, const struct cover_lp *parent,
                            struct cover_bounds bounds) {
    struct run *run = search->run;
    struct cover_lp lp;
    if (search->nodes_left-- <= 0 || run->budget->work > search->deadline ||
        search->depth > MOST_DEPTH)
        return UNDECIDED;
    COUNT(run->budget, pair_nodes, 1);
    if (!cover_bounds_propagate(&search->propagator, bounds)) return NO_COVER;
    if (!cover_lp_narrow(parent, bounds, &lp)) return UNDECIDED;
    enum cover_lp_status status = cover_lp_solve(&lp);
    if (status != COVER_LP_MIXED) return status == COVER_LP_IMPOSSIBLE ? NO_COVER : UNDECIDED;
    cover_lp_levels(&lp, search->levels);
    struct branch branch = choose_branch(search, bounds);
    if (branch.score == 0) {
        enumeration_offer(run, search->listed, search->levels);
        return run->lower_bound >= search->enumeration->ceiling ? COVERED : UNDECIDED;
    }
    enum outcome outcome = explore_child(search, &lp, branch, true);
    return outcome == NO_COVER ? explore_child(search, &lp, branch, false) : outcome;
}

static enum outcome start_afresh(struct search *search, uint64_t seed) {
    const struct enumeration *enumeration = search->enumeration;
    struct budget *budget = search->run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct cover_bounds widest, bounds;
    struct cover_lp lp;
    enum outcome outcome = UNDECIDED;
    if (cover_bounds_copy(&search->propagator, NULL, &widest) &&
        cover_bounds_copy(&search->propagator, NULL, &bounds) &&
        cover_lp_open(budget, enumeration, widest, seed, &lp))
        outcome = explore(search, &lp, bounds);
    budget_release(budget, mark);
    return outcome;
}

/* Leaving out a copy is a pattern with only that row. */
static bool add_skips(struct budget *budget, struct enumeration *enumeration) {
    struct pattern *patterns =
        BUDGET_RAW(budget, struct pattern, enumeration->pattern_count + enumeration->item_rows);
    if (!patterns) return false;
    enumeration->patterns = memcpy(patterns, enumeration->patterns,
                                   (size_t)enumeration->pattern_count * sizeof *patterns);
    for (int32_t row = 0; row < enumeration->item_rows; row++)
        if (enumeration->skip[row] <= enumeration->gap)
            patterns[enumeration->pattern_count++] =
                (struct pattern){.loss = enumeration->skip[row], .group_row = row};
    return true;
}

bool pair_search(struct run *run, const struct enumeration *listed, int64_t work_limit) {
    struct budget *budget = run->budget;
    struct enumeration all = *listed, *enumeration = &all;
    enum technique outer = budget_enter(budget, TECHNIQUE_PAIR_SEARCH);
    budget_mark mark = budget_take_mark(budget);
    int64_t rows = enumeration->row_count;
    struct search search = {.run = run,
                            .enumeration = enumeration,
                            .listed = listed,
                            .deadline = budget->work + work_limit,
                            .blame = BUDGET_NEW(budget, double, rows),
                            .bump = tuning.first_blame,
                            .levels = BUDGET_RAW(budget, double, listed->pattern_count + rows),
                            .together = BUDGET_NEW(budget, double, rows *rows)};
    bool ready = search.blame && search.levels && search.together && add_skips(budget, &all) &&
                 cover_propagator_open(budget, enumeration, &search.propagator);
    enum outcome outcome = UNDECIDED;
    int64_t nodes = tuning.restart_nodes;
    while (ready && outcome == UNDECIDED && !budget_spend(budget, 10000) &&
           budget->work < search.deadline) {
        search.nodes_left = nodes;
        nodes = min64(nodes + nodes / 2, INT32_MAX);
        outcome = start_afresh(&search, (uint64_t)budget->work << 20);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return outcome != UNDECIDED;
}
