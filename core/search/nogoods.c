#include "search/nogoods.h"

#include "model/known_optimum.h"
#include "search/dominance.h"

#include <string.h>

bool nogoods_open(struct run *run, struct nogoods *nogoods) {
    struct budget *budget = run->budget;
    const struct problem *problem = run->problem;
    int32_t items = problem->item_count;
    int64_t room = tuning.nogood_entries / items + 1;
    *nogoods = (struct nogoods){.run = run,
                                .item_count = items,
                                .by_weight = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)items),
                                .selections = BUDGET_RAW(budget, int32_t, room * items),
                                .room = room};
    if (!nogoods->by_weight || !nogoods->selections) return false;
    for (int32_t item = 0; item < items; item++) nogoods->by_weight[item] = (sort_slot)item;
    sort_by_size(nogoods->by_weight, nogoods->by_weight + items, items, problem->weight);
    return true;
}

static bool outweighs(const struct nogoods *nogoods, const int32_t *copies, const int32_t *other) {
    int32_t surplus = 0, at = nogoods->item_count;
    while (surplus >= 0 && at > 0) {
        int32_t item = sort_entry(nogoods->by_weight[--at]);
        surplus += copies[item] - other[item];
    }
    budget_spend(nogoods->run->budget, nogoods->item_count - at);
    return surplus >= 0;
}

static bool was_searched_for(const struct residual *searched, const int32_t *copies) {
    int32_t count = 0;
    for (int32_t item = 0; item < searched->problem->item_count; item++) {
        if (searched->placed[item] > 0 || copies[item] < searched->least[item] ||
            copies[item] > searched->most[item])
            return false;
        count += copies[item];
    }
    return residual_allows_count(searched, count) && dominance_allows(searched, copies);
}

static void expect_known_to_fit(const struct nogoods *nogoods, const int32_t *copies) {
    const struct run *run = nogoods->run;
    int32_t surplus = 0;
    for (int32_t at = nogoods->item_count - 1; at >= 0 && surplus >= 0; at--) {
        int32_t item = sort_entry(nogoods->by_weight[at]);
        surplus += known_copies(run->problem, run->known, item) - copies[item];
    }
    if (surplus >= 0) invariant_broken("the known optimum is kept", "a new no-good");
}

void nogoods_add(struct nogoods *nogoods, const struct residual *searched, const int32_t *copies) {
    if (!tuning.use_nogoods || !was_searched_for(searched, copies)) return;
    if (nogoods->run->known) expect_known_to_fit(nogoods, copies);
    COUNT(nogoods->run->budget, nogoods, 1);
    int64_t slot = nogoods->added++ % nogoods->room;
    memcpy(&nogoods->selections[slot * nogoods->item_count], copies,
           (size_t)nogoods->item_count * sizeof *copies);
}

bool nogoods_rule_out(const struct nogoods *nogoods, const int32_t *copies) {
    for (int64_t slot = 0; slot < min64(nogoods->added, nogoods->room); slot++)
        if (outweighs(nogoods, copies, &nogoods->selections[slot * nogoods->item_count])) {
            COUNT(nogoods->run->budget, nogood_hits, 1);
            return true;
        }
    return false;
}
