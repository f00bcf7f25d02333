/* A tournament tree over the knapsacks finds the first with enough room in logarithmic time. */
#include "packing/greedy.h"

struct tournament {
    int64_t *room; /* node 1 is the root; each holds the most room below it */
    int64_t leaves;
};

static int32_t first_fit(struct tournament tree, int64_t weight) {
    int64_t node = 1;
    while (node < tree.leaves) node = 2 * node + (tree.room[2 * node] < weight);
    return (int32_t)(node - tree.leaves);
}

static void set_room(struct tournament tree, int32_t knapsack, int64_t room) {
    for (int64_t node = tree.leaves + knapsack; node >= 1 && tree.room[node] != room; node /= 2) {
        tree.room[node] = room;
        room = max64(room, tree.room[node ^ 1]);
    }
}

void greedy_finish(struct run *run, struct residual *residual) {
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(run->budget);
    struct tournament tree = {.leaves = 1};
    while (tree.leaves < problem->knapsack_count) tree.leaves *= 2;
    tree.room = BUDGET_NEW(run->budget, int64_t, 2 * tree.leaves);
    for (int32_t knapsack = 0; tree.room && knapsack < problem->knapsack_count; knapsack++)
        set_room(tree, knapsack, residual->room[knapsack]);

    for (int32_t item = 0; tree.room && item < problem->item_count; item++) {
        int64_t weight = problem->weight[item];
        residual->most[item] = problem->copies[item] - residual->placed[item];
        while (residual->most[item] > 0 && weight <= tree.room[1]) {
            int32_t knapsack = first_fit(tree, weight), copies = residual->most[item];
            if (copies > 1) copies = (int32_t)min64(copies, residual->room[knapsack] / weight);
            residual_place(residual, item, copies, knapsack);
            set_room(tree, knapsack, residual->room[knapsack]);
        }
    }
    budget_release(run->budget, mark);
    if (residual->earned > run->lower_bound) run_offer_packing(run, residual->packing);
    budget_spend(run->budget, 10 * ((int64_t)problem->item_count + problem->knapsack_count));
}

void greedy_offer(struct run *run, const struct residual *residual) {
    budget_mark mark = budget_take_mark(run->budget);
    struct residual copy;
    if (residual_clone(run->budget, residual, &copy)) greedy_finish(run, &copy);
    budget_release(run->budget, mark);
}
