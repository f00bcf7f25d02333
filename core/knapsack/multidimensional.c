/* Resources that cannot run out are dropped, and if one is left, this is the plain knapsack.
 * Otherwise a depth-first search is bounded by Dantzig's bound on a surrogate resource: a blend of
 * the others, tuned for a low bound (Gavish and Pirkul). */
#include "knapsack/multidimensional.h"

#include "knapsack/knapsack.h"
#include "support/random.h"
#include "support/sort.h"

#include <math.h>
#include <string.h>

enum { SURROGATE_SHIFT = 22 };
#define LEAST_BLEND 1e-4

struct search {
    struct budget *budget;
    const struct candidates *all;
    int32_t count, width; /* candidates with copies, and resources that can run out */
    int32_t *binding;
    int64_t *factor; /* of each in the surrogate */
    double *load;    /* of each, by the picks of Dantzig's bound, as a share of its room */

    int64_t *size, capacity; /* in the surrogate */
    sort_slot *order;

    /* In that order: rows of the value, the size and the uses. The rooms are such a row too. */
    int64_t *rows, *rooms;
    int32_t *copies;
    struct pick *path;

    /* Candidates with equal uses are taken in their order. Each has the first and the next of its
     * kind, and the first has the one whose turn it is. */
    struct kin {
        int32_t first, next, turn;
    } * kin;
};

enum { VALUE, SIZE, USES };

static int64_t use_of(const struct candidates *all, int32_t candidate, int32_t resource) {
    return all->uses[(ptrdiff_t)candidate * all->resource_count + resource];
}

static void find_binding(struct search *search) {
    const struct candidates *all = search->all;
    for (int32_t resource = 0; resource < all->resource_count; resource++) {
        int64_t total = 0;
        for (int32_t at = 0; at < all->count; at++)
            total += all->copies[at] * use_of(all, at, resource);
        if (total > all->rooms[resource]) search->binding[search->width++] = resource;
    }
}

static bool solve_plain(const struct search *search, struct knapsack_effort effort,
                        struct knapsack_answer *answer) {
    const struct candidates *all = search->all;
    for (int32_t at = 0; at < all->count; at++) {
        int64_t weight = search->width ? use_of(all, at, search->binding[0]) : 0;
        search->size[at] = max64(weight, 1);
        search->copies[at] = weight > 0 ? all->copies[at] : 0;
        if (weight > 0 || all->copies[at] == 0) continue;
        answer->picks[answer->pick_count++] = (struct pick){at, all->copies[at]};
        answer->upper = answer->value += all->copies[at] * all->value[at];
    }
    if (search->width == 0) return true;
    struct knapsack_items items = {all->count, all->value, search->size, search->copies};
    struct knapsack_answer rest;
    if (!knapsack_solve(search->budget, &items, all->rooms[search->binding[0]], effort, &rest))
        return false;
    for (int32_t at = 0; at < rest.pick_count; at++)
        answer->picks[answer->pick_count++] = rest.picks[at];
    answer->value += rest.value;
    answer->upper += rest.upper;
    return true;
}

/* Each size is 1 too large, so that it is positive, and the capacity allows for that. */
static void blend_resources(struct search *search) {
    const struct candidates *all = search->all;
    double total = 0;
    for (int32_t at = 0; at < search->width; at++) total += all->blend[search->binding[at]];
    int64_t capacity = 0;
    for (int32_t at = 0; at < search->width; at++) {
        int32_t resource = search->binding[at];
        all->blend[resource] = fmax(all->blend[resource] / total, LEAST_BLEND);
        search->factor[at] = (int64_t)(all->blend[resource] * 0x1p62) / all->rooms[resource];
        capacity += search->factor[at] * all->rooms[resource];
    }
    search->capacity = capacity >> SURROGATE_SHIFT;
    search->count = 0;
    for (int32_t candidate = 0; candidate < all->count; candidate++) {
        if (all->copies[candidate] == 0) continue;
        int64_t size = 0;
        for (int32_t at = 0; at < search->width; at++)
            size += search->factor[at] * use_of(all, candidate, search->binding[at]);
        search->size[candidate] = (size >> SURROGATE_SHIFT) + 1;
        search->capacity += all->copies[candidate];
        search->order[search->count++] = (sort_slot)candidate;
    }
    sort_by_ratio(search->order, search->order + all->count, search->count, all->value,
                  search->size);
    budget_spend(search->budget, 200 + search->count * (25 + 2 * (int64_t)search->width));
}

static int64_t dantzig_bound(const struct search *search) {
    const struct candidates *all = search->all;
    int64_t bound = 0, room = search->capacity;
    memset(search->load, 0, (size_t)search->width * sizeof *search->load);
    for (int32_t rank = 0; rank < search->count && room > 0; rank++) {
        int32_t candidate = sort_entry(search->order[rank]);
        int64_t size = search->size[candidate];
        int64_t taken = (int64_t)((wide)size * all->copies[candidate] < room
                                      ? (wide)size * all->copies[candidate]
                                      : room);
        bound += (int64_t)((wide)all->value[candidate] * taken / size);
        room -= taken;
        for (int32_t at = 0; at < search->width; at++)
            search->load[at] += (double)taken / (double)size *
                                (double)use_of(all, candidate, search->binding[at]) /
                                (double)all->rooms[search->binding[at]];
    }
    return bound;
}

/* Moves the blend towards the resources that the bound overdraws, by ever smaller steps after one
 * that did harm. Returns the lowest bound met. */
static int64_t tune_blend(struct search *search) {
    double *blend = search->all->blend, step = tuning.blend_step,
           *kept = search->load + search->width, *slope = kept + search->width;
    int64_t lowest = INT64_MAX;
    for (int round = 0;; round++) {
        blend_resources(search);
        int64_t bound = dantzig_bound(search);
        bool better = bound < lowest;
        for (int32_t at = 0; better && at < search->width; at++) {
            kept[at] = blend[search->binding[at]];
            slope[at] = fmin(search->load[at] - 1, 1);
        }
        lowest = min64(lowest, bound);
        bool last = round == tuning.blend_rounds || search->count < tuning.blend_candidates * round;
        step *= better ? 1.5 : 0.25;
        for (int32_t at = 0; at < search->width; at++)
            blend[search->binding[at]] = kept[at] * (last ? 1 : exp(step * slope[at]));
        if (last && !better) blend_resources(search);
        if (last) return lowest;
    }
}

static int64_t *row_at(const struct search *search, int32_t rank) {
    return &search->rows[(ptrdiff_t)rank * (USES + search->width)];
}

static void lay_out(struct search *search) {
    const struct candidates *all = search->all;
    for (int32_t rank = 0; rank < search->count; rank++) {
        int32_t candidate = sort_entry(search->order[rank]);
        int64_t *row = row_at(search, rank);
        row[VALUE] = all->value[candidate];
        row[SIZE] = search->size[candidate];
        for (int32_t at = 0; at < search->width; at++)
            row[USES + at] = use_of(all, candidate, search->binding[at]);
        search->copies[rank] = all->copies[candidate];
    }
    search->rooms = row_at(search, search->count);
    search->rooms[VALUE] = 0; /* the picks' value, negated */
    search->rooms[SIZE] = search->capacity;
    for (int32_t at = 0; at < search->width; at++)
        search->rooms[USES + at] = all->rooms[search->binding[at]];
}

static bool find_kin(const struct search *search) {
    int32_t slots = 1;
    while (slots < 2 * search->count) slots *= 2;
    int32_t *later = BUDGET_NEW(search->budget, int32_t, slots); /* ranks, from 1 */
    for (int32_t rank = 0; later && rank < search->count; rank++) {
        const int64_t *uses = row_at(search, rank) + SIZE;
        int32_t *slot = &later[random_hash((uint64_t)*uses) & (uint64_t)(slots - 1)],
                last = *slot - 1;
        bool alike = last >= 0 && row_at(search, last)[SIZE] == *uses &&
                     memcmp(row_at(search, last) + SIZE, uses,
                            (size_t)(1 + search->width) * sizeof *uses) == 0;
        search->kin[rank] =
            (struct kin){alike ? search->kin[last].first : rank, search->count, rank};
        if (alike) search->kin[last].next = rank;
        *slot = rank + 1;
    }
    return later;
}

static inline int32_t *turn_of(const struct search *search, int32_t rank) {
    return &search->kin[search->kin[rank].first].turn;
}

static inline int64_t copies_that_fit(const struct search *search, int32_t rank) {
    const int64_t *row = row_at(search, rank);
    bool fits = true;
    for (int32_t at = USES; at < USES + search->width; at++) fits &= row[at] <= search->rooms[at];
    if (!fits) return 0;
    int64_t copies = search->copies[rank];
    for (int32_t at = USES; copies > 1 && at < USES + search->width; at++)
        if (row[at] * copies > search->rooms[at]) copies = search->rooms[at] / row[at];
    return copies;
}

static inline void take(const struct search *search, int32_t rank, int64_t copies) {
    const int64_t *row = row_at(search, rank);
    for (int32_t at = 0; at < USES + search->width; at++) search->rooms[at] -= copies * row[at];
}

/* The first rank from that one on that fits, if the picks can still reach the goal; else `count`.
 */
static int32_t next_promising(const struct search *search, int32_t from, int64_t goal,
                              int64_t *visits) {
    int64_t lacking = goal + search->rooms[VALUE], room = search->rooms[SIZE];
    int32_t first = search->count, rank = from;
    for (; rank < search->count; rank++) {
        const int64_t *row = row_at(search, rank);
        if ((wide)row[VALUE] * room < (wide)lacking * row[SIZE]) break;
        int64_t copies = copies_that_fit(search, rank);
        if (copies == 0 || *turn_of(search, rank) < from) continue;
        first = min32(first, rank);
        lacking -= copies * row[VALUE];
        room -= copies * row[SIZE];
        if (lacking <= 0 || room <= 0) {
            *visits += rank - from + 4;
            return first;
        }
    }
    *visits += rank - from + 4;
    return search->count;
}

static void keep_path(const struct search *search, int32_t depth, struct knapsack_answer *answer) {
    answer->value = -search->rooms[VALUE];
    answer->pick_count = depth;
    for (int32_t at = 0; at < depth; at++)
        answer->picks[at] = (struct pick){sort_entry(search->order[search->path[at].item]),
                                          search->path[at].copies};
}

/* Lowers the answer's upper bound if it runs to the end. */
static void branch_and_bound(const struct search *search, struct knapsack_effort effort,
                             struct knapsack_answer *answer) {
    int64_t slack = (int64_t)(effort.tolerance * (double)answer->upper / 4), spent = 0;
    for (int32_t depth = 0, from = 0;;) {
        int64_t visits = 0;
        int32_t rank = next_promising(search, from, answer->value + slack + 1, &visits);
        spent += visits *= 2 + search->width;
        bool weary = budget_spend(search->budget, visits) ||
                     (effort.work_limit && spent > effort.work_limit);
        if (rank < search->count) {
            search->path[depth++] = (struct pick){rank, (int32_t)copies_that_fit(search, rank)};
            take(search, rank, search->path[depth - 1].copies);
            if (search->path[depth - 1].copies == search->copies[rank])
                *turn_of(search, rank) = search->kin[rank].next;
            from = rank + 1;
            continue;
        }
        if (-search->rooms[VALUE] > answer->value) keep_path(search, depth, answer);
        if (depth == 0) answer->upper = min64(answer->upper, answer->value + slack);
        if (depth == 0 || weary || answer->value + slack >= answer->upper) return;
        struct pick *last = &search->path[depth - 1];
        take(search, last->item, -1);
        *turn_of(search, last->item) = last->item;
        from = last->item + 1;
        depth -= --last->copies == 0;
    }
}

static bool solve_blended(struct search *search, struct knapsack_effort effort,
                          struct knapsack_answer *answer) {
    struct budget *budget = search->budget;
    int64_t count = search->all->count;
    search->factor = BUDGET_RAW(budget, int64_t, search->width);
    search->load = BUDGET_RAW(budget, double, 3 * (int64_t)search->width);
    search->order = BUDGET_RAW(budget, sort_slot, 2 * count);
    search->rows = BUDGET_RAW(budget, int64_t, (count + 1) * (USES + search->width));
    search->path = BUDGET_RAW(budget, struct pick, count);
    search->kin = BUDGET_RAW(budget, struct kin, count);
    if (!search->kin || !search->factor || !search->load || !search->order || !search->rows ||
        !search->path)
        return false;
    answer->upper = tune_blend(search);
    lay_out(search);
    if (!find_kin(search)) return false;
    branch_and_bound(search, effort, answer);
    return true;
}

bool multidimensional_solve(struct budget *budget, const struct candidates *candidates,
                            struct knapsack_effort effort, struct knapsack_answer *answer) {
    *answer = (struct knapsack_answer){.picks = BUDGET_RAW(budget, struct pick, candidates->count)};
    budget_mark mark = budget_take_mark(budget);
    struct search search = {.budget = budget,
                            .all = candidates,
                            .binding = BUDGET_RAW(budget, int32_t, candidates->resource_count),
                            .size = BUDGET_RAW(budget, int64_t, candidates->count),
                            .copies = BUDGET_RAW(budget, int32_t, candidates->count)};
    bool solved = answer->picks && search.binding && search.size && search.copies;
    if (solved) {
        budget_spend(budget, 200 + 2 * (int64_t)candidates->count * candidates->resource_count);
        find_binding(&search);
        solved = search.width > 1 ? solve_blended(&search, effort, answer)
                                  : solve_plain(&search, effort, answer);
    }
    budget_release(budget, mark);
    return solved;
}
