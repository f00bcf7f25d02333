/* First fit decreasing, by price: the required items, then those that pay their price, and then the
 * rest by profit over price. */
#include "packing/priced_greedy.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NO_KNAPSACK = -1 };

struct greedy {
    struct budget *budget;
    const struct resource_prices *prices;
    struct filling filling;
    int32_t window; /* the knapsacks of a type that it tries, from the last in use */
    int32_t *used;  /* knapsacks of each type */
    int32_t *from;  /* the first of them that may still take the present item */
};

static double rank_of(const struct resource_prices *prices, int32_t item) {
    const struct problem *problem = prices->problem;
    double price = prices->of_item[item], profit = (double)problem->profit[item];
    double size = isinf(price) ? 0 : price / (price + (double)problem->rules->largest);
    if (problem->rules->required[item]) return 3 + size;
    return profit > tuning.sure_profit * price ? 2 + size : profit / (price + fabs(profit) + 1);
}

static int by_rank(const void *first, const void *second, void *ranks) {
    int32_t left = *(const int32_t *)first, right = *(const int32_t *)second;
    const double *rank = ranks;
    return rank[left] != rank[right] ? (rank[left] < rank[right] ? 1 : -1) : left - right;
}

/* The type's first knapsack that takes the item, among the last ones in use and the next. */
static int32_t first_fit(struct greedy *greedy, int32_t item, int32_t type, struct terms *terms) {
    const struct problem *problem = greedy->prices->problem;
    int32_t end = min32(greedy->used[type] + 1, problem->quantity[type]), at = greedy->from[type];
    while (at < end &&
           !filling_takes(&greedy->filling, item, problem->first_knapsack[type] + at, terms))
        at++;
    budget_spend(greedy->budget, 10 + 2 * (int64_t)(at - greedy->from[type]));
    greedy->from[type] = at;
    return at < end ? problem->first_knapsack[type] + at : NO_KNAPSACK;
}

static int32_t cheapest_knapsack(struct greedy *greedy, int32_t item) {
    const struct problem *problem = greedy->prices->problem;
    bool required = problem->rules->required[item];
    int32_t best = NO_KNAPSACK;
    double lowest = INFINITY;
    for (int32_t nth = 0; nth < rules_offer_count(problem->rules, item, problem->type_count);
         nth++) {
        int32_t type = rules_offered_type(problem->rules, item, nth);
        struct terms terms;
        int32_t knapsack = first_fit(greedy, item, type, &terms);
        if (knapsack == NO_KNAPSACK || (!required && terms.loss >= problem->profit[item])) continue;
        double price = resource_prices_of(greedy->prices, item, &terms);
        bool opens = filling_entry_cost(&greedy->filling, knapsack) > 0;
        if (opens && !required && price >= (double)problem->profit[item]) continue;
        if (opens) price += (double)problem->rules->largest;
        if (price >= lowest) continue;
        lowest = price;
        best = knapsack;
    }
    return best;
}

static void place_copies(struct greedy *greedy, int32_t item, int32_t *packing) {
    const struct problem *problem = greedy->prices->problem;
    for (int32_t nth = 0; nth < rules_offer_count(problem->rules, item, problem->type_count);
         nth++) {
        int32_t type = rules_offered_type(problem->rules, item, nth);
        greedy->from[type] = max32(0, greedy->used[type] - greedy->window);
    }
    for (int32_t copy = problem->first_copy[item]; copy < problem->first_copy[item + 1]; copy++) {
        int32_t knapsack = cheapest_knapsack(greedy, item);
        if (knapsack == NO_KNAPSACK || budget_stopped(greedy->budget)) return;
        greedy->used[problem->rules->type_of[knapsack]] += greedy->filling.copies[knapsack] == 0;
        filling_add(&greedy->filling, item, 1, packing[copy] = knapsack);
    }
}

void priced_greedy(struct budget *budget, const struct resource_prices *prices, int32_t *packing) {
    const struct problem *problem = prices->problem;
    for (int32_t copy = 0; copy < problem->copy_count; copy++) packing[copy] = UNPACKED;
    enum technique outer = budget_enter(budget, TECHNIQUE_GREEDY);
    budget_mark mark = budget_take_mark(budget);
    struct greedy greedy = {.budget = budget,
                            .prices = prices,
                            .window = 8 + tuning.first_fit_tries / (problem->copy_count + 1) /
                                              (problem->type_count + 1),
                            .used = BUDGET_NEW(budget, int32_t, problem->type_count),
                            .from = BUDGET_RAW(budget, int32_t, problem->type_count)};
    int32_t *order = BUDGET_RAW(budget, int32_t, problem->item_count);
    double *ranks = BUDGET_RAW(budget, double, problem->item_count);
    if (greedy.used && greedy.from && order && ranks && !budget_stopped(budget) &&
        filling_open(budget, problem, &greedy.filling)) {
        greedy.filling.margin = problem->rules->really_fits != NULL;
        for (int32_t item = 0; item < problem->item_count; item++)
            ranks[order[item] = item] = rank_of(prices, item);
        qsort_r(order, (size_t)problem->item_count, sizeof *order, by_rank, ranks);
        for (int32_t at = 0; at < problem->item_count && !budget_stopped(budget); at++)
            place_copies(&greedy, order[at], packing);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}

/* Copies are packed from the first on. An item joins the stack when its last is out, so only once.
 */
int32_t *packing_within_needs(struct budget *budget, const struct problem *problem,
                              const int32_t *packing) {
    const struct links *needed_by = &problem->rules->needed_by;
    const int32_t *first_copy = problem->first_copy;
    int32_t *kept = BUDGET_RAW(budget, int32_t, problem->copy_count), count = 0;
    int32_t *stack = BUDGET_RAW(budget, int32_t, problem->item_count);
    if (!kept || !stack) return NULL;
    memcpy(kept, packing, (size_t)problem->copy_count * sizeof *kept);
    for (int32_t item = 0; item < problem->item_count; item++)
        if (kept[first_copy[item + 1] - 1] == UNPACKED) stack[count++] = item;
    while (count > 0) {
        int32_t item = stack[--count];
        for (int32_t at = needed_by->first[item]; at < needed_by->first[item + 1]; at++) {
            int32_t dependant = needed_by->item[at];
            if (kept[first_copy[dependant + 1] - 1] != UNPACKED) stack[count++] = dependant;
            for (int32_t copy = first_copy[dependant];
                 copy < first_copy[dependant + 1] && kept[copy] != UNPACKED; copy++)
                kept[copy] = UNPACKED;
        }
    }
    return kept;
}
