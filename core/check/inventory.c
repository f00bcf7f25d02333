/* Dantzig's bound, Bellman's table, and a list of undominated selections that grows outward from
 * the greedy one, after Pisinger (1997).
 */
#include "check/inventory.h"

#include <stdlib.h>

enum { FIRST_STATES = 64, WORK_PER_STATE = 4 };
enum { STATES_BETWEEN_STOPS = 4096, CELLS_BETWEEN_STOPS = 16384 };

/* ---- The items ---- */

static int by_falling_ratio(const void *left, const void *right) {
    const struct lot *first = left, *second = right;
    wide lag = (wide)second->value * first->weight - (wide)first->value * second->weight;
    if (lag == 0) lag = second->weight - first->weight;
    return (lag > 0) - (lag < 0);
}

/* Sorts the goods, joins equal ones and drops those that cannot fit. Returns how many are left. */
static int64_t tidy(struct goods *goods, int64_t count, int64_t capacity) {
    qsort(goods, (size_t)count, sizeof *goods, by_falling_ratio);
    int64_t kinds = 0;
    for (int64_t i = 0; i < count; i++)
        if (kinds > 0 && by_falling_ratio(&goods[kinds - 1], &goods[i]) == 0)
            goods[kinds - 1].copies += goods[i].copies;
        else if (goods[i].each.weight <= capacity)
            goods[kinds++] = goods[i];
    return kinds;
}

/* Lots of 1, 2, 4, ... copies and the rest make up any number of copies. */
bool inventory_build(struct budget *budget, struct goods *goods, int64_t count,
                     int64_t largest_capacity, struct inventory *inventory) {
    int64_t kinds = tidy(goods, count, largest_capacity), lot_count = 0, unit = 0;
    for (int64_t kind = 0; kind < kinds; kind++) {
        unit = gcd64(goods[kind].each.weight, unit);
        for (int64_t copies = goods[kind].copies; copies > 0; copies /= 2) lot_count++;
    }
    struct lot *lots = BUDGET_RAW(budget, struct lot, lot_count + 2);
    struct lot *before = BUDGET_RAW(budget, struct lot, lot_count + 1);
    if (!lots || !before) return false;
    *inventory = (struct inventory){lot_count, lots + 1, before, max64(unit, 1)};

    *lots++ = (struct lot){.weight = 0, .value = 1};
    *before = (struct lot){0};
    for (const struct goods *kind = goods; kind < goods + kinds; kind++)
        for (int64_t size = 1, left = kind->copies; left > 0; left -= size, size *= 2) {
            int64_t copies = min64(size, left);
            *lots = (struct lot){kind->each.weight / inventory->unit * copies,
                                 kind->each.value * copies};
            before[1] = lot_sum(*before, *lots++);
            before++;
        }
    *lots = (struct lot){.weight = 1, .value = 0};
    return true;
}

/* ---- Dantzig's bound ---- */

/* How many of the first lots fit together. */
static int64_t greedy_count(const struct inventory *inventory, int64_t capacity) {
    int64_t low = 0, high = inventory->count;
    while (low < high) {
        int64_t middle = (low + high + 1) / 2;
        if (inventory->before[middle].weight <= capacity)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

void inventory_bracket(const struct inventory *inventory, struct term *term) {
    int64_t capacity = term->capacity / inventory->unit, count = greedy_count(inventory, capacity);
    struct lot greedy = inventory->before[count], next = inventory->lots[count];
    term->least = greedy.value;
    term->most =
        greedy.value + (int64_t)((wide)(capacity - greedy.weight) * next.value / next.weight);
}

/* ---- Bellman's table ---- */

static void add_to_table(struct budget *budget, int64_t *best, int64_t width, struct lot lot) {
    int64_t work = min64(width + 1, CELLS_BETWEEN_STOPS);
    for (int64_t room = width; room >= lot.weight && !budget_spend(budget, work);)
        for (int64_t end = max64(room - CELLS_BETWEEN_STOPS, lot.weight); room >= end; room--)
            best[room] = max64(best[room], best[room - lot.weight] + lot.value);
}

/* With weights rounded down to whole cells, whatever fitted still fits. */
void inventory_tabulate(struct budget *budget, const struct inventory *inventory,
                        struct term *terms, int32_t term_count, int64_t most_cells) {
    budget_mark mark = budget_take_mark(budget);
    int64_t largest = terms[term_count - 1].capacity / inventory->unit;
    int64_t cell = largest / most_cells + 1, width = largest / cell;
    int64_t *best = BUDGET_NEW(budget, int64_t, width + 1);
    if (!best) return;
    for (const struct lot *lot = inventory->lots; lot < inventory->lots + inventory->count; lot++)
        add_to_table(budget, best, width, (struct lot){lot->weight / cell, lot->value});
    for (struct term *term = terms; term < terms + term_count && !budget_stopped(budget); term++) {
        term->most = min64(term->most, best[term->capacity / inventory->unit / cell]);
        if (cell == 1) term->least = term->most;
    }
    budget_release(budget, mark);
}

/* ---- The list ---- */

/* Each state is a selection that holds every lot below `low`, none from `high` on, and some of
 * those between. It may be overweight. States rise in both weight and value. */
struct search {
    struct budget *budget;
    const struct inventory *inventory;
    int64_t capacity, low, high;
    int64_t best;   /* the value of a selection that fits */
    int64_t enough; /* at least `best`; only selections worth more are sought */
    struct lot *states, *spare;
    int64_t count, allocated;
};

/* Whether the state would be worth over `enough`, if filled or emptied to the capacity at the
 * ratio of `rate`. */
static bool beats(const struct search *search, struct lot state, struct lot rate) {
    return (wide)(state.value - search->enough - 1) * rate.weight +
               (wide)(search->capacity - state.weight) * rate.value >=
           0;
}

/* No lot still to be added has a higher ratio than lots[high], and none still to be removed a lower
 * one than lots[low - 1]. */
static bool worth_keeping(struct search *search, struct lot state) {
    const struct inventory *inventory = search->inventory;
    if (state.weight > search->capacity)
        return state.weight - inventory->before[search->low].weight <= search->capacity &&
               beats(search, state, inventory->lots[search->low - 1]);
    search->best = max64(search->best, state.value);
    search->enough = max64(search->enough, state.value);
    return beats(search, state, inventory->lots[search->high]);
}

static bool make_room(struct search *search) {
    if (2 * search->count <= search->allocated) return true;
    search->allocated = 3 * search->count;
    search->spare =
        budget_resize(search->budget, search->spare, search->allocated, sizeof(struct lot));
    search->states =
        budget_resize(search->budget, search->states, search->allocated, sizeof(struct lot));
    return search->spare && search->states;
}

/* Merges the states with their changed copies. False if the budget stopped. */
static bool branch(struct search *search, struct lot change) {
    if (!make_room(search)) return false;
    struct lot *states = search->states;
    int64_t count = search->count, kept = 0, highest = -1;
    for (int64_t same = 0, changed = 0; same < count || changed < count;) {
        if ((same + changed) % STATES_BETWEEN_STOPS == 0 &&
            budget_spend(search->budget, WORK_PER_STATE * min64(2 * count, STATES_BETWEEN_STOPS)))
            return false;
        bool unchanged =
            changed == count ||
            (same < count && states[same].weight <= states[changed].weight + change.weight);
        struct lot state = unchanged ? states[same++] : lot_sum(states[changed++], change);
        if (state.value <= highest) continue;
        highest = state.value;
        if (kept > 0 && search->spare[kept - 1].weight == state.weight) kept--;
        if (worth_keeping(search, state)) search->spare[kept++] = state;
    }
    search->states = search->spare;
    search->spare = states;
    search->count = kept;
    return true;
}

/* Frees the next lot, on each side in turn. Returns what changing its state does to a selection. */
static struct lot widen(struct search *search) {
    const struct inventory *inventory = search->inventory;
    bool add_next = (search->high - search->low) % 2 == 0 || search->low == 0;
    if (add_next && search->high < inventory->count) return inventory->lots[search->high++];
    struct lot removed = inventory->lots[--search->low];
    return (struct lot){-removed.weight, -removed.value};
}

/* True if no selection is worth over `enough`. A change that Dantzig's bound rules out for the
 * greedy selection is ruled out for all. */
static bool exhaust(struct search *search, int64_t effort) {
    const struct inventory *inventory = search->inventory;
    struct lot greedy = inventory->before[search->low], rate = inventory->lots[search->low];
    search->states[0] = greedy;
    while (search->count > 0 && search->high - search->low < inventory->count) {
        if (effort-- < 0 || budget_spend(search->budget, WORK_PER_STATE)) return false;
        struct lot change = widen(search);
        if (change.weight > search->capacity || !beats(search, lot_sum(greedy, change), rate))
            continue;
        effort -= search->count;
        if (!branch(search, change)) return false;
    }
    return true;
}

void inventory_search(struct budget *budget, const struct inventory *inventory, struct term *term,
                      int64_t enough, int64_t effort) {
    budget_mark mark = budget_take_mark(budget);
    struct search search = {budget,
                            inventory,
                            .capacity = term->capacity / inventory->unit,
                            .best = term->least,
                            .enough = enough,
                            .states = BUDGET_RAW(budget, struct lot, FIRST_STATES),
                            .spare = BUDGET_RAW(budget, struct lot, FIRST_STATES),
                            .count = 1,
                            .allocated = FIRST_STATES};
    search.low = search.high = greedy_count(inventory, search.capacity);
    if (search.states && search.spare && exhaust(&search, effort)) term->most = search.enough;
    term->least = search.best;
    budget_release(budget, mark);
}
