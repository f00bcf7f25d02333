/* Branches on the classes. A node takes some, refuses some, and is bounded with all others let in,
 * or by the classes taken plus the best few of the others, each on its own. */
#include "knapsack/constrained.h"

#include <stdlib.h>
#include <string.h>

enum verdict { UNDECIDED, TAKEN, REFUSED };
enum { NO_CHOICE = -1 };

struct search {
    struct budget *budget;
    const struct constrained_question *question;
    struct knapsack_effort effort;
    int64_t deadline;
    enum verdict *verdicts;
    int64_t *worth;                /* of each class; 0 between uses */
    int64_t *most;                 /* that each class can add */
    int32_t *ranked, ranked_count; /* the classes that have candidates, by that */
    int32_t *copies;               /* of each candidate; scratch */
    struct knapsack_answer *best;
};

/* Counts the undecided classes among the picks, and names the one that is worth most. */
static int32_t count_undecided(const struct search *search, const struct knapsack_answer *answer,
                               int32_t *richest) {
    const struct constrained_question *question = search->question;
    int32_t count = 0;
    *richest = NO_CHOICE;
    for (int32_t at = 0; at < answer->pick_count; at++) {
        struct pick pick = answer->picks[at];
        int32_t class = question->class_of[pick.item];
        if (class < 0 || search->verdicts[class] == TAKEN) continue;
        count += search->worth[class] == 0;
        search->worth[class] += pick.copies * question->candidates.value[pick.item];
        if (*richest == NO_CHOICE || search->worth[class] > search->worth[*richest])
            *richest = class;
    }
    for (int32_t at = 0; at < answer->pick_count; at++)
        if (question->class_of[answer->picks[at].item] >= 0)
            search->worth[question->class_of[answer->picks[at].item]] = 0;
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

static int by_most(const void *first, const void *second, void *context) {
    int32_t left = *(const int32_t *)first, right = *(const int32_t *)second;
    const int64_t *most = context;
    return most[left] != most[right] ? (most[left] < most[right] ? 1 : -1) : left - right;
}

/* A class adds no more than its value, nor than the room at its best value for weight. */
static void rank_classes(struct search *search) {
    const struct candidates *all = &search->question->candidates;
    int64_t *filled = search->worth;
    for (int32_t at = 0; at < all->count; at++) {
        int32_t class = search->question->class_of[at];
        int64_t weight = all->uses[(ptrdiff_t)at * all->resource_count];
        if (class < 0) continue;
        if (search->most[class] == 0) search->ranked[search->ranked_count++] = class;
        search->most[class] += all->copies[at] * all->value[at];
        wide full = weight > 0 ? (wide)all->value[at] * all->rooms[0] / weight : INT64_MAX;
        filled[class] = max64(filled[class], full < INT64_MAX ? (int64_t)full : INT64_MAX);
    }
    for (const int32_t *class = search->ranked; class < search->ranked + search->ranked_count;
         class ++) {
        search->most[*class] = min64(search->most[*class], filled[*class]);
        filled[*class] = 0;
    }
    qsort_r(search->ranked, (size_t)search->ranked_count, sizeof *search->ranked, by_most,
            search->most);
    budget_spend(search->budget, 20 * (int64_t)all->count + search->question->class_count);
}

/* The most that so many undecided classes add; `choice` is the first. */
static int64_t best_few(const struct search *search, int32_t slots, int32_t *choice) {
    int64_t sum = 0;
    *choice = NO_CHOICE;
    for (int32_t at = 0; at < search->ranked_count && slots > 0; at++) {
        int32_t class = search->ranked[at];
        if (search->verdicts[class] != UNDECIDED) continue;
        if (*choice == NO_CHOICE) *choice = class;
        sum += search->most[class];
        slots--;
    }
    return sum;
}

/* Returns a bound on the node. `refused` has room for the classes that it refuses. */
static int64_t explore(struct search *search, int32_t slots, int32_t *refused) {
    int32_t count = 0, choice = NO_CHOICE;
    int64_t upper = 0, taken = relax(search, 0, &choice), together = INT64_MAX, ceiling = taken;
    while (slots > 0 && taken < INT64_MAX) {
        int32_t richest = NO_CHOICE;
        int64_t apart = taken + best_few(search, slots, &choice);
        bool relaxed = apart > search->best->value && (count == 0 || apart >= together);
        if (relaxed) together = min64(together, relax(search, slots, &richest));
        if (relaxed && (together < apart || richest == NO_CHOICE)) choice = richest;
        ceiling = min64(apart, together);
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
    struct search search = {.budget = budget,
                            .question = question,
                            .effort = effort,
                            .deadline = work && work < INT64_MAX / 2 / tuning.class_work_share
                                            ? budget->work + tuning.class_work_share * work
                                            : INT64_MAX,
                            .verdicts = BUDGET_NEW(budget, enum verdict, question->class_count),
                            .worth = BUDGET_NEW(budget, int64_t, question->class_count),
                            .most = BUDGET_NEW(budget, int64_t, question->class_count),
                            .ranked = BUDGET_RAW(budget, int32_t, question->class_count),
                            .copies = BUDGET_RAW(budget, int32_t, candidates->count),
                            .best = answer};
    int32_t *refused = BUDGET_RAW(budget, int32_t, question->class_count);
    bool ready = answer->picks && search.verdicts && search.worth && search.most && search.ranked &&
                 search.copies && refused;
    if (ready) {
        rank_classes(&search);
        int64_t upper = explore(&search, question->slots, refused);
        answer->upper = max64(upper, answer->value);
    }
    budget_release(budget, mark);
    return ready && answer->upper < INT64_MAX;
}
