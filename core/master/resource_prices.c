/* Tatonnement: each item goes where it is cheapest, if it pays, and prices follow demand by ever
 * smaller steps. A knapsack's resources are together never cheaper than its cost. */
#include "master/resource_prices.h"

#include <math.h>
#include <string.h>

enum { FEWEST_ROUNDS = 30 };
#define FIRST_STEP 1.0
#define LAST_STEP 2e-4
#define LEAST_SHARE 1e-6 /* of the largest profit, for a whole resource */

double resource_prices_of(const struct resource_prices *prices, int32_t item,
                          const struct terms *terms) {
    const struct rules *rules = prices->problem->rules;
    const double *of_unit = &prices->of_unit[(ptrdiff_t)terms->type * rules->resource_count];
    double price = (double)terms->loss;
    for (int32_t resource = 0; resource < rules->resource_count; resource++)
        price += of_unit[resource] * (double)rules_use(rules, item, terms, resource);
    return price;
}

/* Types that are nearly the cheapest share the demand, or equal ones would take turns at all of it.
 */
static void add_demand(struct resource_prices *prices, const struct filling *empty, int32_t item,
                       double softness, double *offered, double *demand) {
    const struct problem *problem = prices->problem;
    const struct rules *rules = problem->rules;
    struct terms terms;
    double least = INFINITY, total = 0;
    int32_t offers = rules_offer_count(rules, item, problem->type_count);
    for (int32_t nth = 0; nth < offers; nth++) {
        int32_t type = rules_offered_type(rules, item, nth);
        bool fits = filling_takes(empty, item, problem->first_knapsack[type], &terms);
        offered[type] = fits ? resource_prices_of(prices, item, &terms) : INFINITY;
        if (offered[type] < least) least = offered[type];
    }
    prices->of_item[item] = least;
    if (isinf(least) || (!rules->required[item] && least > (double)problem->profit[item])) return;
    for (int32_t nth = 0; nth < offers; nth++) {
        int32_t type = rules_offered_type(rules, item, nth);
        double nearness = 1 - (offered[type] - least) / (softness * least + 1e-300);
        total += offered[type] = nearness > 0 ? nearness * problem->quantity[type] : 0;
    }
    for (int32_t nth = 0; nth < offers; nth++) {
        int32_t type = rules_offered_type(rules, item, nth);
        if (offered[type] == 0 || !rules_terms(rules, item, type, &terms)) continue;
        for (int32_t resource = 0; resource < rules->resource_count; resource++)
            demand[(ptrdiff_t)type * rules->resource_count + resource] +=
                offered[type] / total * problem->copies[item] *
                (double)rules_use(rules, item, &terms, resource);
    }
}

static bool is_priced(int64_t limit) { return limit > 0 && limit < NO_LIMIT; }

static void follow_demand(struct resource_prices *prices, int32_t type, const double *demand,
                          double step) {
    const struct rules *rules = prices->problem->rules;
    const int64_t *limits = rules_limits(rules, type);
    double *of_unit = &prices->of_unit[(ptrdiff_t)type * rules->resource_count];
    double wanted = 1e-9, whole = 0; /* knapsacks, and the price of one */
    for (int32_t at = 0; at < rules->resource_count; at++)
        if (is_priced(limits[at])) wanted = fmax(wanted, demand[at] / (double)limits[at]);
    double shortage = fmin(wanted / prices->problem->quantity[type] - 1, 1);
    for (int32_t at = 0; at < rules->resource_count; at++) {
        if (!is_priced(limits[at])) continue;
        double limit = (double)limits[at], slack = 1 - demand[at] / limit / wanted;
        double pull = fmax(-1, fmin(tuning.price_gain * (shortage - slack), 1));
        if (shortage < 0 && rules->cost[type] > 0)
            pull = fmax(-1, tuning.price_gain * shortage) + fmax(-1, -tuning.price_gain * slack);
        of_unit[at] =
            fmax(of_unit[at] * exp(step * pull), LEAST_SHARE * (double)rules->largest / limit);
        whole += of_unit[at] * limit;
    }
    for (int32_t at = 0; whole > 0 && at < rules->resource_count; at++)
        of_unit[at] *= fmax(1, (double)rules->cost[type] / whole);
}

static void price_alike(struct resource_prices *prices, const double *pooled) {
    const struct problem *problem = prices->problem;
    int32_t resources = problem->rules->resource_count;
    for (int64_t at = 0; at < (int64_t)problem->type_count * resources; at++)
        prices->of_unit[at] = pooled[at % resources];
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t resource = 0; resource < resources; resource++)
            prices->of_item[item] +=
                pooled[resource] * (double)rules_uses(problem->rules, item)[resource];
}

/* How many can be afforded. */
static int64_t count_rounds(const struct problem *problem, int64_t per_offer) {
    int64_t offers = 1 + problem->type_count;
    for (int32_t item = 0; item < problem->item_count; item++)
        offers += 1 + rules_offer_count(problem->rules, item, problem->type_count);
    return min64(min64(tuning.price_rounds, 20 + 4 * (int64_t)problem->copy_count),
                 tuning.price_work / per_offer / offers);
}

bool resource_prices_find(struct budget *budget, const struct filling *empty, const double *pooled,
                          struct resource_prices *prices) {
    const struct problem *problem = empty->problem;
    const struct rules *rules = problem->rules;
    int64_t cells = (int64_t)problem->type_count * rules->resource_count;
    *prices =
        (struct resource_prices){.problem = problem,
                                 .of_unit = BUDGET_NEW(budget, double, cells),
                                 .of_item = BUDGET_NEW(budget, double, problem->item_count + 1)};
    double *demand = BUDGET_RAW(budget, double, cells);
    double *offered = BUDGET_RAW(budget, double, problem->type_count);
    if (!prices->of_unit || !prices->of_item || !demand || !offered) return false;
    int64_t per_offer = 15 + 3 * (int64_t)rules->resource_count;
    int64_t rounds = count_rounds(problem, per_offer);
    if (rounds < FEWEST_ROUNDS || rules->first_terms[problem->item_count] == 0) {
        price_alike(prices, pooled);
        return true;
    }
    for (int64_t at = 0; at < cells; at++)
        if (is_priced(rules->limits[at]))
            prices->of_unit[at] = (double)rules->largest / (double)rules->limits[at];
    for (int64_t round = 0; round <= rounds && !budget_stopped(budget); round++) {
        double progress = (double)round / (double)rounds;
        double step = FIRST_STEP * pow(LAST_STEP / FIRST_STEP, progress * progress);
        memset(demand, 0, (size_t)cells * sizeof *demand);
        for (int32_t item = 0; item < problem->item_count; item++) {
            if (budget_spend(budget,
                             per_offer * (1 + rules_offer_count(rules, item, problem->type_count))))
                break;
            add_demand(prices, empty, item, fmin(1, 4 * step), offered, demand);
        }
        for (int32_t type = 0; round < rounds && type < problem->type_count; type++)
            follow_demand(prices, type, &demand[(ptrdiff_t)type * rules->resource_count], step);
    }
    return true;
}
