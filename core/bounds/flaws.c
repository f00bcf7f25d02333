/* A flaw is unused room, a wanted copy left out, or an unwanted one packed; each is weighed by the
 * profit that it loses at the multiplier of capacity. A crowded knapsack frees only a sample of its
 * copies, so a subproblem stays small however many items share a knapsack. */
#include "bounds/flaws.h"

#include "support/random.h"

#include <math.h>

struct survey {
    const struct problem *problem;
    const struct flaws *flaws;
    uint64_t *random;
    bool *freed, *opened, *unwanted;
    double *loss;      /* for each knapsack */
    int32_t *crowd;    /* copies in each knapsack */
    int32_t *shuffled; /* the knapsacks */
    double excuse;     /* what is left of the negligible loss */
};

static bool excused(struct survey *survey, double loss) {
    if (loss > survey->excuse / 2) return false;
    survey->excuse -= loss;
    return true;
}

static void survey_item(struct survey *survey, int32_t item) {
    const struct problem *problem = survey->problem;
    const struct flaws *flaws = survey->flaws;
    double worth = flaws->multiplier * (double)problem->weight[item];
    double margin = fabs((double)problem->profit[item] - worth);
    int32_t packed = 0, first = problem->first_copy[item], end = problem->first_copy[item + 1];
    for (int32_t copy = first; copy < end; copy++) {
        int32_t knapsack = flaws->packing[copy];
        if (knapsack == UNPACKED) continue;
        survey->crowd[knapsack]++;
        survey->loss[knapsack] -= worth;
        if (++packed > flaws->wanted[item] && !excused(survey, margin)) {
            survey->unwanted[copy] = true;
            survey->loss[knapsack] += margin;
        }
        if (item == flaws->loose_item && packed == 1) {
            survey->unwanted[copy] = true;
            survey->loss[knapsack] = INFINITY;
        }
    }
    int32_t spare = flaws->spare[item];
    for (int32_t copy = first; copy < end; copy++)
        if (flaws->packing[copy] == UNPACKED)
            survey->freed[copy] =
                (packed++ < flaws->wanted[item] && !excused(survey, margin)) || spare-- > 0;
}

/* Returns how many copies the opened knapsacks hold. */
static int32_t open_knapsacks(struct survey *survey) {
    const struct flaws *flaws = survey->flaws;
    int32_t knapsacks = survey->problem->knapsack_count, opened = 0, copies = 0;
    for (int32_t at = 0; at < knapsacks; at++) {
        int32_t other = random_below(survey->random, at + 1);
        survey->shuffled[at] = survey->shuffled[other];
        survey->shuffled[other] = at;
    }
    for (int32_t at = 0; at < knapsacks; at++) {
        int32_t knapsack = survey->shuffled[at];
        if (excused(survey, survey->loss[knapsack])) continue;
        survey->opened[knapsack] = true;
        opened++;
        copies += survey->crowd[knapsack];
    }
    for (int32_t at = 0;
         at < knapsacks && (copies < flaws->copies || opened < tuning.subproblem_knapsacks); at++) {
        int32_t knapsack = survey->shuffled[at];
        if (survey->opened[knapsack]) continue;
        survey->opened[knapsack] = true;
        opened++;
        copies += survey->crowd[knapsack];
    }
    return opened;
}

static void free_copies(struct survey *survey, int32_t opened) {
    double share = fmax(8, 1.5 * survey->flaws->copies / opened);
    for (int32_t copy = 0; copy < survey->problem->copy_count; copy++) {
        int32_t knapsack = survey->flaws->packing[copy];
        if (knapsack != UNPACKED && survey->opened[knapsack])
            survey->freed[copy] = survey->unwanted[copy] ||
                                  random_fraction(survey->random) * survey->crowd[knapsack] < share;
    }
}

bool flaws_cut(struct budget *budget, const struct problem *problem, const struct flaws *flaws,
               uint64_t *random, struct subproblem *subproblem) {
    int32_t copies = problem->copy_count, knapsacks = problem->knapsack_count;
    struct survey survey = {problem,
                            flaws,
                            random,
                            BUDGET_NEW(budget, bool, copies),
                            BUDGET_NEW(budget, bool, knapsacks),
                            BUDGET_NEW(budget, bool, copies),
                            BUDGET_RAW(budget, double, knapsacks),
                            BUDGET_NEW(budget, int32_t, knapsacks),
                            BUDGET_NEW(budget, int32_t, knapsacks),
                            flaws->negligible};
    if (!survey.freed || !survey.opened || !survey.unwanted || !survey.loss || !survey.crowd ||
        !survey.shuffled)
        return false;
    for (int32_t type = 0; type < problem->type_count; type++)
        for (int32_t knapsack = problem->first_knapsack[type];
             knapsack < problem->first_knapsack[type + 1]; knapsack++)
            survey.loss[knapsack] = flaws->multiplier * (double)problem->capacity[type];
    for (int32_t item = 0; item < problem->item_count; item++) survey_item(&survey, item);
    free_copies(&survey, open_knapsacks(&survey));
    budget_spend(budget, 10 * ((int64_t)copies + knapsacks));
    return subproblem_cut(budget, problem, flaws->packing, survey.freed, survey.opened, subproblem);
}
