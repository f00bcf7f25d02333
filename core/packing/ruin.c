#include "packing/ruin.h"

#include "support/random.h"

bool ruin_open(struct budget *budget, struct stowage *stowage, const double *margin, uint64_t seed,
               struct ruin *ruin) {
    *ruin = (struct ruin){.budget = budget,
                          .stowage = stowage,
                          .margin = margin,
                          .random = random_hash(seed),
                          .supply = BUDGET_NEW(budget, int32_t, stowage->problem->item_count),
                          .is_loose = BUDGET_NEW(budget, bool, stowage->problem->copy_count)};
    return ruin->supply && ruin->is_loose;
}

static int32_t draw(struct ruin *ruin, const struct bag *bag) {
    return bag->members[random_below(&ruin->random, bag->count)];
}

static int32_t draw_between(struct ruin *ruin, const int32_t *firsts, int32_t list) {
    return firsts[list] + random_below(&ruin->random, firsts[list + 1] - firsts[list]);
}

/* A copy of an item of the list, or NO_COPY if that is empty. */
static int32_t draw_listed(struct ruin *ruin, const struct links *links, int32_t list) {
    if (!links_any(links, list)) return NO_COPY;
    int32_t item = links->item[draw_between(ruin, links->first, list)];
    return draw_between(ruin, ruin->stowage->problem->first_copy, item);
}

/* NO_COPY if classes do not matter to the copy. */
static int32_t draw_classmate(struct ruin *ruin, int32_t copy) {
    const struct rules *rules = ruin->stowage->problem->rules;
    int32_t class = rules->class_of[ruin->stowage->item_of[copy]];
    return rules->class_slots > 0 && class != NO_CLASS ? draw_listed(ruin, &rules->members, class)
                                                       : NO_COPY;
}

/* NO_COPY if it is empty. */
static int32_t draw_within(struct ruin *ruin, int32_t knapsack) {
    const struct stowage *stowage = ruin->stowage;
    int32_t copy = stowage->first[knapsack];
    if (copy == NO_COPY) return copy;
    int32_t reach = min32(stowage->filling.copies[knapsack], MOST_TAKEN);
    for (int32_t skip = random_below(&ruin->random, reach); skip > 0; skip--)
        copy = stowage->next[copy];
    return copy;
}

/* The more there are, the more promising the one that is drawn. */
static int32_t draw_promising(struct ruin *ruin, const struct bag *waiting) {
    const int32_t *item_of = ruin->stowage->item_of;
    int32_t best = draw(ruin, waiting);
    for (int32_t more = min32(waiting->count / MOST_DRAWN, 8) - 1; more > 0; more--) {
        int32_t other = draw(ruin, waiting);
        if (ruin->margin[item_of[other]] > ruin->margin[item_of[best]]) best = other;
    }
    return best;
}

/* Of a few knapsacks in use, the one with the most to spare. */
static int32_t roomy_knapsack(struct ruin *ruin) {
    const struct stowage *stowage = ruin->stowage;
    int32_t best = draw(ruin, &stowage->used);
    for (int32_t more = random_below(&ruin->random, tuning.roomy_tries); more > 0; more--) {
        int32_t other = draw(ruin, &stowage->used);
        if (stowage_scatter(stowage, other) > stowage_scatter(stowage, best)) best = other;
    }
    return best;
}

/* Of a few other knapsacks that may take the item, the one where it loses least; else UNPACKED. */
static int32_t cheap_knapsack(struct ruin *ruin, int32_t item, int32_t home) {
    const struct problem *problem = ruin->stowage->problem;
    const struct rules *rules = problem->rules;
    int32_t best = UNPACKED, offers = rules->first_terms[item + 1] - rules->first_terms[item];
    int64_t lowest = INT64_MAX;
    for (int32_t tries = min32(tuning.recreate_tries, (offers + 1) / 2); tries > 0; tries--) {
        const struct terms *terms = &rules->terms[draw_between(ruin, rules->first_terms, item)];
        int32_t knapsack = draw_between(ruin, problem->first_knapsack, terms->type);
        if (knapsack == home || terms->loss >= lowest || !stowage_is_open(ruin->stowage, knapsack))
            continue;
        lowest = terms->loss;
        best = knapsack;
    }
    return best;
}

static int32_t suitable_knapsack(struct ruin *ruin, int32_t copy, int32_t home) {
    const struct stowage *stowage = ruin->stowage;
    if (copy == NO_COPY) return roomy_knapsack(ruin);
    for (int tries = random_below(&ruin->random, 4); tries > 0; tries--) {
        int32_t mate = draw_classmate(ruin, copy);
        int32_t knapsack = mate == NO_COPY ? UNPACKED : stowage->packing[mate];
        if (knapsack != UNPACKED && knapsack != home && stowage_is_open(stowage, knapsack))
            return knapsack;
    }
    int32_t knapsack = cheap_knapsack(ruin, stowage->item_of[copy], home);
    return knapsack != UNPACKED ? knapsack : roomy_knapsack(ruin);
}

/* At a random place among the others. */
static void add_knapsack(struct ruin *ruin, int32_t knapsack) {
    for (int32_t at = 0; at < ruin->knapsack_count; at++)
        if (ruin->knapsacks[at] == knapsack) return;
    int32_t place = random_below(&ruin->random, ruin->knapsack_count + 1);
    ruin->knapsacks[ruin->knapsack_count++] = ruin->knapsacks[place];
    ruin->knapsacks[place] = knapsack;
}

static bool add_empty(struct ruin *ruin, int32_t type) {
    const struct bag *empty = &ruin->stowage->empty[type];
    if (empty->count > 0) add_knapsack(ruin, empty->members[empty->count - 1]);
    return empty->count > 0;
}

static void loosen(struct ruin *ruin, int32_t copy) {
    if (ruin->is_loose[copy]) return;
    int32_t item = ruin->stowage->item_of[copy];
    ruin->is_loose[copy] = true;
    ruin->loose[ruin->loose_count++] = (struct loose){copy, ruin->stowage->packing[copy]};
    if (ruin->supply[item]++ == 0) ruin->items[ruin->item_count++] = item;
}

/* Returns a waiting copy for the step to centre on, or NO_COPY. */
static int32_t start_step(struct ruin *ruin) {
    const struct bag *waiting = ruin->stowage->waiting;
    for (const struct loose *at = ruin->loose; at < ruin->loose + ruin->loose_count; at++) {
        ruin->is_loose[at->copy] = false;
        ruin->supply[ruin->stowage->item_of[at->copy]] = 0;
    }
    ruin->knapsack_count = ruin->loose_count = ruin->item_count = 0;
    waiting += waiting[DUTY_OBLIGED].count > 0 ? DUTY_OBLIGED : DUTY_OPTIONAL;
    if (waiting->count == 0) return NO_COPY;
    loosen(ruin, draw_promising(ruin, waiting));
    return ruin->loose[0].copy;
}

/* Each knapsack suits a copy of the one before, as in an ejection chain. */
void ruin_choose(struct ruin *ruin) {
    const struct stowage *stowage = ruin->stowage;
    int32_t copy = start_step(ruin), knapsack = UNPACKED;
    int32_t count = 1 + random_below(&ruin->random, MOST_RUINED - 1);
    if (count == 1 && stowage->waiting[DUTY_OBLIGED].count == 0) count = 2;
    for (; count > 0 && stowage->used.count > 0; count--) {
        add_knapsack(ruin, knapsack = suitable_knapsack(ruin, copy, knapsack));
        copy = draw_within(ruin, knapsack);
    }
    if (ruin->knapsack_count == 0 || random_below(&ruin->random, 3) == 0)
        add_empty(ruin, random_below(&ruin->random, stowage->problem->type_count));
}

bool ruin_choose_empty(struct ruin *ruin, int32_t type) {
    start_step(ruin);
    return add_empty(ruin, type);
}

/* Waiting copies that name the knapsack, or share a class with a copy in it. */
static void draw_related(struct ruin *ruin, int32_t knapsack) {
    const struct stowage *stowage = ruin->stowage;
    const struct rules *rules = stowage->problem->rules;
    for (int tries = 0; tries < MOST_RELATED; tries++) {
        int32_t copy = rules->class_slots > 0 ? draw_within(ruin, knapsack) : NO_COPY;
        if (copy == NO_COPY && ruin->loose_count > 0) copy = ruin->loose[0].copy;
        if (copy != NO_COPY) copy = draw_classmate(ruin, copy);
        if (copy == NO_COPY) copy = draw_listed(ruin, &rules->takers, rules->type_of[knapsack]);
        if (copy != NO_COPY && stowage_waits(stowage, copy)) loosen(ruin, copy);
    }
}

static void take_out(struct ruin *ruin, int32_t knapsack) {
    struct stowage *stowage = ruin->stowage;
    int32_t left = stowage->filling.copies[knapsack], wanted = MOST_TAKEN;
    budget_spend(ruin->budget, 5 * (int64_t)left);
    for (int32_t copy = stowage->first[knapsack], next = 0; copy != NO_COPY; copy = next, left--) {
        next = stowage->next[copy];
        if (random_below(&ruin->random, left) >= wanted) continue;
        wanted--;
        loosen(ruin, copy);
        stowage_remove(stowage, copy);
    }
}

void ruin_loosen(struct ruin *ruin) {
    bool all_drawn = true;
    for (int duty = 0; duty < DUTY_BARRED; duty++) {
        const struct bag *waiting = &ruin->stowage->waiting[duty];
        all_drawn &= waiting->count <= MOST_DRAWN;
        for (int32_t at = 0; at < min32(waiting->count, MOST_DRAWN); at++)
            loosen(ruin, waiting->count > MOST_DRAWN ? draw_promising(ruin, waiting)
                                                     : waiting->members[at]);
    }
    for (int32_t at = 0; !all_drawn && at < ruin->knapsack_count; at++)
        draw_related(ruin, ruin->knapsacks[at]);
    for (int32_t at = 0; at < ruin->knapsack_count; at++) take_out(ruin, ruin->knapsacks[at]);
    budget_spend(ruin->budget, 500 + 120 * (int64_t)ruin->loose_count);
}

void ruin_put(struct ruin *ruin, int32_t item, int32_t copies, int32_t knapsack) {
    struct stowage *stowage = ruin->stowage;
    ruin->supply[item] -= copies;
    for (const struct loose *loose = ruin->loose; copies > 0; loose++)
        if (stowage->item_of[loose->copy] == item && stowage->packing[loose->copy] == UNPACKED) {
            stowage_put(stowage, loose->copy, knapsack);
            copies--;
        }
}

void ruin_undo(struct ruin *ruin) {
    const struct loose *end = ruin->loose + ruin->loose_count;
    for (const struct loose *at = ruin->loose; at < end; at++)
        if (ruin->stowage->packing[at->copy] != UNPACKED) stowage_remove(ruin->stowage, at->copy);
    for (const struct loose *at = ruin->loose; at < end; at++)
        if (at->home != UNPACKED) stowage_put(ruin->stowage, at->copy, at->home);
}
