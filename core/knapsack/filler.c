#include "knapsack/filler.h"

#include "knapsack/constrained.h"

bool filler_open(struct budget *budget, const struct problem *problem, struct filler *filler) {
    int64_t items = problem->item_count, resources = problem->rules->resource_count;
    *filler = (struct filler){.budget = budget,
                              .item = BUDGET_RAW(budget, int32_t, items),
                              .copies = BUDGET_RAW(budget, int32_t, items),
                              .class_of = BUDGET_RAW(budget, int32_t, items),
                              .value = BUDGET_RAW(budget, int64_t, items),
                              .uses = BUDGET_RAW(budget, int64_t, items * resources),
                              .blends = BUDGET_RAW(budget, double, problem->type_count * resources)};
    for (int64_t at = 0; filler->blends && at < problem->type_count * resources; at++)
        filler->blends[at] = 1 / (double)resources;
    return filler->item && filler->copies && filler->class_of && filler->value && filler->uses &&
           filler->blends;
}

void filler_learn(const struct filler *filler, const struct problem *problem, const double *blends) {
    for (int64_t at = 0; at < (int64_t)problem->type_count * problem->rules->resource_count; at++)
        filler->blends[at] = blends[at];
}

/* The first place from that one on that may hold a ware without a bar. */
static inline int32_t skip_bars(const struct wares *wares, int32_t at) {
    for (; wares->bars && !wares->items && at < wares->count; at = (at | 63) + 1) {
        uint64_t open = ~wares->bars[at / 64] >> at % 64;
        if (open) return at + __builtin_ctzll(open);
    }
    return at;
}

int32_t filler_candidates(const struct filler *filler, const struct filling *filling,
                          int32_t knapsack, const struct wares *wares, int64_t least_value) {
    const struct rules *rules = filling->problem->rules;
    int32_t count = 0;
    int64_t *uses = filler->uses;
    int64_t visits = 0;
    for (int32_t at = skip_bars(wares, 0); at < wares->count; at = skip_bars(wares, at + 1), visits++) {
        int32_t item = wares->items ? wares->items[at] : at;
        struct terms terms;
        if (wares->copies[item] == 0 || wares->value[item] < least_value || bit_is_set(wares->bars, item) ||
            !filling_takes(filling, item, knapsack, &terms) ||
            wares->value[item] - terms.loss * wares->scale < least_value)
            continue;
        for (int32_t resource = 0; resource < rules->resource_count; resource++) {
            int64_t use = rules_use(rules, item, &terms, resource);
            *uses++ = use > 0 ? use + filling->margin : 0;
        }
        bool classed = rules->class_slots > 0 && filling_needs_slot(filling, item, knapsack);
        filler->class_of[count] = classed ? rules->class_of[item] : NO_CLASS;
        filler->value[count] = wares->value[item] - terms.loss * wares->scale;
        filler->copies[count] = wares->copies[item];
        filler->item[count++] = at;
    }
    budget_spend(filler->budget, 50 + 8 * visits + 10 * (int64_t)count);
    return count;
}

bool filler_solve(const struct filler *filler, const struct filling *filling, int32_t knapsack,
                  const struct wares *wares, struct knapsack_effort effort,
                  struct knapsack_answer *answer) {
    const struct rules *rules = filling->problem->rules;
    struct constrained_question question = {
        .candidates = {.count = filler_candidates(filler, filling, knapsack, wares, 1),
                       .resource_count = rules->resource_count,
                       .value = filler->value,
                       .uses = filler->uses,
                       .copies = filler->copies,
                       .rooms = filling_rooms(filling, knapsack),
                       .blend = filler_blend(filler, filling, knapsack)},
        .class_of = filler->class_of,
        .class_count = rules->class_count,
        .slots = filling_free_slots(filling, knapsack)};
    *answer = (struct knapsack_answer){0};
    if (question.candidates.count == 0) return true;
    if (!constrained_solve(filler->budget, &question, effort, answer)) return false;
    for (int32_t at = 0; at < answer->pick_count; at++) {
        int32_t place = filler->item[answer->picks[at].item];
        answer->picks[at].item = wares->items ? wares->items[place] : place;
    }
    return true;
}
