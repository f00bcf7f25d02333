/* Depth first. A branch says whether the one pattern of a row also holds another row, which only
 * bars patterns. It is on a pair that is in doubt at the analytic centre, and yet has little leeway
 * there, so that either answer rules out much. */
#include "search/pair_search.h"

#include "search/analytic_center.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

enum { NONE = -1, MOST_DEPTH = 1000, SHORTLIST = 30 };

enum outcome { EXHAUSTED, IMPROVED, UNDECIDED };

/* Whether a pattern of the row holds the other row, or is the row's copy left out if the two are
 * one. With no rows, whether a candidate is used once more. */
struct branch {
    int32_t row, other, candidate;
    double score, share;
};

struct search {
    struct run *run;
    const struct enumeration *enumeration;
    int64_t deadline;
    int depth;
    uint64_t random;

    /* Scratch. */
    struct analytic_center center;
    double *levels;          /* for each pattern */
    double *urgency, *total; /* for each row; the latter of levels */
    double *together;        /* for each pair of rows */
    struct branch shortlist[SHORTLIST];
};

bool pair_search_suits(const struct residual *residual, int32_t rows) {
    return tuning.use_pair_search && rows <= tuning.pair_search_rows &&
           !patterns_repeat(residual, rows);
}

/* Keeps the shortlist by falling score. A pair that is more likely than not comes first, since
 * joining two rows decides more than parting them. */
static void consider(struct search *search, const struct partial_cover *cover, int32_t row,
                     int32_t other, double level) {
    int32_t single = cover->left[row] == 1 ? row : other, at = SHORTLIST - 1;
    if (level <= 0 || cover->left[single] != 1) return;
    double share = level / search->total[single];
    if (!(share > tuning.pair_doubt && share < 1 - tuning.pair_doubt)) return;
    double score = (search->urgency[row] + search->urgency[other]) *
                   fmin(share / tuning.pair_level, (1 - share) / (1 - tuning.pair_level)) *
                   (1 + tuning.pair_noise * random_fraction(&search->random));
    if (row == other) score *= tuning.left_out_urgency;
    struct branch *shortlist = search->shortlist;
    if (score <= shortlist[at].score) return;
    for (; at > 0 && score > shortlist[at - 1].score; at--) shortlist[at] = shortlist[at - 1];
    shortlist[at] = (struct branch){row, other, NONE, score, share};
}

/* The first pass adds up the levels of each pair, and the second weighs and clears them. */
static void visit_pairs(struct search *search, const struct partial_cover *cover,
                        const struct candidate *candidate, bool weigh) {
    for (int32_t second = 0; second < candidate->entry_count; second++) {
        int32_t other = candidate->entries[second].item;
        if (!weigh) search->total[other] += candidate->level;
        for (int32_t first = 0; first < second + (candidate->pattern == NO_PATTERN); first++) {
            int32_t row = candidate->entries[first].item;
            double *level = &search->together[row * cover->row_count + other];
            if (weigh) consider(search, cover, row, other, *level);
            *level = weigh ? 0 : *level + candidate->level;
        }
    }
}

static void draw_up_shortlist(struct search *search, const struct partial_cover *cover) {
    memset(search->shortlist, 0, sizeof search->shortlist);
    for (int32_t row = 0; row < cover->row_count; row++) {
        search->urgency[row] = pow(1 + cover->choices[row], -tuning.pair_choices_power);
        search->total[row] = 0;
    }
    for (int pass = 0; pass < 2; pass++)
        for (int32_t number = 0; number < cover->candidate_count; number++)
            visit_pairs(search, cover, &cover->candidates[number], pass == 1);
    budget_spend(cover->budget, 60 * (int64_t)cover->candidate_count);
}

/* Failing a pair, it is on the candidate with the highest level. */
static struct branch choose_branch(struct search *search, const struct partial_cover *cover) {
    struct branch best = {.row = NONE};
    draw_up_shortlist(search, cover);
    for (int at = 0;
         at < SHORTLIST && search->shortlist[at].score > 0 && !budget_stopped(cover->budget);
         at++) {
        struct branch pair = search->shortlist[at];
        double doubt = pair.share * (1 - pair.share);
        pair.score = pow(pair.score, tuning.pair_score_power) * doubt * doubt /
                     analytic_center_leeway(&search->center, cover, pair.row, pair.other);
        if (pair.score > best.score) best = pair;
    }
    for (int32_t number = 0; best.row == NONE && number < cover->candidate_count; number++)
        if (cover->candidates[number].level > cover->candidates[best.candidate].level)
            best.candidate = number;
    return best;
}

static bool contradicts(const struct partial_cover *cover, const struct candidate *candidate,
                        struct branch branch, bool yes) {
    if (candidate_joins(candidate, branch.row, branch.other)) return !yes;
    return yes && ((cover->left[branch.row] == 1 && candidate_holds(candidate, branch.row)) ||
                   (cover->left[branch.other] == 1 && candidate_holds(candidate, branch.other)));
}

static void follow(struct partial_cover *cover, struct branch branch, bool yes) {
    struct candidate *candidates = cover->candidates;
    if (branch.row != NONE) {
        for (int32_t number = 0; number < cover->candidate_count; number++)
            if (contradicts(cover, &candidates[number], branch, yes))
                candidate_bar(&candidates[number]);
    } else if (yes) {
        partial_cover_take(cover, &candidates[branch.candidate], 1);
    } else {
        candidate_bar(&candidates[branch.candidate]);
    }
}

static enum outcome offer(const struct search *search, const struct partial_cover *cover) {
    const struct enumeration *enumeration = search->enumeration;
    struct run *run = search->run;
    int64_t before = run->lower_bound;
    memset(search->levels, 0, (size_t)enumeration->pattern_count * sizeof *search->levels);
    for (int32_t at = 0; at < cover->taken_count; at++)
        search->levels[cover->taken[at].item] += cover->taken[at].copies;
    enumeration_offer(run, enumeration, search->levels);
    if (budget_spend(run->budget, 5 * (int64_t)enumeration->pattern_count)) return UNDECIDED;
    return run->lower_bound > before ? IMPROVED : EXHAUSTED;
}

static enum outcome explore(struct search *search, struct partial_cover *cover);

static enum outcome explore_child(struct search *search, const struct partial_cover *parent,
                                  struct branch branch, bool yes) {
    budget_mark mark = budget_take_mark(parent->budget);
    struct partial_cover cover;
    enum outcome outcome = UNDECIDED;
    search->depth++;
    if (partial_cover_clone(parent, &cover)) {
        follow(&cover, branch, yes);
        outcome = explore(search, &cover);
    }
    search->depth--;
    budget_release(parent->budget, mark);
    return outcome;
}

static enum outcome explore(struct search *search, struct partial_cover *cover) {
    if (budget_stopped(cover->budget) || cover->budget->work > search->deadline ||
        search->depth >= MOST_DEPTH)
        return UNDECIDED;
    COUNT(cover->budget, pair_nodes, 1);
    if (!analytic_center_approach(&search->center, cover)) return EXHAUSTED;
    if (cover->candidate_count == 0) return offer(search, cover);
    struct branch branch = choose_branch(search, cover);
    enum outcome outcome = explore_child(search, cover, branch, true);
    return outcome == EXHAUSTED ? explore_child(search, cover, branch, false) : outcome;
}

/* A better packing narrows the gap, which only a fresh cover can take in. */
static enum outcome search_within(struct search *search, int64_t gap) {
    struct budget *budget = search->run->budget;
    struct partial_cover cover;
    if (!partial_cover_open(budget, search->enumeration, MOST_DEPTH, &cover) ||
        !analytic_center_open(&cover, &search->center))
        return UNDECIDED;
    cover.gap = gap;
    return explore(search, &cover);
}

bool pair_search(struct run *run, const struct enumeration *enumeration, int64_t work_limit) {
    struct budget *budget = run->budget;
    int64_t rows = enumeration->row_count;
    if ((size_t)(rows * rows) * sizeof(double) > budget_room(budget) / 4) return false;
    enum technique outer = budget_enter(budget, TECHNIQUE_PAIR_SEARCH);
    budget_mark mark = budget_take_mark(budget);
    struct search search = {.run = run,
                            .enumeration = enumeration,
                            .deadline = budget->work + work_limit,
                            .random = (uint64_t)budget->work << 20,
                            .levels = BUDGET_RAW(budget, double, enumeration->pattern_count),
                            .urgency = BUDGET_RAW(budget, double, rows),
                            .total = BUDGET_RAW(budget, double, rows),
                            .together = BUDGET_NEW(budget, double, rows *rows)};
    budget_mark round = budget_take_mark(budget);
    enum outcome outcome = IMPROVED;
    while (outcome == IMPROVED && run_goes_on(run)) {
        int64_t gap = enumeration_gap_above(enumeration, run->lower_bound);
        outcome = gap < 0 ? EXHAUSTED : search_within(&search, gap);
        budget_release(budget, round);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return outcome == EXHAUSTED;
}
