#include "search/class_paths.h"

#include "support/random.h"

#include <string.h>

enum { WORK_PER_PLACE = 25 };

/* The slot of the path with that weight and class, or the empty one for it. */
static int32_t *slot_of(const struct class_paths *paths, const struct path *like) {
    size_t bytes = (size_t)paths->lattice->size * sizeof *like->class;
    uint64_t slot = random_hash((uint64_t)like->weight);
    for (int32_t at = 0; at < paths->lattice->size; at++)
        slot = random_hash(slot + (uint64_t)like->class[at]);
    for (;; slot++) {
        int32_t *found = &paths->slots[slot & (2 * (uint64_t)paths->most - 1)];
        if (*found == NO_PATH || (paths->at[*found].weight == like->weight &&
                                  !memcmp(paths->at[*found].class, like->class, bytes)))
            return found;
    }
}

bool class_paths_open(struct budget *budget, struct lattice *lattice, int32_t most,
                      struct class_paths *paths) {
    INVARIANT(lattice->size <= MOST_PLACES);
    *paths = (struct class_paths){.budget = budget, .lattice = lattice, .most = 1};
    while (paths->most < most) paths->most *= 2;
    size_t slot_bytes = 2 * (size_t)paths->most * sizeof *paths->slots;
    if ((size_t)paths->most * sizeof *paths->at + slot_bytes > budget_room(budget) / 2)
        return false;
    paths->at = BUDGET_RAW(budget, struct path, paths->most);
    paths->slots = BUDGET_RAW(budget, int32_t, 2 * (int64_t)paths->most);
    if (budget_spend(budget, paths->most)) return false;
    memset(paths->slots, NO_PATH, slot_bytes);
    paths->at[paths->count++] = (struct path){0};
    *slot_of(paths, paths->at) = 0;
    return true;
}

int32_t class_paths_find(const struct class_paths *paths, const struct path *like) {
    return *slot_of(paths, like);
}

/* Takes the step again and again, while that is the shortest way yet. */
static bool walk(struct class_paths *paths, int32_t from, const struct path *step,
                 const int64_t *most_loss, int64_t most_weight) {
    for (;;) {
        int64_t loss = paths->at[from].loss + step->loss,
                weight = paths->at[from].weight + step->weight;
        if (weight > most_weight || loss > most_loss[weight]) return true;
        struct path next = {loss, weight, {0}, from, step->step};
        for (int32_t at = 0; at < paths->lattice->size; at++)
            next.class[at] = paths->at[from].class[at] + step->class[at];
        lattice_reduce(paths->lattice, next.class);
        int32_t *slot = slot_of(paths, &next);
        if (budget_spend(paths->budget, WORK_PER_PLACE * (int64_t)(paths->lattice->size + 1)))
            return false;
        if (*slot != NO_PATH && paths->at[*slot].loss <= loss) return true;
        if (*slot == NO_PATH && paths->count == paths->most) return false;
        if (*slot == NO_PATH) *slot = paths->count++;
        paths->at[from = *slot] = next;
    }
}

bool class_paths_allow(struct class_paths *paths, const struct path *step, const int64_t *most_loss,
                       int64_t most_weight) {
    for (int32_t from = 0, end = paths->count; from < end; from++)
        if (!walk(paths, from, step, most_loss, most_weight)) return false;
    return !budget_spend(paths->budget, paths->count);
}
