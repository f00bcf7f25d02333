/* A step takes copies out of a few knapsacks, and fills those one by one from these copies and some
 * that wait. All but the last are filled at the multipliers, with noise, which leaves the right
 * items for the others; the last is filled at the items' values. Annealing accepts or undoes it.
 *
 * An obliged item may wait, but its value rises for as long as it does, until it displaces others.
 * Which items are obliged or barred by `requires` is settled once, by a closure. */
#include "packing/ruin_recreate.h"

#include "knapsack/closure.h"
#include "knapsack/filler.h"
#include "packing/stowage.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

enum {
    MOST_RUINED = 4,  /* knapsacks in a step */
    MOST_TAKEN = 24,  /* copies out of each */
    MOST_DRAWN = 32,  /* waiting copies of each duty */
    MOST_LOOSE = MOST_RUINED * MOST_TAKEN + 2 * MOST_DRAWN
};

struct search {
    struct run *run;
    const struct problem *problem;
    const double *multipliers;
    uint64_t random;
    struct stowage stowage;
    struct filler filler;
    enum duty *duty;
    double *urgency; /* what an obliged item is worth above its multiplier */
    double pace;     /* of its growth */
    double typical;  /* multiplier */

    /* Of the present step. */
    int32_t ruined[MOST_RUINED], ruined_count;
    struct loose {
        int32_t copy, home;
    } loose[MOST_LOOSE];
    int32_t loose_count;
    int32_t items[MOST_LOOSE], item_count;
    int32_t *supply; /* of each item; 0 between steps */
    int64_t *offered;
    bool *is_loose; /* for each copy */
};

static int32_t draw(struct search *search, const struct bag *bag) {
    return bag->members[random_below(&search->random, bag->count)];
}

static double value_of(const struct search *search, int32_t item) {
    double profit = (double)search->problem->profit[item];
    if (search->duty[item] != DUTY_OBLIGED) return profit;
    if (search->stowage.within) return search->multipliers[item] + search->urgency[item];
    return fmax(profit, search->multipliers[item]) + search->urgency[item];
}

/* With next to no noise, and no margin, knapsacks are filled as tightly as they can be, which
 * gathers the room to spare in the last. */
static double guide_of(struct search *search, int32_t item, double noise) {
    double multiplier = search->multipliers[item];
    double margin = search->duty[item] == DUTY_OBLIGED
                        ? search->urgency[item]
                        : tuning.recreate_margin * (value_of(search, item) - multiplier);
    if (noise < tuning.tight_noise) margin *= noise / tuning.tight_noise;
    return (multiplier + margin) * (1 + noise * (random_fraction(&search->random) - 0.5));
}

static void choose_knapsack(struct search *search, int32_t knapsack) {
    for (int32_t at = 0; at < search->ruined_count; at++)
        if (search->ruined[at] == knapsack) return;
    search->ruined[search->ruined_count++] = knapsack;
}

/* Room to spare is of more use in one place, so its square root is a measure of harm. */
static double scatter_of(const struct search *search, int32_t knapsack) {
    const struct rules *rules = search->problem->rules;
    const int64_t *limits = rules_limits(rules, rules->type_of[knapsack]);
    const int64_t *rooms = filling_rooms(&search->stowage.filling, knapsack);
    double scatter = 0;
    for (int32_t resource = 0; resource < rules->resource_count; resource++)
        scatter += sqrt((double)max64(0, rooms[resource]) / (double)(limits[resource] + 1));
    return scatter / rules->resource_count;
}

/* Of a few knapsacks in use, the one with the most to spare. */
static int32_t roomy_knapsack(struct search *search) {
    int32_t best = draw(search, &search->stowage.used);
    for (int32_t more = random_below(&search->random, tuning.roomy_tries); more > 0; more--) {
        int32_t other = draw(search, &search->stowage.used);
        if (scatter_of(search, other) > scatter_of(search, best)) best = other;
    }
    return best;
}

/* Of a few knapsacks in use, the one where the item loses least. */
static int32_t suitable_knapsack(struct search *search, int32_t item, int32_t home) {
    const struct rules *rules = search->problem->rules;
    int32_t best = roomy_knapsack(search);
    int64_t lowest = INT64_MAX;
    for (int tries = rules->restricted[item] ? tuning.recreate_tries : 0; tries > 0; tries--) {
        int32_t knapsack = draw(search, &search->stowage.used);
        struct terms terms;
        if (knapsack == home || !rules_terms(rules, item, rules->type_of[knapsack], &terms) ||
            terms.loss >= lowest)
            continue;
        lowest = terms.loss;
        best = knapsack;
    }
    return best;
}

static int32_t random_copy_in(struct search *search, int32_t knapsack) {
    const struct stowage *stowage = &search->stowage;
    int32_t copy = stowage->first[knapsack];
    int32_t reach = min32(stowage->filling.copies[knapsack], MOST_TAKEN);
    for (int32_t skip = random_below(&search->random, reach); skip > 0; skip--)
        copy = stowage->next[copy];
    return copy;
}

/* Each knapsack suits a copy of the one before, as in an ejection chain. */
static void choose_knapsacks(struct search *search) {
    const struct stowage *stowage = &search->stowage;
    const struct bag *obliged = &stowage->waiting[DUTY_OBLIGED];
    int32_t count = 1 + random_below(&search->random, MOST_RUINED - 1), knapsack = UNPACKED;
    if (count == 1 && obliged->count == 0) count = 2;
    search->ruined_count = 0;
    for (int32_t at = 0; at < count && stowage->used.count > 0; at++) {
        int32_t copy = at > 0            ? random_copy_in(search, knapsack)
                       : obliged->count ? draw(search, obliged)
                                        : NO_COPY;
        knapsack = copy == NO_COPY ? roomy_knapsack(search)
                                   : suitable_knapsack(search, stowage->item_of[copy], knapsack);
        choose_knapsack(search, knapsack);
    }
    const struct bag *empty =
        &stowage->empty[random_below(&search->random, search->problem->type_count)];
    if (empty->count > 0 && (search->ruined_count == 0 || random_below(&search->random, 3) == 0))
        choose_knapsack(search, empty->members[empty->count - 1]);
    for (int32_t at = 1; at < search->ruined_count; at++) {
        int32_t other = random_below(&search->random, at + 1), kept = search->ruined[at];
        search->ruined[at] = search->ruined[other];
        search->ruined[other] = kept;
    }
}

static void loosen(struct search *search, int32_t copy) {
    if (search->is_loose[copy]) return;
    int32_t item = search->stowage.item_of[copy];
    search->is_loose[copy] = true;
    search->loose[search->loose_count++] = (struct loose){copy, search->stowage.packing[copy]};
    if (search->supply[item]++ == 0) search->items[search->item_count++] = item;
}

/* How near the copy comes to paying for its place. */
static double promise_of(const struct search *search, int32_t copy) {
    int32_t item = search->stowage.item_of[copy];
    return value_of(search, item) - search->multipliers[item];
}

static void draw_waiting(struct search *search, const struct bag *waiting) {
    for (int32_t at = 0; at < min32(waiting->count, MOST_DRAWN); at++) {
        int32_t best = waiting->members[at];
        if (waiting->count > MOST_DRAWN) best = draw(search, waiting);
        for (int32_t more = min32(waiting->count / MOST_DRAWN, 8) - 1; more > 0; more--) {
            int32_t other = draw(search, waiting);
            if (promise_of(search, other) > promise_of(search, best)) best = other;
        }
        loosen(search, best);
    }
}

static void ruin(struct search *search) {
    struct stowage *stowage = &search->stowage;
    search->loose_count = search->item_count = 0;
    draw_waiting(search, &stowage->waiting[DUTY_OBLIGED]);
    draw_waiting(search, &stowage->waiting[DUTY_OPTIONAL]);
    for (int32_t at = 0; at < search->ruined_count; at++) {
        int32_t left = stowage->filling.copies[search->ruined[at]], wanted = MOST_TAKEN;
        budget_spend(search->run->budget, 5 * (int64_t)left);
        for (int32_t copy = stowage->first[search->ruined[at]], next = 0; copy != NO_COPY;
             copy = next, left--) {
            next = stowage->next[copy];
            if (random_below(&search->random, left) >= wanted) continue;
            wanted--;
            loosen(search, copy);
            stowage_remove(stowage, copy);
        }
    }
}

static void put_copies(struct search *search, struct pick pick, int32_t knapsack) {
    struct stowage *stowage = &search->stowage;
    search->supply[pick.item] -= pick.copies;
    for (const struct loose *loose = search->loose; pick.copies > 0; loose++)
        if (stowage->item_of[loose->copy] == pick.item && stowage->packing[loose->copy] == UNPACKED) {
            stowage_put(stowage, loose->copy, knapsack);
            pick.copies--;
        }
}

static void recreate(struct search *search) {
    const struct rules *rules = search->problem->rules;
    struct budget *budget = search->run->budget;
    int64_t scale = min64(search->problem->multiplier_scale, 1 + (1 << 20) / rules->largest);
    struct wares wares = {search->item_count, search->items, search->offered, search->supply, scale,
                          NULL};
    struct knapsack_effort effort = {.work_limit = tuning.recreate_work};
    double noise = tuning.recreate_noise * pow(tuning.least_noise, random_fraction(&search->random));
    budget_mark mark = budget_take_mark(budget);
    for (int32_t at = 0; at < search->ruined_count; at++) {
        int32_t knapsack = search->ruined[at];
        bool last = at == search->ruined_count - 1;
        for (const int32_t *item = wares.items; item < wares.items + wares.count; item++) {
            double value = last ? value_of(search, *item) : guide_of(search, *item, noise);
            value = fmin(value, (double)(rules->penalty + rules->largest));
            search->offered[*item] = (int64_t)ceil(value * (double)scale);
        }
        struct knapsack_answer answer;
        if (!filler_solve(&search->filler, &search->stowage.filling, knapsack, &wares, effort,
                          &answer))
            break;
        int64_t cost = filling_entry_cost(&search->stowage.filling, knapsack) * scale;
        if ((double)answer.value <= (last ? 1 : tuning.recreate_least_fill) * (double)cost) continue;
        for (int32_t pick = 0; pick < answer.pick_count; pick++)
            put_copies(search, answer.picks[pick], knapsack);
    }
    budget_release(budget, mark);
    budget_spend(budget, 500 + 120 * (int64_t)search->loose_count);
}

/* What the step gained by placing obliged copies, which the stowage's worth does not count. */
static double relief(const struct search *search) {
    double gain = 0;
    for (const struct loose *at = search->loose; at < search->loose + search->loose_count; at++) {
        int32_t item = search->stowage.item_of[at->copy];
        int change = (search->stowage.packing[at->copy] != UNPACKED) - (at->home != UNPACKED);
        gain += change * (value_of(search, item) - (double)search->problem->profit[item]);
    }
    return gain;
}

static void undo(struct search *search) {
    const struct loose *end = search->loose + search->loose_count;
    for (const struct loose *at = search->loose; at < end; at++)
        if (search->stowage.packing[at->copy] != UNPACKED) stowage_remove(&search->stowage, at->copy);
    for (const struct loose *at = search->loose; at < end; at++)
        if (at->home != UNPACKED) stowage_put(&search->stowage, at->copy, at->home);
}

static void end_step(struct search *search) {
    for (const struct loose *at = search->loose; at < search->loose + search->loose_count; at++) {
        int32_t item = search->stowage.item_of[at->copy];
        search->is_loose[at->copy] = false;
        search->supply[item] = 0;
        if (search->duty[item] != DUTY_OBLIGED) continue;
        if (search->stowage.packing[at->copy] == UNPACKED)
            search->urgency[item] += search->pace * tuning.urgency_growth * search->typical;
        else
            search->urgency[item] *= 1 - tuning.urgency_decay;
    }
}

static int64_t cost_of_ruined(const struct search *search) {
    const struct rules *rules = search->problem->rules;
    int64_t cost = 0;
    for (const int32_t *at = search->ruined; at < search->ruined + search->ruined_count; at++)
        if (search->stowage.first[*at] != NO_COPY) cost += rules->cost[rules->type_of[*at]];
    return cost;
}

static double scatter_of_ruined(const struct search *search) {
    double scatter = 0;
    for (int32_t at = 0; at < search->ruined_count; at++)
        scatter += scatter_of(search, search->ruined[at]);
    return (search->stowage.within ? tuning.scatter_harm : tuning.scatter_free) * search->typical * scatter;
}

/* Where all is cost, a step that spends so much that it cannot beat the incumbent is no help. */
static void take_step(struct search *search, double temperature) {
    const struct stowage *stowage = &search->stowage;
    choose_knapsacks(search);
    int64_t worth = stowage->worth, cost = cost_of_ruined(search);
    double scatter = scatter_of_ruined(search);
    ruin(search);
    recreate(search);
    double gain = (double)(stowage->worth - worth) + relief(search) + scatter - scatter_of_ruined(search);
    bool wasteful = !stowage->within && search->problem->total_profit == search->problem->rules->offset &&
                    cost_of_ruined(search) > cost && stowage->worth <= search->run->lower_bound;
    if (wasteful || gain < temperature * log(random_fraction(&search->random) + 1e-300)) undo(search);
    end_step(search);
    COUNT(search->run->budget, local_search_moves, 1);
}

/* Empties the worst of a few costly knapsacks, so that the search must do without it. */
static void close_a_knapsack(struct search *search) {
    struct stowage *stowage = &search->stowage;
    const struct rules *rules = search->problem->rules;
    int32_t worst = UNPACKED;
    double lowest = INFINITY;
    for (int tries = 0; tries < 32 && stowage->used.count > 0; tries++) {
        int32_t knapsack = draw(search, &stowage->used);
        double held = 0, cost = (double)rules->cost[rules->type_of[knapsack]];
        for (int32_t copy = stowage->first[knapsack]; copy != NO_COPY; copy = stowage->next[copy])
            held += search->multipliers[stowage->item_of[copy]];
        if (cost == 0 || held / cost >= lowest) continue;
        lowest = held / cost;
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
    int64_t offer_work = 30 * ((int64_t)search->problem->copy_count + search->problem->knapsack_count);
    bool only_costs = search->problem->total_profit == search->problem->rules->offset;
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
    double loyalty = tuning.recreate_loyalty * pow(random_fraction(&search->random), 3);
    for (int32_t item = 0; item < problem->item_count; item++) {
        double sway = start[problem->first_copy[item]] == UNPACKED ? -loyalty : loyalty;
        double reduced = (double)problem->profit[item] - search->multipliers[item];
        search->offered[item] = (int64_t)((reduced + sway * search->typical) *
                                          (double)problem->multiplier_scale / 2);
        optional[item] = rules->required[item] ? 0 : problem->copies[item];
        search->duty[item] = rules->required[item] ? DUTY_OBLIGED : DUTY_OPTIONAL;
    }
    int64_t upper = 0;
    if (!closure_select(budget, problem, search->offered, optional, selection, &upper)) return false;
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

/* An obliged item starts out above most optional ones. The right pace depends on how much room is
 * to spare, so each search tries another. */
static void set_urgency(struct search *search) {
    const struct problem *problem = search->problem;
    double squares = 0, count = 1e-9;
    for (int32_t item = 0; item < problem->item_count; item++) {
        double margin = (double)problem->profit[item] - search->multipliers[item];
        if (search->duty[item] != DUTY_OPTIONAL || margin <= 0) continue;
        squares += margin * margin;
        count++;
    }
    search->pace = tuning.fastest_pace * pow(tuning.slowest_pace, random_fraction(&search->random));
    for (int32_t item = 0; item < problem->item_count; item++)
        search->urgency[item] =
            tuning.urgency_per_margin * sqrt(squares / count) +
            search->pace * tuning.first_urgency * (search->multipliers[item] + search->typical);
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
                            .random = random_hash(plan.seed),
                            .typical = typical_multiplier(problem, plan.multipliers),
                            .duty = BUDGET_RAW(budget, enum duty, problem->item_count),
                            .urgency = BUDGET_RAW(budget, double, problem->item_count),
                            .supply = BUDGET_NEW(budget, int32_t, problem->item_count),
                            .offered = BUDGET_RAW(budget, int64_t, problem->item_count),
                            .is_loose = BUDGET_NEW(budget, bool, problem->copy_count)};
    if (search.duty && search.urgency && search.supply && search.offered && search.is_loose &&
        filler_open(budget, problem, &search.filler)) {
        filler_learn(&search.filler, problem, plan.blends);
        for (int32_t item = 0; item < problem->item_count; item++) search.duty[item] = DUTY_OBLIGED;
        if ((plan.within || assign_duties(&search, plan.start)) &&
            stowage_open(budget, problem, search.duty, plan.within, plan.start, &search.stowage)) {
            set_urgency(&search);
            anneal(&search, plan.work_limit);
        }
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
