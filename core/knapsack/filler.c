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
                              .blends = BUDGET_RAW(budget, double, problem->type_count *resources)};
    for (int64_t at = 0; filler->blends && at < problem->type_count * resources; at++)
        filler->blends[at] = 1 / (double)resources;
    return filler->item && filler->copies && filler->class_of && filler->value && filler->uses &&
           filler->blends;
}

void filler_learn(const struct filler *filler, const struct problem *problem,
                  const double *blends) {
    for (int64_t at = 0; at < (int64_t)problem->type_count * problem->rules->resource_count; at++)
        filler->blends[at] = blends[at];
}

struct roll {
    const struct filler *filler;
    const struct filling *filling;
    const struct wares *wares;
    int64_t least_value;
    int32_t knapsack, count, visits;
};

static inline void consider(struct roll *roll, int32_t place, int32_t item) {
    const struct filler *filler = roll->filler;
    const struct filling *filling = roll->filling;
    const struct wares *wares = roll->wares;
    const struct rules *rules = filling->problem->rules;
    struct terms terms;
    roll->visits++;
    if (wares->copies[item] == 0 || wares->value[item] < roll->least_value ||
        !filling_takes(filling, item, roll->knapsack, &terms) ||
        wares->value[item] - terms.loss * wares->scale < roll->least_value)
        return;
    int32_t at = roll->count++;
    int64_t *uses = &filler->uses[(ptrdiff_t)at * rules->resource_count];
    for (int32_t resource = 0; resource < rules->resource_count; resource++) {
        int64_t use = rules_use(rules, item, &terms, resource);
        uses[resource] = use > 0 ? use + filling->margin : 0;
    }
    bool classed = rules->class_slots > 0 && filling_needs_slot(filling, item, roll->knapsack);
    filler->class_of[at] = classed ? rules->class_of[item] : NO_CLASS;
    filler->value[at] = wares->value[item] - terms.loss * wares->scale;
    filler->copies[at] = wares->copies[item];
    filler->item[at] = place;
}

static void consider_unbarred(struct roll *roll) {
    for (int32_t first = 0; first < roll->wares->count; first += 64)
        for (uint64_t open = ~roll->wares->bars[first / 64]; open; open &= open - 1) {
            int32_t item = first + __builtin_ctzll(open);
            if (item < roll->wares->count) consider(roll, item, item);
        }
}

static void consider_takers(struct roll *roll, int32_t list) {
    const struct links *takers = &roll->filling->problem->rules->takers;
    for (int32_t at = takers->first[list]; at < takers->first[list + 1]; at++)
        consider(roll, takers->item[at], takers->item[at]);
}

int32_t filler_candidates(const struct filler *filler, const struct filling *filling,
                          int32_t knapsack, const struct wares *wares, int64_t least_value) {
    const struct problem *problem = filling->problem;
    struct roll roll = {filler, filling, wares, least_value, .knapsack = knapsack};
    if (wares->items) {
        for (int32_t at = 0; at < wares->count; at++)
            if (!bit_is_set(wares->bars, wares->items[at])) consider(&roll, at, wares->items[at]);
    } else if (wares->bars) {
        consider_unbarred(&roll);
    } else {
        consider_takers(&roll, problem->rules->type_of[knapsack]);
        consider_takers(&roll, problem->type_count);
    }
    budget_spend(filler->budget, 50 + 8 * (int64_t)roll.visits + 10 * (int64_t)roll.count);
    return roll.count;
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
