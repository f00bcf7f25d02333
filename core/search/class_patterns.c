#include "search/class_patterns.h"

#include <string.h>

/* A path's loss is here the negative of its worth. This is the most for each weight that lets some
 * completion end within the gap. */
static int64_t *tabulate_limits(struct budget *budget, const struct enumeration *enumeration,
                                const struct path *steps, int64_t room) {
    const struct residual *residual = enumeration->residual;
    int64_t *limit = BUDGET_RAW(budget, int64_t, room + 1);
    if (budget_spend(budget, room * enumeration->item_rows)) return NULL;
    for (int64_t weight = room; weight >= 0; weight--) {
        int32_t group = residual_group_for(residual, weight);
        limit[weight] = enumeration->gap - enumeration->best_worth[group];
        if (weight < room) limit[weight] = max64(limit[weight], limit[weight + 1]);
        for (const struct path *step = steps; step < steps + enumeration->item_rows; step++)
            if (weight + step->weight <= room)
                limit[weight] = max64(limit[weight], limit[weight + step->weight] - step->loss);
    }
    return limit;
}

static void write_picks(const struct class_paths *paths, int32_t end, int32_t *copies,
                        struct enumeration *all) {
    for (int32_t at = end; at > 0; at = paths->at[at].before) copies[paths->at[at].step]++;
    for (int32_t row = 0; row < all->item_rows; row++) {
        if (copies[row] > 0) all->picks[all->pick_count++] = (struct pick){row, copies[row]};
        copies[row] = 0;
    }
}

/* Without `copies`, it only counts the patterns. */
static int64_t collect(const struct class_paths *paths, int32_t *copies, struct enumeration *all) {
    const struct residual *residual = all->residual;
    int64_t count = 0;
    for (int32_t end = 0; end < paths->count; end++)
        for (int32_t group = residual_group_for(residual, paths->at[end].weight);
             group < residual->group_count; group++) {
            int64_t loss = max64(0, all->best_worth[group] + paths->at[end].loss),
                    waste = residual->group_room[group] - paths->at[end].weight;
            if (loss > all->gap || waste > all->most_waste) continue;
            count++;
            if (!copies) continue;
            int32_t first = all->pick_count;
            write_picks(paths, end, copies, all);
            all->patterns[all->pattern_count++] = (struct pattern){
                loss, waste, all->item_rows + group, first, all->pick_count - first};
        }
    budget_spend(paths->budget, 5 * (int64_t)paths->count * residual->group_count + 100 * count);
    return count;
}

bool class_patterns_list(struct class_paths *paths, struct path *steps,
                         const struct enumeration *few, struct enumeration *all) {
    struct budget *budget = paths->budget;
    const struct residual *residual = few->residual;
    int64_t room = residual_largest_room(residual);
    for (int32_t row = 0; row < few->item_rows; row++) {
        steps[row].loss = -few->multiplier[row];
        steps[row].weight = residual->problem->weight[few->item_of[row]];
        steps[row].step = row;
        if ((wide)few->multiplier[row] * (room / steps[row].weight + 1) > INT64_MAX / 8)
            return false;
    }
    const int64_t *limit = tabulate_limits(budget, few, steps, room);
    for (int32_t row = 0; row < few->item_rows; row++)
        if (!limit || !class_paths_allow(paths, &steps[row], limit, room)) return false;

    *all = *few;
    int64_t count = collect(paths, NULL, all), picks = few->pick_count + count * few->item_rows;
    if (count > tuning.cover_patterns || (size_t)picks * 16 > budget_room(budget) / 2) return false;
    int32_t *copies = BUDGET_NEW(budget, int32_t, few->item_rows);
    all->patterns = BUDGET_RAW(budget, struct pattern, few->pattern_count + count);
    all->picks = BUDGET_RAW(budget, struct pick, picks);
    if (budget_stopped(budget)) return false;
    memcpy(all->patterns, few->patterns, (size_t)few->pattern_count * sizeof *all->patterns);
    memcpy(all->picks, few->picks, (size_t)few->pick_count * sizeof *all->picks);
    collect(paths, copies, all);
    return true;
}
