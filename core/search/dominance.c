#include "search/dominance.h"

static bool fix_class(struct budget *budget, struct residual *residual, int32_t leader) {
    int32_t last_packed = leader;
    for (int32_t item = leader; item != NO_ITEM; item = residual_next_alike(residual, item))
        if (residual->placed[item] + residual->least[item] > 0) last_packed = item;
    bool exhausted = false;
    for (int32_t item = leader; item != NO_ITEM; item = residual_next_alike(residual, item)) {
        int32_t unplaced = residual->problem->copies[item] - residual->placed[item];
        int32_t open = residual->most[item] - residual->least[item];
        if (item < last_packed) residual->least[item] = unplaced;
        if (exhausted) residual->most[item] = 0;
        if (residual->least[item] > residual->most[item]) return false;
        exhausted |= residual->most[item] < unplaced;
        COUNT(budget, dominance_fixings, open - (residual->most[item] - residual->least[item]));
    }
    return true;
}

bool dominance_fix(struct budget *budget, struct residual *residual) {
    for (int32_t item = 0; residual->classes && item < residual->problem->item_count; item++)
        if (residual_leader(residual, item) == item && !fix_class(budget, residual, item))
            return false;
    return true;
}

bool dominance_allows(const struct residual *residual, const int32_t *copies) {
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t next = residual_next_alike(residual, item);
        if (next != NO_ITEM && copies[next] > 0 && copies[item] < residual->problem->copies[item])
            return false;
    }
    return true;
}
