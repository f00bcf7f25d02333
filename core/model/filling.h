/* What the knapsacks of a problem with rules hold, as far as their own rules care. */
#ifndef MKP_FILLING_H
#define MKP_FILLING_H

#include "model/problem.h"

struct class_slot {
    int32_t class_number, copies; /* free if it has no copies */
};

struct filling {
    const struct problem *problem;
    int64_t *rooms;           /* a row of resources for each knapsack */
    int32_t *copies;          /* in each knapsack */
    bool *paid;               /* for each knapsack: its cost has been counted in advance */
    struct class_slot *slots; /* a row for each knapsack */
    int64_t margin;           /* added to every use, so as to be safe from rounding; 0 at first */
};

/* Every knapsack is empty. Allocates from the budget; false when out of memory. */
bool filling_open(struct budget *budget, const struct problem *problem, struct filling *filling);
void filling_clear(struct filling *filling);
void filling_assign(struct filling *filling, const struct filling *original);

static inline int64_t *filling_rooms(const struct filling *filling, int32_t knapsack) {
    return &filling->rooms[(ptrdiff_t)knapsack * filling->problem->rules->resource_count];
}

/* How many more classes the knapsack may take, or ANY_CLASSES. */
int32_t filling_free_slots(const struct filling *filling, int32_t knapsack);

/* Whether the item would take one of those. */
bool filling_needs_slot(const struct filling *filling, int32_t item, int32_t knapsack);

/* Whether one more copy may go in, and if so on what terms. */
static inline bool filling_takes(const struct filling *filling, int32_t item, int32_t knapsack,
                                 struct terms *terms) {
    const struct rules *rules = filling->problem->rules;
    const int64_t *rooms = filling_rooms(filling, knapsack), *uses = rules_uses(rules, item);
    for (int32_t resource = 0; resource < rules->resource_count; resource++)
        if (uses[resource] > rooms[resource]) return false;
    if (!rules_terms(rules, item, rules->type_of[knapsack], terms) || terms->weight > rooms[0])
        return false;
    for (int32_t resource = 0; filling->margin && resource < rules->resource_count; resource++) {
        int64_t use = rules_use(rules, item, terms, resource);
        if (use > 0 && use + filling->margin > rooms[resource]) return false;
    }
    return rules->class_slots == 0 || !filling_needs_slot(filling, item, knapsack) ||
           filling_free_slots(filling, knapsack) > 0;
}

/* What the knapsack's first item must pay. */
static inline int64_t filling_entry_cost(const struct filling *filling, int32_t knapsack) {
    const struct rules *rules = filling->problem->rules;
    return filling->copies[knapsack] == 0 && !filling->paid[knapsack]
               ? rules->cost[rules->type_of[knapsack]]
               : 0;
}

/* Adds copies that fit, or takes some out if negative. Returns the change in profit less cost. */
int64_t filling_add(struct filling *filling, int32_t item, int32_t copies, int32_t knapsack);

/* Starts again from a packing. Returns its worth with the offset, or -1 if it breaks any rule. */
int64_t filling_appraise(struct filling *filling, const int32_t *packing);

#endif
