/* A depth-first search that a table keeps out of most dead ends: for each candidate and room, the
 * most that it and the later ones can add. The room is of one surrogate resource, blended as the
 * pricing last did, and rounded down into the table's cells. */
#include "knapsack/filling_list.h"

#include <math.h>
#include <string.h>

enum { MOST_TABLE = 1 << 22, MOST_DEPTH = 2000, CELL_BITS = 20, FACTOR_BITS = 44 };

struct lister {
    const struct filler *filler; /* its scratch holds the candidates */
    struct listing listing;
    int32_t count, resources, slots;
    int64_t cost, cells;
    int64_t *rooms, *size, *most;
    int32_t *class_copies;
    struct pick *path;
};

static const int64_t *uses_of(const struct lister *lister, int32_t candidate) {
    return &lister->filler->uses[(ptrdiff_t)candidate * lister->resources];
}

static bool binds(const struct lister *lister, int32_t resource) {
    int64_t total = 0;
    for (int32_t at = 0; at < lister->count; at++)
        total += lister->filler->copies[at] * uses_of(lister, at)[resource];
    return total > lister->rooms[resource];
}

/* Sets the sizes, in fractions of a cell, and returns the room. */
static int64_t blend_sizes(const struct lister *lister, const double *blend, wide *factor) {
    double total = 0, cells = tuning.enumeration_cells;
    int32_t binding = 0, last = 0;
    for (int32_t resource = 0; resource < lister->resources; resource++) {
        if (!(factor[resource] = binds(lister, resource))) continue;
        total += blend[last = resource];
        binding++;
    }
    if (binding == 1) cells = fmin(cells, (double)lister->rooms[last]);
    wide room = 0;
    for (int32_t resource = 0; resource < lister->resources; resource++) {
        if (!factor[resource]) continue;
        double cell = blend[resource] / total * cells / (double)lister->rooms[resource];
        factor[resource] = (wide)ldexp(cell, CELL_BITS + FACTOR_BITS);
        room += factor[resource] * lister->rooms[resource];
    }
    for (int32_t at = 0; at < lister->count; at++) {
        wide size = 0;
        for (int32_t resource = 0; resource < lister->resources; resource++)
            size += factor[resource] * uses_of(lister, at)[resource];
        lister->size[at] = (int64_t)(size >> FACTOR_BITS);
    }
    return (int64_t)(room >> FACTOR_BITS);
}

static void fill_table(const struct lister *lister) {
    int64_t cells = lister->cells, *line = &lister->most[lister->count * cells];
    memset(line, 0, (size_t)cells * sizeof *line);
    for (int32_t at = lister->count - 1; at >= 0; at--) {
        line = memcpy(line - cells, line, (size_t)cells * sizeof *line);
        int64_t left = lister->filler->value[at] > 0 ? lister->filler->copies[at] : 0;
        for (int64_t batch = 1; left > 0; left -= batch, batch *= 2) {
            batch = min64(batch, left);
            int64_t shift = batch * lister->size[at] >> CELL_BITS;
            int64_t value = batch * lister->filler->value[at];
            for (int64_t cell = cells - 1; cell >= shift; cell--)
                line[cell] = max64(line[cell], line[cell - shift] + value);
        }
    }
}

static inline bool may_reach(const struct lister *lister, int32_t from, int64_t room,
                             int64_t worth) {
    return worth + lister->most[from * lister->cells + (room >> CELL_BITS)] >=
           lister->listing.least_worth;
}

static inline bool fits(const struct lister *lister, int32_t candidate) {
    const int64_t *uses = uses_of(lister, candidate);
    for (int32_t resource = 0; resource < lister->resources; resource++)
        if (uses[resource] > lister->rooms[resource]) return false;
    int32_t class = lister->filler->class_of[candidate];
    return class == NO_CLASS || lister->slots > 0 || lister->class_copies[class] > 0;
}

static inline void take(struct lister *lister, int32_t candidate, int32_t copies) {
    const int64_t *uses = uses_of(lister, candidate);
    for (int32_t resource = 0; resource < lister->resources; resource++)
        lister->rooms[resource] -= copies * uses[resource];
    int32_t class = lister->filler->class_of[candidate];
    if (class == NO_CLASS) return;
    lister->slots -= lister->class_copies[class] == 0;
    lister->class_copies[class] += copies;
    lister->slots += lister->class_copies[class] == 0;
}

static bool extend(struct lister *lister, int32_t from, int32_t depth, int64_t room,
                   int64_t worth) {
    const struct filler *filler = lister->filler;
    const struct listing *listing = &lister->listing;
    if (depth > MOST_DEPTH) return false;
    if (depth > 0 && worth >= listing->least_worth &&
        !listing->found(listing->context, lister->path, depth, worth))
        return false;
    int32_t at = from;
    for (; at < lister->count && may_reach(lister, at, room, worth); at++) {
        int32_t copies = 0;
        while (copies < filler->copies[at] && fits(lister, at)) {
            take(lister, at, 1);
            lister->path[depth] = (struct pick){filler->item[at], ++copies};
            int64_t left = room - copies * lister->size[at],
                    dearer = worth + copies * filler->value[at];
            if (may_reach(lister, at + 1, left, dearer) &&
                !extend(lister, at + 1, depth + 1, left, dearer))
                return false;
        }
        if (copies > 0) take(lister, at, -copies);
        filler->budget->work += 4 + 8 * (int64_t)copies;
    }
    return !budget_spend(filler->budget, 20) && filler->budget->work <= listing->deadline;
}

static bool search(struct lister *lister, const double *blend) {
    struct budget *budget = lister->filler->budget;
    wide *factor = BUDGET_RAW(budget, wide, lister->resources);
    if (!factor) return false;
    int64_t room = blend_sizes(lister, blend, factor);
    lister->cells = (room >> CELL_BITS) + 1;
    int64_t table = (lister->count + 1) * lister->cells;
    if (table > MOST_TABLE || (size_t)(8 * table) > budget_room(budget) / 2) return false;
    lister->most = BUDGET_RAW(budget, int64_t, table);
    if (budget_spend(budget, table)) return false;
    fill_table(lister);
    return extend(lister, 0, 0, room, -lister->cost);
}

bool filling_list(const struct filler *filler, const struct filling *filling, int32_t knapsack,
                  const struct wares *wares, struct listing listing) {
    const struct rules *rules = filling->problem->rules;
    struct budget *budget = filler->budget;
    if (listing.least_worth <= 0 && !listing.found(listing.context, NULL, 0, 0)) return false;
    budget_mark mark = budget_take_mark(budget);
    struct lister lister = {.filler = filler,
                            .listing = listing,
                            .count = filler_candidates(filler, filling, knapsack, wares, INT64_MIN),
                            .resources = rules->resource_count,
                            .slots = filling_free_slots(filling, knapsack),
                            .cost = filling_entry_cost(filling, knapsack) * wares->scale,
                            .rooms = BUDGET_RAW(budget, int64_t, rules->resource_count),
                            .size = BUDGET_RAW(budget, int64_t, wares->count),
                            .class_copies = BUDGET_NEW(budget, int32_t, rules->class_count),
                            .path = BUDGET_RAW(budget, struct pick, wares->count)};
    bool complete = lister.rooms && lister.size && lister.class_copies && lister.path;
    if (complete) {
        memcpy(lister.rooms, filling_rooms(filling, knapsack),
               (size_t)lister.resources * sizeof *lister.rooms);
        complete = search(&lister, filler_blend(filler, filling, knapsack));
    }
    budget_release(budget, mark);
    return complete;
}
