/* The answers' picks share one block, which lies below all scratch memory in the budget's stack. */
#include "knapsack/answers.h"

#include <string.h>

enum { USUAL_PICKS = 8 };

bool answers_open(struct answer_list *list, struct budget *budget, int32_t item_count,
                  struct knapsack_answer *answers, int32_t answer_count) {
    *list = (struct answer_list){.budget = budget, .answers = answers, .item_count = item_count};
    list->pick_room = (int64_t)USUAL_PICKS * answer_count;
    list->picks = BUDGET_RAW(budget, struct pick, list->pick_room);
    list->scratch = budget_take_mark(budget);
    list->place = BUDGET_NEW(budget, int32_t, item_count);
    return list->picks && list->place;
}

/* Where the next answer's picks go; NULL when out of memory. */
static struct pick *make_room(struct answer_list *list, int64_t count) {
    if (list->pick_count + count > list->pick_room) {
        int64_t room = list->pick_count + list->pick_count / 2 + count;
        struct pick *picks = budget_resize(list->budget, list->picks, room, sizeof *picks);
        if (!picks) return NULL;
        list->picks = picks;
        list->pick_room = room;
    }
    return list->picks + list->pick_count;
}

static void append(struct answer_list *list, const struct knapsack_answer *answer, int32_t count) {
    list->answers[list->answer_count++] =
        (struct knapsack_answer){answer->value, answer->upper, count, NULL};
    list->pick_count += count;
    budget_spend(list->budget, 25 + 6 * (int64_t)count);
}

static inline int32_t add(int32_t *place, struct pick *picks, int32_t count, struct pick pick) {
    int32_t known = place[pick.item];
    if (known < count && picks[known].item == pick.item) {
        picks[known].copies += pick.copies;
        return count;
    }
    place[pick.item] = count;
    picks[count] = pick;
    return count + 1;
}

bool answers_write(struct answer_list *list, struct bundles base,
                   const struct knapsack_answer *draft) {
    struct pick *picks = make_room(list, min64(base.count + draft->pick_count, list->item_count));
    if (!picks) return false;
    int32_t count = 0, kept = 0;
    for (int64_t i = 0; i < base.count; i++)
        count = add(list->place, picks, count, (struct pick){base.at[i].item, base.at[i].copies});
    for (int32_t i = 0; i < draft->pick_count; i++)
        count = add(list->place, picks, count, draft->picks[i]);
    for (int32_t i = 0; i < count; i++) {
        picks[kept] = picks[i];
        kept += picks[i].copies > 0;
    }
    append(list, draft, kept);
    return true;
}

bool answers_repeat(struct answer_list *list) {
    const struct knapsack_answer *last = &list->answers[list->answer_count - 1];
    struct pick *picks = make_room(list, last->pick_count);
    if (!picks) return false;
    memcpy(picks, picks - last->pick_count, (size_t)last->pick_count * sizeof *picks);
    append(list, last, last->pick_count);
    return true;
}

void answers_close(struct answer_list *list) {
    budget_release(list->budget, list->scratch);
    struct pick *picks = list->picks;
    for (int32_t i = 0; i < list->answer_count; i++) {
        list->answers[i].picks = picks;
        picks += list->answers[i].pick_count;
    }
}
