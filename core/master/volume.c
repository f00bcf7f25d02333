/* Warms the master up by Barahona and Anbil's volume algorithm: subgradient steps along a running
 * average. A step costs one call of the pricing, a small fraction of an LP, and the patterns met
 * near the end are close to all that the LP needs. */
#include "master/volume.h"

#include <math.h>

struct volume {
    struct master *master;
    double *direction, *excess, *trial;
    double stride; /* the share of the distance to the target that a step aims to cover */
    int64_t steps, failures;
    bool brief;
};

/* How far the pricing's patterns overuse each item: its multiplier should fall by that. */
static void measure_excess(struct volume *volume) {
    const struct pricing *pricing = &volume->master->pricing;
    const struct residual *residual = pricing->residual;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        volume->excess[item] = 0;
        volume->excess[residual_leader(residual, item)] -= pricing->selection[item];
    }
    for (int32_t group = 0; group < residual->group_count; group++) {
        const struct knapsack_answer *pattern = &pricing->patterns[group];
        double knapsacks = residual_group_size(residual, group);
        for (int32_t at = 0; at < pattern->pick_count; at++)
            volume->excess[pattern->picks[at].item] += knapsacks * pattern->picks[at].copies;
    }
}

static bool is_blocked(const struct master *master, int32_t item, double direction) {
    return direction < 0 ? master->center[item] >= (double)master->pricing.ceiling[item]
                         : master->center[item] <= 0;
}

static bool choose_trial(struct volume *volume, fine target) {
    const struct master *master = volume->master;
    int32_t items = master->residual->problem->item_count;
    double norm = 0;
    for (int32_t item = 0; item < items; item++)
        if (!is_blocked(master, item, volume->direction[item]))
            norm += volume->direction[item] * volume->direction[item];
    if (norm < 1e-12) return false;
    double step = volume->stride * (double)(master->bound - target) / FINE_UNIT / norm;
    for (int32_t item = 0; item < items; item++)
        volume->trial[item] = master->center[item] - step * volume->direction[item];
    volume->trial[items] = master->center[items];
    return true;
}

static void blend_shares(const struct master *master, double share) {
    const struct residual *residual = master->residual;
    for (int32_t group = 0; master->shares && group < residual->group_count; group++) {
        const struct knapsack_answer *pattern = &master->pricing.patterns[group];
        double *shares = master_shares(master, group);
        for (int32_t item = 0; item <= residual->problem->item_count; item++)
            shares[item] *= 1 - share;
        if (pattern->pick_count > 0)
            shares[residual->problem->item_count] += share * residual_group_size(residual, group);
        for (const struct pick *at = pattern->picks; at < pattern->picks + pattern->pick_count;
             at++)
            shares[at->item] += share * at->copies * residual_group_size(residual, group);
    }
}

/* Blends in the excess by the share that shortens the direction most, within limits. */
static void steer(struct volume *volume, bool improved) {
    const struct master *master = volume->master;
    int32_t items = master->residual->problem->item_count;
    double dd = 0, de = 0, ee = 0;
    for (int32_t item = 0; item < items; item++) {
        double direction = volume->direction[item], excess = volume->excess[item];
        if (is_blocked(master, item, direction)) continue;
        dd += direction * direction;
        de += direction * excess;
        ee += excess * excess;
    }
    double share = fmin(fmax((dd - de) / (dd - 2 * de + ee + 1e-12), tuning.volume_least_share),
                        tuning.volume_most_share);
    if (volume->brief)
        share = fmax(share, fmax(tuning.brief_volume_share, 1 / (double)volume->steps));
    blend_shares(master, share);
    for (int32_t item = 0; item < items; item++)
        volume->direction[item] += share * (volume->excess[item] - volume->direction[item]);
    volume->failures = improved ? 0 : volume->failures + 1;
    if (improved && de >= 0) volume->stride = fmin(2, volume->stride * 1.1);
    if (volume->failures > 0 && volume->failures % tuning.volume_failures == 0)
        volume->stride *= 0.66;
}

/* False if there is no way to go on. */
static bool take_step(struct volume *volume, fine target) {
    struct master *master = volume->master;
    bool first = volume->steps++ == 0;
    COUNT(master->budget, volume_steps, 1);
    fine before = master->bound;
    if ((double)(before - target) <= master->tolerance * (double)before ||
        (!first && !choose_trial(volume, target)) ||
        !master_try(master, first ? master->center : volume->trial) ||
        master->bound == INFEASIBLE_BOUND)
        return false;
    measure_excess(volume);
    for (int32_t item = 0; first && item < master->residual->problem->item_count; item++)
        volume->direction[item] = volume->excess[item];
    steer(volume, master->bound < before);
    return true;
}

static void keep_patterns(struct master *master) {
    for (int32_t group = 0; group < master->residual->group_count; group++) {
        const struct knapsack_answer *pattern = &master->pricing.patterns[group];
        master_add_pattern(master, pattern->picks, pattern->pick_count, group);
    }
}

/* An LP costs about the square of its rows, so the larger it is, the less progress pays for another
 * window of steps. */
static bool worth_more_steps(const struct master *master, fine before, fine target) {
    double items = master->residual->problem->item_count;
    return (double)(before - master->bound) * items * items >
           tuning.volume_pairs_per_window * (double)(master->bound - target);
}

bool master_warm_up(struct master *master, fine target, struct master_goal goal) {
    if (!tuning.use_volume) return true;
    struct budget *budget = master->budget;
    int32_t items = master->residual->problem->item_count;
    int64_t deadline = goal.work_limit ? budget->work + goal.work_limit : INT64_MAX;
    enum technique outer = budget_enter(budget, TECHNIQUE_MASTER);
    budget_mark mark = budget_take_mark(budget);
    struct volume volume = {.master = master,
                            .direction = BUDGET_NEW(budget, double, items),
                            .excess = BUDGET_RAW(budget, double, items),
                            .trial = BUDGET_RAW(budget, double, items + 1),
                            .stride = goal.volume_steps ? tuning.brief_volume_stride
                                                        : tuning.volume_stride,
                            .brief = goal.volume_steps > 0};
    budget_mark step_mark = budget_take_mark(budget);
    int32_t steps = min32(tuning.volume_steps, tuning.volume_base_steps + items), kept = steps / 6,
            window = steps / 3;
    if (volume.brief) {
        steps = goal.volume_steps;
        kept = window = 0;
    }
    fine reviewed = 0;
    for (int32_t left = steps; left > 0 && !budget_stopped(budget) && budget->work <= deadline;
         left--) {
        if (master->bound < goal.cutoff || (goal.done && *goal.done) || !take_step(&volume, target))
            break;
        if (left == kept && worth_more_steps(master, reviewed, target)) left += window;
        if (left == kept + window) reviewed = master->bound;
        if (left <= kept) keep_patterns(master);
        budget_release(budget, step_mark);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return budget->work <= deadline;
}

bool volume_suits(const struct residual *residual) {
    for (int32_t group = 0; group < residual->group_count; group++)
        if (residual_group_size(residual, group) > tuning.volume_largest_group) return false;
    return tuning.use_volume;
}
