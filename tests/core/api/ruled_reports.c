#include "ruled_reports.h"

#include <math.h>

struct review {
    const struct ruled_puzzle *puzzle;
    const mkp_report *report;
    const mkp_summary *summary;
    int packed[RULED_ITEMS];
    exact profit, cost;
    size_t knapsacks_used;
};

#define REVIEW(condition) EXPECT_RULED(review->puzzle, condition)

/* Exactly, or to 15 digits where the total has more. */
static bool states(mkp_number figure, exact total) {
    exact last_digit = 1;
    while ((total < 0 ? -total : total) / last_digit >= 1000000000000000) last_digit *= 10;
    exact allowed = total % last_digit == 0 ? 0 : last_digit;
    return steps_below(figure, STEP) >= total - allowed &&
           steps_above(figure, STEP) <= total + allowed;
}

static void count_items(const struct review *review, const uint32_t *items, size_t count,
                        int *listed) {
    for (size_t i = 0; i < count; i++) {
        REVIEW(items[i] < (uint32_t)review->puzzle->item_count);
        REVIEW(i == 0 || items[i - 1] <= items[i]);
        listed[items[i]]++;
    }
}

static void review_uses(const struct review *review, const mkp_load *load, const exact *uses) {
    size_t listed = 0;
    for (size_t resource = 0; resource < RESOURCES; resource++) {
        if (uses[resource] == 0) continue;
        REVIEW(listed < load->use_count && load->uses[listed].resource == resource);
        REVIEW(states(load->uses[listed++].amount, uses[resource]));
    }
    REVIEW(load->use_count == listed);
}

static void review_load(struct review *review, const mkp_load *load) {
    int knapsack = (int)load->knapsack;
    struct contents contents = {0};
    count_items(review, load->items, load->item_count, review->packed);
    for (size_t i = 0; i < load->item_count; i++)
        contents_add(review->puzzle, knapsack, (int)load->items[i], &contents);
    REVIEW(contents_fit(review->puzzle, knapsack, &contents));
    REVIEW(states(load->weight, contents.weight));
    REVIEW(states(load->profit, contents.profit));
    REVIEW(load->class_count == (size_t)__builtin_popcount(contents.classes));
    review_uses(review, load, contents.uses);
    if (load->item_count == 0) return;
    review->profit += contents.profit;
    review->cost += review->puzzle->knapsacks[knapsack].cost;
    review->knapsacks_used++;
}

static void review_loads(struct review *review) {
    size_t index = 0;
    const mkp_load *load = mkp_report_load(review->report, index);
    for (int knapsack = 0; knapsack < review->puzzle->knapsack_count; knapsack++) {
        int copies = review->puzzle->knapsacks[knapsack].copies, listed = 0;
        for (; load && load->knapsack == (size_t)knapsack; listed++) {
            REVIEW(copies != NONE || load->item_count > 0);
            review_load(review, load);
            load = mkp_report_load(review->report, ++index);
        }
        REVIEW(copies == NONE || listed == copies);
    }
    REVIEW(!load);
}

static void review_copies(const struct review *review) {
    int left[RULED_ITEMS] = {0};
    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(review->report, &count);
    count_items(review, unpacked, count, left);
    for (int item = 0; item < review->puzzle->item_count; item++)
        REVIEW(review->packed[item] + left[item] == review->puzzle->items[item].copies);
    REVIEW(copies_obey(review->puzzle, review->packed));
}

static void review_summary(const struct review *review, exact optimum) {
    const mkp_summary *summary = review->summary;
    exact objective = review->profit - review->cost;
    REVIEW(states(summary->profit, review->profit));
    REVIEW(states(summary->cost, review->cost));
    REVIEW(summary->knapsacks_used == review->knapsacks_used);
    REVIEW(states(summary->lower_bound, objective));
    REVIEW(steps_above(summary->lower_bound, STEP) <= objective && objective <= optimum);
    REVIEW(summary->optimal == (compare(summary->lower_bound, summary->upper_bound) == 0));
    REVIEW(summary->optimal == (summary->gap == 0));
    REVIEW(!summary->optimal || mkp_report_optimum(review->report));
    REVIEW(!mkp_report_optimum(review->report) || objective == optimum);

    double upper = mkp_number_to_double(summary->upper_bound);
    double lower = mkp_number_to_double(summary->lower_bound);
    double scale = fmax(fabs(upper), fabs(lower));
    REVIEW(fabs(summary->gap * scale - (upper - lower)) <= 1e-14 * scale);
}

static void review_no_packing(const struct review *review) {
    size_t unpacked = 0;
    mkp_report_unpacked(review->report, &unpacked);
    REVIEW(!mkp_report_load(review->report, 0) && unpacked == 0);
    REVIEW(!review->summary->optimal && !mkp_report_optimum(review->report));
    bool any_required = false;
    for (int item = 0; item < review->puzzle->item_count; item++)
        any_required |= review->puzzle->items[item].required;
    REVIEW(any_required);
}

static void review_bounds(const struct review *review, exact optimum) {
    REVIEW(steps_below(review->summary->upper_bound, STEP) >= optimum);
    for (int method = 0; method < METHODS; method++) {
        const mkp_bound *bound = mkp_report_bound(review->report, (mkp_method)method);
        if (!bound) continue;
        REVIEW(compare(bound->at_least, bound->value) <= 0);
        REVIEW(compare(review->summary->upper_bound, bound->value) <= 0);
    }
}

static void review_outcome(struct review *review, exact optimum) {
    mkp_outcome outcome = review->summary->outcome;
    const mkp_cause *cause = mkp_report_cause(review->report);
    REVIEW(!cause || outcome == MKP_INFEASIBLE);
    REVIEW(!cause || cause->kind == MKP_CAUSE_FITS_NOWHERE ||
           compare(cause->needed, cause->available) >= 0);
    if (outcome == MKP_INFEASIBLE)
        REVIEW(optimum == IMPOSSIBLE);
    else
        review_bounds(review, optimum);
    if (outcome != MKP_PACKED) {
        review_no_packing(review);
        return;
    }
    review_loads(review);
    review_copies(review);
    review_summary(review, optimum);
}

mkp_verdict *verdict_on(mkp_instance *instance, mkp_claim *claim) {
    mkp_options *options = patient_options();
    mkp_verdict *verdict = NULL;
    assert_int_equal(mkp_verify(instance, claim, options, &verdict), MKP_OK);
    mkp_options_free(options);
    mkp_claim_free(claim);
    mkp_instance_free(instance);
    return verdict;
}

static void review_verdict(const struct review *review, exact optimum) {
    const struct ruled_puzzle *puzzle = review->puzzle;
    mkp_verdict *verdict =
        verdict_on(ruled_instance(puzzle), claim_of_items(puzzle->item_count, review->report));
    const mkp_findings *findings = mkp_verdict_findings(verdict);
    REVIEW(findings->fault_count == 0);
    REVIEW(findings->certificate == MKP_CERTIFICATE_VERIFIED);
    REVIEW(optimum == IMPOSSIBLE || steps_below(findings->certified_upper_bound, STEP) >= optimum);
    REVIEW(!findings->optimality_certified || review->profit - review->cost == optimum);
    mkp_verdict_free(verdict);
}

void ruled_expect_sound(const struct ruled_puzzle *puzzle, const mkp_report *report,
                        exact optimum) {
    struct review review = {puzzle, report, .summary = mkp_report_summary(report)};
    review_outcome(&review, optimum);
    review_verdict(&review, optimum);
}

struct ruled_puzzle ruled_open(uint64_t *seed) {
    for (;;) {
        struct ruled_puzzle puzzle = ruled_draw(seed, draw_rules(seed) | WITH_COPIES, 9);
        mkp_report *report = ruled_report(&puzzle, mkp_solve, ruled_optimum(&puzzle));
        bool searched = counter_of(report, "targets") > 0;
        bool ruled = !mkp_report_bound(report, MKP_LINEAR);
        mkp_report_free(report);
        if (searched && ruled) return puzzle;
    }
}

mkp_report *ruled_report(const struct ruled_puzzle *puzzle, task *run, exact optimum) {
    mkp_instance *instance = ruled_instance(puzzle);
    mkp_options *options = patient_options();
    mkp_report *report = NULL;
    EXPECT_RULED(puzzle, run(instance, options, &report) == MKP_OK);
    ruled_expect_sound(puzzle, report, optimum);
    mkp_options_free(options);
    mkp_instance_free(instance);
    return report;
}
