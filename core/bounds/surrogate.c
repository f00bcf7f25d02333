#include "bounds/surrogate.h"

#include <string.h>

bool surrogate_bound(struct run *run, struct knapsack_effort effort, int32_t *selection) {
    const struct problem *problem = run->problem;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   problem->copies};
    struct knapsack_answer answer;
    budget_mark mark = budget_take_mark(run->budget);
    bool answered = knapsack_solve(run->budget, &items, problem->total_capacity, effort, &answer);
    if (answered) {
        run_prove_at_most(run, MKP_SURROGATE, fine_of(answer.upper));
        run_prove_at_least(run, MKP_SURROGATE, fine_of(answer.value));
        memset(selection, 0, (size_t)problem->item_count * sizeof *selection);
        for (int32_t at = 0; at < answer.pick_count; at++)
            selection[answer.picks[at].item] = answer.picks[at].copies;
    }
    budget_release(run->budget, mark);
    return answered;
}
