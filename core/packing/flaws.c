/* A flaw is unused room, a wanted piece left out, or an unwanted one packed; each is weighed by the
 * profit that it loses at the price of capacity. A crowded bin frees only a sample of its pieces,
 * so a remnant stays small however many items share a knapsack. */
#include "packing/flaws.h"

#include "support/random.h"

#include <math.h>

enum { LEAST_BINS = 3 };

struct survey {
    const struct problem *problem;
    const struct flaws *flaws;
    uint64_t *random;
    bool *freed, *opened, *unwanted;
    double *loss;      /* for each bin */
    int32_t *crowd;    /* pieces in each bin */
    int32_t *shuffled; /* the bins */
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
    double worth = flaws->price * (double)problem->weight[item];
    double margin = fabs((double)problem->profit[item] - worth);
    int32_t packed = 0, first = problem->first_piece[item], end = problem->first_piece[item + 1];
    for (int32_t piece = first; piece < end; piece++) {
        int32_t bin = flaws->packing[piece];
        if (bin == UNPACKED) continue;
        survey->crowd[bin]++;
        survey->loss[bin] -= worth;
        if (++packed > flaws->wanted[item] && !excused(survey, margin)) {
            survey->unwanted[piece] = true;
            survey->loss[bin] += margin;
        }
        if (item == flaws->loose_item && packed == 1) {
            survey->unwanted[piece] = true;
            survey->loss[bin] = INFINITY;
        }
    }
    int32_t spare = flaws->spare[item];
    for (int32_t piece = first; piece < end; piece++)
        if (flaws->packing[piece] == UNPACKED)
            survey->freed[piece] =
                (packed++ < flaws->wanted[item] && !excused(survey, margin)) || spare-- > 0;
}

/* Returns how many pieces the opened bins hold. */
static int32_t open_bins(struct survey *survey) {
    const struct flaws *flaws = survey->flaws;
    int32_t bins = survey->problem->bin_count, opened = 0, pieces = 0;
    for (int32_t at = 0; at < bins; at++) {
        int32_t other = random_below(survey->random, at + 1);
        survey->shuffled[at] = survey->shuffled[other];
        survey->shuffled[other] = at;
    }
    for (int32_t at = 0; at < bins; at++) {
        int32_t bin = survey->shuffled[at];
        if (excused(survey, survey->loss[bin])) continue;
        survey->opened[bin] = true;
        opened++;
        pieces += survey->crowd[bin];
    }
    for (int32_t at = 0; at < bins && (pieces < flaws->pieces || opened < LEAST_BINS); at++) {
        int32_t bin = survey->shuffled[at];
        if (survey->opened[bin]) continue;
        survey->opened[bin] = true;
        opened++;
        pieces += survey->crowd[bin];
    }
    return opened;
}

static void free_pieces(struct survey *survey, int32_t opened) {
    double share = fmax(8, 1.5 * survey->flaws->pieces / opened);
    for (int32_t piece = 0; piece < survey->problem->piece_count; piece++) {
        int32_t bin = survey->flaws->packing[piece];
        if (bin != UNPACKED && survey->opened[bin])
            survey->freed[piece] = survey->unwanted[piece] ||
                                   random_fraction(survey->random) * survey->crowd[bin] < share;
    }
}

bool flaws_cut(struct budget *budget, const struct problem *problem, const struct flaws *flaws,
               uint64_t *random, struct remnant *remnant) {
    int32_t pieces = problem->piece_count, bins = problem->bin_count;
    struct survey survey = {problem,
                            flaws,
                            random,
                            BUDGET_NEW(budget, bool, pieces),
                            BUDGET_NEW(budget, bool, bins),
                            BUDGET_NEW(budget, bool, pieces),
                            BUDGET_RAW(budget, double, bins),
                            BUDGET_NEW(budget, int32_t, bins),
                            BUDGET_NEW(budget, int32_t, bins),
                            flaws->negligible};
    if (!survey.freed || !survey.opened || !survey.unwanted || !survey.loss || !survey.crowd ||
        !survey.shuffled)
        return false;
    for (int32_t size = 0; size < problem->size_count; size++)
        for (int32_t bin = problem->first_bin[size]; bin < problem->first_bin[size + 1]; bin++)
            survey.loss[bin] = flaws->price * (double)problem->capacity[size];
    for (int32_t item = 0; item < problem->item_count; item++) survey_item(&survey, item);
    free_pieces(&survey, open_bins(&survey));
    budget_spend(budget, 10 * ((int64_t)pieces + bins));
    return remnant_cut(budget, problem, flaws->packing, survey.freed, survey.opened, remnant);
}
