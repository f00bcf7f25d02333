/* Branches on the classes. A node takes some, refuses some, and is bounded with all others let in.
 */
#include "knapsack/constrained.h"

#include <string.h>

enum verdict { UNDECIDED, TAKEN, REFUSED };
enum { NO_CHOICE = -1 };

struct search {
    struct budget *budget;
    const struct constrained_question *question;
    struct knapsack_effort effort;
    int64_t deadline;
    enum verdict *verdicts;
    int64_t *worth;  /* of each class; scratch */
    int32_t *copies; /* of each candidate; scratch */
    struct knapsack_answer *best;
};

/* Counts the undecided classes among the picks, and names the one that is worth most. */
static int32_t count_undecided(const struct search *search, const struct knapsack_answer *answer,
                               int32_t *richest) {
    const struct constrained_question *question = search->question;
    int32_t count = 0;
    *richest = NO_CHOICE;
    memset(search->worth, 0, (size_t)question->class_count * sizeof *search->worth);
    for (int32_t at = 0; at < answer->pick_count; at++) {
        struct pick pick = answer->picks[at];
        int32_t class = question->class_of[pick.item];
        if (class < 0 || search->verdicts[class] == TAKEN) continue;
        count += search->worth[class] == 0;
        search->worth[class] += pick.copies * question->candidates.value[pick.item];
        if (*richest == NO_CHOICE || search->worth[class] > search->worth[*richest])
            *richest = class;
    }
    return count;
}

/* Returns the node's bound. `choice` is a class to branch on, if the bound's picks have too many.
 */
static int64_t relax(struct search *search, int32_t slots, int32_t *choice) {
    const struct constrained_question *question = search->question;
    struct candidates admitted = question->candidates;
    for (int32_t at = 0; at < admitted.count; at++) {
        int32_t class = question->class_of[at];
        enum verdict verdict = class < 0 ? TAKEN : search->verdicts[class];
        bool in = verdict == TAKEN || (verdict == UNDECIDED && slots > 0);
        search->copies[at] = in ? admitted.copies[at] : 0;
    }
    admitted.copies = search->copies;
    budget_mark mark = budget_take_mark(search->budget);
    struct knapsack_answer answer = {.upper = INT64_MAX}, *best = search->best;
    *choice = NO_CHOICE;
    if (!multidimensional_solve(search->budget, &admitted, search->effort, &answer)) {
        answer.upper = INT64_MAX;
    } else if (count_undecided(search, &answer, choice) <= slots) {
        *choice = NO_CHOICE;
        if (answer.value > best->value) {
            memcpy(best->picks, answer.picks, (size_t)answer.pick_count * sizeof *best->picks);
            best->pick_count = answer.pick_count;
            best->value = answer.value;
        }
    }
    budget_release(search->budget, mark);
    return answer.upper;
}

/* Returns a bound on the node. `refused` has room for the classes that it refuses. */
static int64_t explore(struct search *search, int32_t slots, int32_t *refused) {
    int64_t upper = 0, ceiling = INT64_MAX;
    int32_t count = 0;
    for (;;) {
        int32_t choice = NO_CHOICE;
        ceiling = min64(ceiling, relax(search, slots, &choice));
        bool weary = budget_stopped(search->budget) ||
                     (search->budget->work > search->deadline && search->best->value > 0);
        if (choice == NO_CHOICE || ceiling <= search->best->value || weary) break;
        search->verdicts[choice] = TAKEN;
        upper = max64(upper, min64(ceiling, explore(search, slots - 1, refused + count)));
        search->verdicts[refused[count++] = choice] = REFUSED;
    }
    while (count > 0) search->verdicts[refused[--count]] = UNDECIDED;
    return max64(upper, ceiling);
}

bool constrained_solve(struct budget *budget, const struct constrained_question *question,
                       struct knapsack_effort effort, struct knapsack_answer *answer) {
    const struct candidates *candidates = &question->candidates;
    if (question->slots >= question->class_count)
        return multidimensional_solve(budget, candidates, effort, answer);
    *answer = (struct knapsack_answer){.picks = BUDGET_RAW(budget, struct pick, candidates->count)};
    budget_mark mark = budget_take_mark(budget);
    int64_t work = effort.work_limit;
    struct search search = {
        .budget = budget,
        .question = question,
        .effort = effort,
        .deadline = work && work < INT64_MAX / 64 ? budget->work + 32 * work : INT64_MAX,
        .verdicts = BUDGET_NEW(budget, enum verdict, question->class_count),
        .worth = BUDGET_RAW(budget, int64_t, question->class_count),
        .copies = BUDGET_RAW(budget, int32_t, candidates->count),
        .best = answer};
    int32_t *refused = BUDGET_RAW(budget, int32_t, question->class_count);
    bool ready = answer->picks && search.verdicts && search.worth && search.copies && refused;
    if (ready) {
        int64_t upper = explore(&search, question->slots, refused);
        answer->upper = max64(upper, answer->value);
    }
    budget_release(budget, mark);
    return ready && answer->upper < INT64_MAX;
}
