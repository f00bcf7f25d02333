/* Decides the lots in order of weight, keeping a list of undominated selections.
 *
 * A list that grows too long is made optimistic: neighbours become one state, as light as the
 * lightest and worth as much as the best. So its last state still bounds the optimum. Sweeps run
 * from each end in turn, and drop a state when nothing in the last sweep's list of the other lots,
 * or not even a fractional choice of them, would take it past `enough`.
 */
#include "check/sweep.h"

#include <stdlib.h>
#include <string.h>

enum { SWEEPS = 4, NARROWEST = 64, WORK_PER_STATE = 16 };

/* States rise in both weight and value. */
struct list {
    struct lot *states;
    int64_t count;
};

struct sweep {
    const struct inventory *inventory;
    int64_t capacity, enough, width;
    const struct lot **by_weight;
    bool *decided;       /* for each of the inventory's lots */
    struct lot *storage; /* `width` states for each list */
    struct list *lists;  /* lists[k] is of the k lightest lots, or of the others */
    struct list merged;
};

static int by_rising_weight(const void *left, const void *right) {
    const struct lot *first = *(const struct lot **)left, *second = *(const struct lot **)right;
    if (first->weight != second->weight) return first->weight < second->weight ? -1 : 1;
    return (first > second) - (first < second);
}

/* The states with and without the lot, as far as they fit. */
static void merge(struct sweep *sweep, struct list from, struct lot lot) {
    struct lot *to = sweep->merged.states;
    int64_t count = 0;
    for (int64_t without = 0, with = 0; with < from.count;) {
        struct lot state = lot_sum(from.states[with], lot);
        if (without < from.count && from.states[without].weight <= state.weight)
            state = from.states[without++];
        else
            with++;
        if (state.weight > sweep->capacity) break;
        if (count > 0 && state.value <= to[count - 1].value) continue;
        if (count > 0 && state.weight == to[count - 1].weight) count--;
        to[count++] = state;
    }
    sweep->merged.count = count;
}

/* Goes from the heaviest state down, so that the room only grows. */
static void prune(struct sweep *sweep, struct list others) {
    const struct lot *lots = sweep->inventory->lots;
    struct lot *states = sweep->merged.states, greedy = {0};
    int64_t next = 0, fitting = 0, first_kept = sweep->merged.count;
    for (int64_t i = sweep->merged.count - 1; i >= 0; i--) {
        int64_t room = sweep->capacity - states[i].weight, needed = sweep->enough - states[i].value;
        while (fitting < others.count && others.states[fitting].weight <= room) fitting++;
        if (fitting == 0 || others.states[fitting - 1].value <= needed) continue;
        for (; next < sweep->inventory->count; next++) {
            if (sweep->decided[next]) continue;
            if (greedy.weight + lots[next].weight > room) break;
            greedy = lot_sum(greedy, lots[next]);
        }
        if ((wide)(room - greedy.weight) * lots[next].value >=
            (wide)(needed + 1 - greedy.value) * lots[next].weight)
            states[--first_kept] = states[i];
    }
    sweep->merged.count -= first_kept;
    memmove(states, states + first_kept, (size_t)sweep->merged.count * sizeof *states);
}

/* Joins the states whose values differ only in their last bits. */
static void join(struct list *list, int bits) {
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++)
        if (count > 0 && list->states[count - 1].value >> bits == list->states[i].value >> bits)
            list->states[count - 1].value = list->states[i].value;
        else
            list->states[count++] = list->states[i];
    list->count = count;
}

static void sweep_once(struct budget *budget, struct sweep *sweep, bool lightest_first,
                       struct term *term) {
    int64_t count = sweep->inventory->count, cut = lightest_first ? 0 : count;
    struct list list = {sweep->lists[cut].states, 1};
    list.states[0] = (struct lot){0};
    sweep->lists[cut] = list;
    memset(sweep->decided, false, (size_t)count);
    bool exact = true;
    for (int64_t done = 0; done < count && list.count > 0; done++) {
        if (budget_spend(budget, WORK_PER_STATE * list.count + count)) return;
        const struct lot *lot = sweep->by_weight[lightest_first ? cut++ : --cut];
        sweep->decided[lot - sweep->inventory->lots] = true;
        merge(sweep, list, *lot);
        if (exact)
            term->least = max64(term->least, sweep->merged.states[sweep->merged.count - 1].value);
        prune(sweep, sweep->lists[cut]);
        for (int bits = 1; sweep->merged.count > sweep->width; bits++, exact = false)
            join(&sweep->merged, bits);
        list = sweep->lists[cut] = (struct list){sweep->lists[cut].states, sweep->merged.count};
        memcpy(list.states, sweep->merged.states, (size_t)list.count * sizeof *list.states);
    }
    term->most =
        min64(term->most, list.count > 0 ? list.states[list.count - 1].value : sweep->enough);
}

void sweep_search(struct budget *budget, const struct inventory *inventory, struct term *term,
                  int64_t enough, int64_t effort) {
    int64_t count = inventory->count,
            room = (int64_t)(budget_room(budget) / 2 / sizeof(struct lot));
    int64_t width = min64(effort / SWEEPS, room) / (count + 3);
    if (width < max64(NARROWEST, count / WORK_PER_STATE)) return;
    budget_mark mark = budget_take_mark(budget);
    struct sweep sweep = {inventory,
                          term->capacity / inventory->unit,
                          enough,
                          width,
                          .by_weight = BUDGET_RAW(budget, const struct lot *, count),
                          .decided = BUDGET_RAW(budget, bool, count),
                          .storage = BUDGET_RAW(budget, struct lot, (count + 1) * width),
                          .lists = BUDGET_RAW(budget, struct list, count + 1),
                          .merged.states = BUDGET_RAW(budget, struct lot, 2 * width)};
    if (sweep.by_weight && sweep.decided && sweep.storage && sweep.lists && sweep.merged.states) {
        for (int64_t i = 0; i < count; i++) sweep.by_weight[i] = &inventory->lots[i];
        qsort(sweep.by_weight, (size_t)count, sizeof *sweep.by_weight, by_rising_weight);
        for (int64_t cut = 0; cut <= count;
             cut++) { /* at first, the others may be worth anything */
            sweep.lists[cut] = (struct list){sweep.storage + cut * width, 1};
            sweep.lists[cut].states[0] = (struct lot){.value = INT64_MAX};
        }
        for (int done = 0; done < SWEEPS && term->most > max64(enough, term->least); done++)
            sweep_once(budget, &sweep, done % 2 == 0, term);
    }
    budget_release(budget, mark);
}
