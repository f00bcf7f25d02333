#include "search/pseudocost.h"

#include <math.h>

#define WHOLE_ENOUGH 1e-3

bool pseudocost_open(struct budget *budget, const struct problem *problem,
                     struct pseudocosts *pseudocosts) {
    *pseudocosts = (struct pseudocosts){
        budget_alloc(budget, problem->item_count, sizeof *pseudocosts->items), {{1, 1}, {1, 1}}};
    return pseudocosts->items;
}

void pseudocost_record(struct pseudocosts *pseudocosts, int32_t item, bool more, double distance,
                       double fall) {
    struct mean *means[] = {&pseudocosts->items[item][more], &pseudocosts->overall[more]};
    for (int at = 0; at < 2; at++) {
        means[at]->sum += (float)fmax(0, fall);
        means[at]->count += (float)distance;
    }
}

/* Leans on the overall mean, somewhat hopefully, while the item's own record is thin. */
static double expected_fall(const struct pseudocosts *pseudocosts, int32_t item, bool more) {
    struct mean own = pseudocosts->items[item][more], overall = pseudocosts->overall[more];
    return (own.sum +
            tuning.pseudocost_prior * tuning.pseudocost_hope * overall.sum / overall.count) /
           (own.count + tuning.pseudocost_prior);
}

double pseudocost_score(const struct pseudocosts *pseudocosts, const struct problem *problem,
                        int32_t item, double part) {
    return part * expected_fall(pseudocosts, item, false) * (1 - part) *
           expected_fall(pseudocosts, item, true) * sqrt((double)problem->weight[item]);
}

int32_t pseudocost_choose(const struct pseudocosts *pseudocosts, const struct master *master) {
    const struct residual *residual = master->residual;
    int32_t best = NO_ITEM;
    double best_score = -1;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        double usage = master->usage[item], part = usage - floor(usage);
        if (residual->least[item] == residual->most[item]) continue;
        if (usage < residual->least[item] - WHOLE_ENOUGH) return item;
        if (part < WHOLE_ENOUGH || part > 1 - WHOLE_ENOUGH) continue;
        double score = pseudocost_score(pseudocosts, residual->problem, item, part);
        if (score <= best_score) continue;
        best_score = score;
        best = item;
    }
    return best;
}
