#include "bounds/surrogate.h"

#include <string.h>

void surrogate_solve(struct run *run, const int32_t *copies, struct knapsack_effort effort,
                     struct bracket *bracket, int32_t *selection) {
    const struct problem *problem = run->problem;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight, copies};
    struct knapsack_answer answer;
    budget_mark mark = budget_take_mark(run->budget);
    if (knapsack_solve(run->budget, &items, problem->total_capacity, effort, &answer)) {
        if (fine_of(answer.upper) < bracket->value) bracket->value = fine_of(answer.upper);
        if (fine_of(answer.value) < bracket->at_least)
            selection = NULL;
        else
            bracket->at_least = fine_of(answer.value);
        if (selection) memset(selection, 0, (size_t)problem->item_count * sizeof *selection);
        for (int32_t at = 0; selection && at < answer.pick_count; at++)
            selection[answer.picks[at].item] = answer.picks[at].copies;
    }
    budget_release(run->budget, mark);
}
