#include "search/neighbourhood.h"

#include "model/subproblem.h"
#include "search/first_order_dive.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

struct search {
    struct run *run;
    const struct master *root;
    uint64_t random;
    double *multiplier; /* for each copy */
    double *worth;      /* for each knapsack: its dual */
    double *loss;
    bool *opened, *freed;
    int32_t *packing;
};

static bool open_search(struct run *run, const struct master *root, struct search *search) {
    struct budget *budget = run->budget;
    const struct problem *problem = run->problem;
    const struct residual *residual = root->residual;
    int32_t copies = problem->copy_count, knapsacks = problem->knapsack_count;
    *search = (struct search){run,
                              root,
                              (uint64_t)budget->work << 20,
                              BUDGET_RAW(budget, double, copies),
                              BUDGET_NEW(budget, double, knapsacks),
                              BUDGET_RAW(budget, double, knapsacks),
                              BUDGET_RAW(budget, bool, knapsacks),
                              BUDGET_RAW(budget, bool, copies),
                              BUDGET_RAW(budget, int32_t, copies)};
    if (budget_spend(budget, 4 * (int64_t)copies)) return false;
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++)
            search->multiplier[copy] =
                fmin(root->duals[residual_leader(residual, item)], (double)problem->profit[item]);
    for (int32_t group = 0; group < residual->group_count; group++)
        for (int32_t at = residual->group_start[group]; at < residual->group_start[group + 1]; at++)
            search->worth[sort_entry(residual->knapsacks[at])] = root->group_dual[group];
    return true;
}

static void open_knapsacks(struct search *search, int32_t count) {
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
        search->opened[knapsack] = random_fraction(&search->random) < share * count;
    }
}

/* Of the copies left out, first those that the root packs, and then a sample that leans to the best
 * ratios. */
static void free_copies(struct search *search) {
    const struct problem *problem = search->run->problem;
    const int32_t *packing = search->run->incumbent;
    int32_t freed = 0;
    for (int32_t copy = 0; copy < problem->copy_count; copy++)
        freed += search->freed[copy] = packing[copy] != UNPACKED && search->opened[packing[copy]];
    int32_t wanted = freed, spares = (int32_t)(tuning.neighbourhood_spares * freed) + 1;
    for (int32_t item = 0; item < problem->item_count; item++) {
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

static void repack(struct search *search, const struct subproblem *subproblem) {
    struct run *run = search->run, part;
    const struct problem *problem = &subproblem->problem;
    double *multipliers = BUDGET_RAW(run->budget, double, problem->item_count);
    if (!multipliers || problem->item_count == 0 || !run_start_part(run, problem, &part)) return;
    for (int32_t item = 0; item < problem->item_count; item++)
        multipliers[item] =
            search->multiplier[subproblem->copy_in_whole[problem->first_copy[item]]];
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
    struct search search;
    bool ready = tuning.use_neighbourhoods && open_search(run, root, &search);
    budget_mark step_mark = budget_take_mark(budget);
    while (ready && budget->work < deadline && run_goes_on(run) &&
           !budget_spend(budget, 10 * (int64_t)run->problem->copy_count)) {
        double count = tuning.neighbourhood_knapsacks *
                       pow(tuning.neighbourhood_range, random_fraction(&search.random));
        open_knapsacks(&search, (int32_t)count);
        free_copies(&search);
        struct subproblem subproblem;
        if (subproblem_cut(budget, run->problem, run->incumbent, search.freed, search.opened,
                           &subproblem))
            repack(&search, &subproblem);
        budget_release(budget, step_mark);
        COUNT(budget, neighbourhoods, 1);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
