#include "search/division.h"

#include <math.h>

#define WHOLE_ENOUGH 1e-6

struct choice {
    struct division division;
    double score;
};

static void consider(struct choice *best, struct division division, double score) {
    if (best->division.kind == ON_NOTHING || score > best->score)
        *best = (struct choice){division, score};
}

static double doubt_of(double amount) { return fabs(amount - round(amount)); }

/* Where a knapsack costs one step of profit, the targets already count them. */
static bool worth_counting(const struct residual *residual, int32_t group) {
    return filling_entry_cost(&residual->filling, residual_group_knapsack(residual, group)) > 1;
}

/* Whole amounts come last, the knapsacks again before the items. */
struct division division_by_surrogate(const struct rule_surrogate *surrogate,
                                      const struct residual *residual) {
    const struct rules *rules = residual->problem->rules;
    struct choice best = {0};
    for (int32_t group = 0; group < residual->group_count; group++) {
        if (!worth_counting(residual, group)) continue;
        int32_t type = rules->type_of[residual_group_knapsack(residual, group)];
        double amount = rule_surrogate_knapsacks(surrogate, type);
        consider(&best, (struct division){ON_COUNT, NO_ITEM, group, amount},
                 doubt_of(amount) > WHOLE_ENOUGH ? 1e6 * (double)rules->cost[type] : 0);
    }
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        if (residual->least[item] == residual->most[item]) continue;
        double amount = rule_surrogate_copies(surrogate, item);
        double size = 1 + fabs((double)residual->problem->profit[item]);
        consider(&best, (struct division){ON_COPIES, item, NO_GROUP, amount},
                 doubt_of(amount) > WHOLE_ENOUGH ? size * (0.2 + doubt_of(amount)) : -1 / size);
    }
    return best.division;
}

/* False if an obligatory copy has no place. */
static bool consider_item(struct choice *best, const struct master *master, int32_t item,
                          double size) {
    const struct residual *residual = master->residual;
    int32_t likeliest = NO_GROUP;
    double usage = 0, most = -1;
    for (int32_t group = 0; group < residual->group_count; group++) {
        double share = master_shares(master, group)[item];
        struct terms terms;
        usage += share;
        if (share <= most ||
            !residual_takes(residual, item, residual_group_knapsack(residual, group), &terms))
            continue;
        most = share;
        likeliest = group;
    }
    bool open = residual->least[item] < residual->most[item];
    usage = fmax(residual->least[item], fmin(usage, residual->most[item]));
    if (open)
        consider(best, (struct division){ON_COPIES, item, NO_GROUP, usage},
                 size * tuning.selection_first * doubt_of(usage));
    if (likeliest == NO_GROUP) return open;
    double doubt = most >= 1 ? 0 : doubt_of(most);
    bool alike = residual_group_size(residual, likeliest) > 1;
    consider(best, (struct division){ON_PLACE, item, likeliest, most},
             size * (doubt + (alike ? 0.2 : 0.01) * fmin(most, 1)));
    return true;
}

struct division division_by_master(const struct master *master) {
    const struct residual *residual = master->residual;
    int32_t items = residual->problem->item_count;
    struct choice best = {0};
    double typical = master_typical_multiplier(master);
    for (int32_t item = 0; item < items; item++)
        if (residual->most[item] > 0 &&
            !consider_item(&best, master, item, master->center[item] + 0.1 * typical))
            return (struct division){.kind = ON_NOTHING};
    for (int32_t group = 0; best.division.kind != ON_NOTHING && group < residual->group_count;
         group++) {
        double used = master_shares(master, group)[items];
        int64_t cost =
            filling_entry_cost(&residual->filling, residual_group_knapsack(residual, group));
        if (worth_counting(residual, group))
            consider(&best, (struct division){ON_COUNT, NO_ITEM, group, used},
                     (double)cost * tuning.selection_first * doubt_of(used));
    }
    return best.division;
}
