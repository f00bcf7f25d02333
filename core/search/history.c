#include "search/history.h"

#include <math.h>

#define WHOLE_ENOUGH 1e-3
#define PRIOR_WEIGHT 0.3
#define HOPE 2.0

bool history_open(struct budget *budget, const struct problem *problem, struct history *history) {
    *history = (struct history){budget_alloc(budget, problem->item_count, sizeof *history->items),
                                {{1, 1}, {1, 1}}};
    return history->items;
}

void history_record(struct history *history, int32_t item, bool more, double distance,
                    double fall) {
    struct mean *means[] = {&history->items[item][more], &history->overall[more]};
    for (int at = 0; at < 2; at++) {
        means[at]->sum += (float)fmax(0, fall);
        means[at]->count += (float)distance;
    }
}

/* Leans on the overall mean, somewhat hopefully, while the item's own record is thin. */
static double expected_fall(const struct history *history, int32_t item, bool more) {
    struct mean own = history->items[item][more], overall = history->overall[more];
    return (own.sum + PRIOR_WEIGHT * HOPE * overall.sum / overall.count) /
           (own.count + PRIOR_WEIGHT);
}

int32_t history_choose(const struct history *history, const struct master *master) {
    const struct scope *scope = master->scope;
    int32_t best = NO_ITEM;
    double best_score = -1;
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        double usage = master->usage[item], part = usage - floor(usage);
        if (scope->least[item] == scope->most[item]) continue;
        if (usage < scope->least[item] - WHOLE_ENOUGH) return item;
        if (part < WHOLE_ENOUGH || part > 1 - WHOLE_ENOUGH) continue;
        double score = part * expected_fall(history, item, false) * (1 - part) *
                       expected_fall(history, item, true) *
                       sqrt((double)scope->problem->weight[item]);
        if (score <= best_score) continue;
        best_score = score;
        best = item;
    }
    return best;
}
