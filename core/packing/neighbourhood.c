#include "packing/neighbourhood.h"

#include "packing/first_order_dive.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

bool neighbourhoods_open(struct run *run, const struct master *root,
                         struct neighbourhoods *search) {
    struct budget *budget = run->budget;
    const struct problem *problem = run->problem;
    const struct residual *residual = root->residual;
    int32_t copies = problem->copy_count, knapsacks = problem->knapsack_count;
    *search =
        (struct neighbourhoods){run,
                                root,
                                (uint64_t)budget->work << 20,
                                BUDGET_RAW(budget, double, copies),
                                BUDGET_NEW(budget, double, knapsacks),
                                BUDGET_RAW(budget, double, knapsacks),
                                BUDGET_RAW(budget, bool, knapsacks),
                                BUDGET_RAW(budget, bool, copies),
                                BUDGET_RAW(budget, int32_t, copies),
                                BUDGET_RAW(budget, sort_slot, 2 * (int64_t)problem->item_count)};
    int64_t *margin = BUDGET_RAW(budget, int64_t, problem->item_count);
    if (budget_spend(budget, 40 * (int64_t)copies)) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        double distance =
            fabs((double)problem->profit[item] - root->duals[residual_leader(residual, item)]);
        margin[item] = 1 + (int64_t)fmin(16 * distance, 0x1p53);
        search->by_margin[item] = (sort_slot)item;
    }
    sort_by_size(search->by_margin, search->by_margin + problem->item_count, problem->item_count,
                 margin);
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++)
            search->multiplier[copy] =
                fmin(root->duals[residual_leader(residual, item)], (double)problem->profit[item]);
    for (int32_t group = 0; group < residual->group_count; group++)
        for (int32_t at = residual->group_start[group]; at < residual->group_start[group + 1]; at++)
            search->worth[sort_entry(residual->knapsacks[at])] = root->group_dual[group];
    return true;
}

static void open_knapsacks(struct neighbourhoods *search, int32_t count, double most_loss) {
    const struct run *run = search->run;
    int32_t knapsacks = run->problem->knapsack_count;
    double total = 0;
    memcpy(search->loss, search->worth, (size_t)knapsacks * sizeof *search->loss);
    for (int32_t copy = 0; copy < run->problem->copy_count; copy++)
        if (run->incumbent[copy] != UNPACKED)
            search->loss[run->incumbent[copy]] -= search->multiplier[copy];
    for (int32_t knapsack = 0; knapsack < knapsacks; knapsack++)
        total += search->loss[knapsack] = fmax(1e-9, search->loss[knapsack]);
    for (int32_t knapsack = 0; knapsack < knapsacks; knapsack++) {
        double share = tuning.neighbourhood_worst * search->loss[knapsack] / total +
                       (1 - tuning.neighbourhood_worst) / knapsacks;
        search->opened[knapsack] =
            random_fraction(&search->random) < share * count || search->loss[knapsack] > most_loss;
    }
    int32_t marginal = (int32_t)(tuning.neighbourhood_marginal * count);
    for (int32_t at = 0; marginal > 0 && at < run->problem->item_count; at++) {
        int32_t knapsack =
            run->incumbent[run->problem->first_copy[sort_entry(search->by_margin[at])]];
        if (knapsack == UNPACKED || random_below(&search->random, 2)) continue;
        search->opened[knapsack] = true;
        marginal--;
    }
}

/* Of the copies left out, first those that the root packs, and then a sample that leans to the
 * least loss. */
static void free_copies(struct neighbourhoods *search) {
    const struct problem *problem = search->run->problem;
    const int32_t *packing = search->run->incumbent;
    int32_t freed = 0;
    for (int32_t copy = 0; copy < problem->copy_count; copy++)
        freed += search->freed[copy] = packing[copy] != UNPACKED && search->opened[packing[copy]];
    int32_t wanted = freed, spares = (int32_t)(tuning.neighbourhood_spares * freed) + 1;
    for (int32_t at = 0; at < problem->item_count; at++) {
        int32_t item = sort_entry(search->by_margin[at]);
        double missing = search->root->usage[item];
        if (search->root->residual->most[item] == 0) continue;
        for (int32_t copy = problem->first_copy[item]; copy < problem->first_copy[item + 1]; copy++)
            missing -= packing[copy] != UNPACKED;
        for (int32_t copy = problem->first_copy[item], offered = 0;
             copy < problem->first_copy[item + 1]; copy++) {
            if (packing[copy] != UNPACKED) continue;
            if (missing-- > 0.01 && wanted-- > 0)
                search->freed[copy] = true;
            else if (spares > 0 && offered++ <= spares / 4 && random_below(&search->random, 2))
                search->freed[copy] = spares-- > 0;
            else
                break;
        }
    }
}

bool neighbourhoods_cut(struct neighbourhoods *search, int32_t count, double most_loss,
                        struct subproblem *subproblem) {
    const struct run *run = search->run;
    budget_spend(run->budget, 10 * (int64_t)run->problem->copy_count);
    open_knapsacks(search, count, most_loss);
    free_copies(search);
    return subproblem_cut(run->budget, run->problem, run->incumbent, search->freed, search->opened,
                          subproblem);
}

void neighbourhoods_multipliers(const struct neighbourhoods *search,
                                const struct subproblem *subproblem, double *multipliers) {
    const struct problem *problem = &subproblem->problem;
    for (int32_t item = 0; item < problem->item_count; item++)
        multipliers[item] =
            search->multiplier[subproblem->copy_in_whole[problem->first_copy[item]]];
}

static void repack(struct neighbourhoods *search, const struct subproblem *subproblem) {
    struct run *run = search->run, part;
    const struct problem *problem = &subproblem->problem;
    double *multipliers = BUDGET_RAW(run->budget, double, problem->item_count);
    if (!multipliers || problem->item_count == 0 || !run_start_part(run, problem, &part)) return;
    neighbourhoods_multipliers(search, subproblem, multipliers);
    run_offer_packing(&part, subproblem->packing);
    first_order_dive_afresh(&part, multipliers);
    if (subproblem->fixed_profit + part.lower_bound <= run->lower_bound) return;
    memcpy(search->packing, run->incumbent,
           (size_t)run->problem->copy_count * sizeof *search->packing);
    subproblem_paste(subproblem, part.incumbent, search->packing);
    run_offer_packing(run, search->packing);
}

void neighbourhood_search(struct run *run, const struct master *root, int64_t work_limit) {
    struct budget *budget = run->budget;
    enum technique outer = budget_enter(budget, TECHNIQUE_NEIGHBOURHOOD);
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    struct neighbourhoods search;
    bool ready = tuning.use_neighbourhoods && neighbourhoods_open(run, root, &search);
    budget_mark step_mark = budget_take_mark(budget);
    while (ready && budget->work < deadline && run_goes_on(run)) {
        double count = tuning.neighbourhood_knapsacks *
                       pow(tuning.neighbourhood_range, random_fraction(&search.random));
        struct subproblem subproblem;
        if (neighbourhoods_cut(&search, (int32_t)count, INFINITY, &subproblem))
            repack(&search, &subproblem);
        budget_release(budget, step_mark);
        COUNT(budget, neighbourhoods, 1);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
