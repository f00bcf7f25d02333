/* A step takes copies out of a few knapsacks, and fills those one by one from these copies and some
 * that wait. All but the last are filled at the multipliers, with noise, which leaves the right
 * items for the others; the last is filled at the items' values. Annealing accepts or undoes it.
 *
 * An obliged item may wait, but its value rises for as long as it does, until it displaces others.
 * Which items are obliged or barred by `requires` is settled once, by a closure. */
#include "packing/ruin_recreate.h"

#include "knapsack/closure.h"
#include "knapsack/filler.h"
#include "packing/ruin.h"
#include "support/random.h"

#include <math.h>

struct search {
    struct run *run;
    const struct problem *problem;
    const double *multipliers;
    double typical; /* multiplier */
    double pace;    /* of urgency */
    struct stowage stowage;
    struct ruin ruin;
    struct filler filler;

    /* For each item. */
    enum duty *duty;
    double *margin, *least_margin; /* its value less its multiplier; they differ by its urgency */
    int64_t *offered;
};

static double value_of(const struct search *search, int32_t item) {
    return search->multipliers[item] + search->margin[item];
}

/* With next to no noise, and no margin, knapsacks are filled as tightly as they can be, which
 * gathers the room to spare in the last. */
static double guide_of(struct search *search, int32_t item, double noise) {
    double margin = search->margin[item] * fmin(1, noise / tuning.tight_noise);
    if (search->duty[item] != DUTY_OBLIGED) margin *= tuning.recreate_margin;
    return (search->multipliers[item] + margin) *
           (1 + noise * (random_fraction(&search->ruin.random) - 0.5));
}

/* With no noise, at the items' values. It stays empty unless it covers that share of its cost. */
static void refill(struct search *search, int32_t knapsack, double noise, double least_fill) {
    const struct rules *rules = search->problem->rules;
    struct ruin *ruin = &search->ruin;
    int64_t scale = min64(search->problem->multiplier_scale, 1 + (1 << 20) / rules->largest);
    struct wares wares = {ruin->item_count, ruin->items, search->offered,
                          ruin->supply,     scale,       NULL};
    for (const int32_t *item = wares.items; item < wares.items + wares.count; item++) {
        double value = noise > 0 ? guide_of(search, *item, noise) : value_of(search, *item);
        value = fmin(value, (double)(rules->penalty + rules->largest));
        search->offered[*item] = (int64_t)ceil(value * (double)scale);
    }
    budget_mark mark = budget_take_mark(ruin->budget);
    struct knapsack_answer answer;
    int64_t cost = filling_entry_cost(&search->stowage.filling, knapsack) * scale;
    if (filler_solve(&search->filler, &search->stowage.filling, knapsack, &wares,
                     (struct knapsack_effort){.work_limit = tuning.recreate_work}, &answer) &&
        (double)answer.value > least_fill * (double)cost)
        for (int32_t at = 0; at < answer.pick_count; at++)
            ruin_put(ruin, answer.picks[at].item, answer.picks[at].copies, knapsack);
    budget_release(ruin->budget, mark);
}

/* What the step gained by placing obliged copies, beyond the profits that the worth counts. */
static double relief(const struct search *search) {
    const struct ruin *ruin = &search->ruin;
    double gain = 0;
    for (const struct loose *at = ruin->loose; at < ruin->loose + ruin->loose_count; at++) {
        int32_t item = search->stowage.item_of[at->copy];
        int change = (search->stowage.packing[at->copy] != UNPACKED) - (at->home != UNPACKED);
        if (search->duty[item] == DUTY_OBLIGED) gain += change * value_of(search, item);
    }
    return gain;
}

static void update_urgency(struct search *search) {
    const struct ruin *ruin = &search->ruin;
    for (const struct loose *at = ruin->loose; at < ruin->loose + ruin->loose_count; at++) {
        int32_t item = search->stowage.item_of[at->copy];
        if (search->duty[item] != DUTY_OBLIGED) continue;
        search->margin[item] +=
            search->stowage.packing[at->copy] == UNPACKED
                ? search->pace * tuning.urgency_growth * search->typical
                : tuning.urgency_decay * (search->least_margin[item] - search->margin[item]);
    }
}

static int64_t cost_of_ruined(const struct search *search) {
    const struct rules *rules = search->problem->rules;
    int64_t cost = 0;
    for (int32_t at = 0; at < search->ruin.knapsack_count; at++) {
        int32_t knapsack = search->ruin.knapsacks[at];
        if (search->stowage.first[knapsack] != NO_COPY)
            cost += rules->cost[rules->type_of[knapsack]];
    }
    return cost;
}

static double harm_of_scatter(const struct search *search) {
    double scatter = 0;
    for (int32_t at = 0; at < search->ruin.knapsack_count; at++)
        scatter += stowage_scatter(&search->stowage, search->ruin.knapsacks[at]);
    return (search->stowage.within ? tuning.leaf_scatter_harm : tuning.scatter_harm) *
           search->typical * scatter;
}

static bool all_is_cost(const struct problem *problem) {
    return problem->total_profit == problem->rules->offset;
}

/* Where all is cost, a step that spends so much that it cannot beat the incumbent is no help. */
static void take_step(struct search *search, double temperature) {
    const struct stowage *stowage = &search->stowage;
    struct ruin *ruin = &search->ruin;
    ruin_choose(ruin);
    int64_t worth = stowage->worth, cost = cost_of_ruined(search);
    double harm = harm_of_scatter(search);
    double noise = tuning.recreate_noise * pow(tuning.least_noise, random_fraction(&ruin->random));
    ruin_loosen(ruin);
    for (int32_t at = 0; at < ruin->knapsack_count; at++) {
        bool last = at == ruin->knapsack_count - 1;
        refill(search, ruin->knapsacks[at], last ? 0 : noise,
               last ? 1 : tuning.recreate_least_fill);
    }
    double gain =
        (double)(stowage->worth - worth) + relief(search) + harm - harm_of_scatter(search);
    bool wasteful = !stowage->within && all_is_cost(search->problem) &&
                    cost_of_ruined(search) > cost && stowage->worth <= search->run->lower_bound;
    if (wasteful || gain < temperature * log(random_fraction(&ruin->random) + 1e-300))
        ruin_undo(ruin);
    update_urgency(search);
    COUNT(ruin->budget, local_search_moves, 1);
}

/* The multipliers of what it holds, over its cost. */
static double yield_of(const struct search *search, int32_t knapsack) {
    const struct rules *rules = search->problem->rules;
    const struct stowage *stowage = &search->stowage;
    double held = 0;
    for (int32_t copy = stowage->first[knapsack]; copy != NO_COPY; copy = stowage->next[copy])
        held += search->multipliers[stowage->item_of[copy]];
    int64_t cost = rules->cost[rules->type_of[knapsack]];
    return cost > 0 ? held / (double)cost : INFINITY;
}

/* Sequential value correction: fills one empty knapsack after another, while items that are passed
 * over grow more urgent. A filling is kept if it yields about as much as the last ones did. */
static void build(struct search *search) {
    const struct stowage *stowage = &search->stowage;
    struct ruin *ruin = &search->ruin;
    double wanted = 1, lenience = tuning.build_lenience;
    search->pace = tuning.build_pace;
    for (int failures = 0; failures < 100 && stowage->waiting[DUTY_OBLIGED].count > 0 &&
                           !budget_stopped(ruin->budget);
         failures++) {
        if (!ruin_choose_empty(ruin, random_below(&ruin->random, search->problem->type_count)))
            continue;
        ruin_loosen(ruin);
        refill(search, ruin->knapsacks[0], 0, 0);
        double yield = yield_of(search, ruin->knapsacks[0]);
        if (stowage->first[ruin->knapsacks[0]] != NO_COPY && yield >= wanted) {
            wanted = isinf(yield) ? wanted : (wanted + yield) / 2;
            failures = 0;
        } else {
            ruin_undo(ruin);
            wanted -= lenience * (1 + failures) * (1 + failures);
        }
        update_urgency(search);
    }
}

/* Empties the worst of a few costly knapsacks, so that the search must do without it. */
static void close_a_knapsack(struct search *search) {
    struct stowage *stowage = &search->stowage;
    int32_t worst = UNPACKED;
    double lowest = INFINITY;
    for (int tries = 0; tries < 32 && stowage->used.count > 0; tries++) {
        int32_t knapsack =
            stowage->used.members[random_below(&search->ruin.random, stowage->used.count)];
        double yield = yield_of(search, knapsack);
        if (yield >= lowest) continue;
        lowest = yield;
        worst = knapsack;
    }
    while (worst != UNPACKED && stowage->first[worst] != NO_COPY)
        stowage_remove(stowage, stowage->first[worst]);
}

/* A large packing is dear to offer, so an improving one is offered only now and then. */
static void anneal(struct search *search, int64_t work_limit) {
    struct run *run = search->run;
    const struct stowage *stowage = &search->stowage;
    int64_t started = run->budget->work, offer_due = 0;
    int64_t offer_work =
        30 * ((int64_t)search->problem->copy_count + search->problem->knapsack_count);
    bool only_costs = all_is_cost(search->problem);
    for (;;) {
        double progress = (double)(run->budget->work - started) / (double)work_limit;
        bool complete = stowage->waiting[DUTY_OBLIGED].count == 0;
        bool over = progress >= 1 || !run_goes_on(run) || (complete && stowage->within);
        if (complete && stowage->worth > run->lower_bound &&
            (over || only_costs || run->budget->work >= offer_due)) {
            run_offer_packing(run, stowage->packing);
            budget_spend(run->budget, offer_work);
            offer_due = run->budget->work + (offer_work > 100000 ? 10 * offer_work : 0);
        }
        if (over) return;
        if (complete && only_costs) close_a_knapsack(search);
        double gap = (double)(run->upper_bound - run->lower_bound) / (1 + stowage->used.count);
        take_step(search, tuning.recreate_heat * fmin(gap, search->typical) * (1 - progress));
    }
}

/* The closure is at the reduced profits, with a bonus for what the start holds. */
static bool assign_duties(struct search *search, const int32_t *start) {
    const struct problem *problem = search->problem;
    const struct rules *rules = problem->rules;
    struct budget *budget = search->run->budget;
    int32_t *selection = BUDGET_NEW(budget, int32_t, problem->item_count);
    int32_t *optional = BUDGET_RAW(budget, int32_t, problem->item_count);
    if (!selection || !optional) return false;
    double loyalty = tuning.recreate_loyalty * pow(random_fraction(&search->ruin.random), 3);
    for (int32_t item = 0; item < problem->item_count; item++) {
        double sway = !start                                         ? 0
                      : start[problem->first_copy[item]] == UNPACKED ? -loyalty
                                                                     : loyalty;
        double reduced = (double)problem->profit[item] - search->multipliers[item];
        search->offered[item] =
            (int64_t)((reduced + sway * search->typical) * (double)problem->multiplier_scale / 2);
        optional[item] = rules->required[item] ? 0 : problem->copies[item];
        search->duty[item] = rules->required[item] ? DUTY_OBLIGED : DUTY_OPTIONAL;
    }
    int64_t upper = 0;
    if (!closure_select(budget, problem, search->offered, optional, selection, &upper))
        return false;
    const struct links *needs = &rules->needs;
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t at = needs->first[item]; selection[item] && at < needs->first[item + 1]; at++)
            search->duty[needs->item[at]] = DUTY_OBLIGED;
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t at = needs->first[item]; at < needs->first[item + 1]; at++)
            if (search->duty[needs->item[at]] != DUTY_OBLIGED) search->duty[item] = DUTY_BARRED;
    return true;
}

static double typical_multiplier(const struct problem *problem, const double *multipliers) {
    double total = 0, highest = (double)problem->rules->largest;
    for (int32_t item = 0; item < problem->item_count; item++)
        total += fmin(multipliers[item], 4 * highest) * problem->copies[item];
    return total / problem->copy_count + 1e-3 * highest;
}

/* An obliged item starts out above most optional ones. */
static void set_margins(struct search *search) {
    const struct problem *problem = search->problem;
    double squares = 0, count = 1e-9;
    for (int32_t item = 0; item < problem->item_count; item++) {
        double margin = (double)problem->profit[item] - search->multipliers[item];
        if (search->duty[item] != DUTY_OPTIONAL || margin <= 0) continue;
        squares += margin * margin;
        count++;
    }
    for (int32_t item = 0; item < problem->item_count; item++) {
        double margin = (double)problem->profit[item] - search->multipliers[item];
        if (search->duty[item] != DUTY_OBLIGED) {
            search->margin[item] = margin;
            continue;
        }
        search->least_margin[item] = (search->stowage.within ? 0 : fmax(0, margin)) +
                                     tuning.urgency_per_margin * sqrt(squares / count);
        search->margin[item] =
            search->least_margin[item] +
            search->pace * tuning.first_urgency * (search->multipliers[item] + search->typical);
    }
}

static bool prepare(struct search *search, struct recreation plan) {
    const struct problem *problem = search->problem;
    struct budget *budget = search->run->budget;
    search->stowage.problem = problem;
    if (!search->duty || !search->margin || !search->least_margin || !search->offered ||
        !filler_open(budget, problem, &search->filler) ||
        !ruin_open(budget, &search->stowage, search->margin, plan.seed, &search->ruin))
        return false;
    filler_learn(&search->filler, problem, plan.blends);
    for (int32_t item = 0; item < problem->item_count; item++) search->duty[item] = DUTY_OBLIGED;
    return (plan.within || assign_duties(search, plan.start)) &&
           stowage_open(budget, problem, search->duty, plan.within, plan.start, &search->stowage);
}

void ruin_recreate(struct run *run, struct recreation plan) {
    const struct problem *problem = run->problem;
    struct budget *budget = run->budget;
    if (problem->copy_count == 0 || problem->knapsack_count == 0) return;
    enum technique outer = budget_enter(budget, TECHNIQUE_LOCAL_SEARCH);
    budget_mark mark = budget_take_mark(budget);
    struct search search = {.run = run,
                            .problem = problem,
                            .multipliers = plan.multipliers,
                            .typical = typical_multiplier(problem, plan.multipliers),
                            .duty = BUDGET_RAW(budget, enum duty, problem->item_count),
                            .margin = BUDGET_RAW(budget, double, problem->item_count),
                            .least_margin = BUDGET_RAW(budget, double, problem->item_count),
                            .offered = BUDGET_RAW(budget, int64_t, problem->item_count)};
    if (prepare(&search, plan)) {
        if (!plan.start) {
            set_margins(&search);
            build(&search);
        }
        /* The right pace depends on how much room is to spare, so each search tries another. */
        search.pace =
            tuning.fastest_pace * pow(tuning.slowest_pace, random_fraction(&search.ruin.random));
        set_margins(&search);
        anneal(&search, plan.work_limit);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
