/* The answers' picks share one block, which lies below all scratch memory in the budget's stack. */
#include "knapsack/ledger.h"

#include <string.h>

enum { USUAL_PICKS = 8 };

bool ledger_open(struct ledger *ledger, struct budget *budget, int32_t item_count,
                 struct knapsack_answer *answers, int32_t answer_count) {
    *ledger = (struct ledger){.budget = budget, .answers = answers, .item_count = item_count};
    ledger->pick_room = (int64_t)USUAL_PICKS * answer_count;
    ledger->picks = BUDGET_RAW(budget, struct pick, ledger->pick_room);
    ledger->scratch = budget_take_mark(budget);
    ledger->place = BUDGET_NEW(budget, int32_t, item_count);
    return ledger->picks && ledger->place;
}

/* Where the next answer's picks go; NULL when out of memory. */
static struct pick *make_room(struct ledger *ledger, int64_t count) {
    if (ledger->pick_count + count > ledger->pick_room) {
        int64_t room = ledger->pick_count + ledger->pick_count / 2 + count;
        struct pick *picks = budget_resize(ledger->budget, ledger->picks, room, sizeof *picks);
        if (!picks) return NULL;
        ledger->picks = picks;
        ledger->pick_room = room;
    }
    return ledger->picks + ledger->pick_count;
}

static void append(struct ledger *ledger, const struct knapsack_answer *answer, int32_t count) {
    ledger->answers[ledger->answer_count++] =
        (struct knapsack_answer){answer->value, answer->upper, count, NULL};
    ledger->pick_count += count;
    budget_spend(ledger->budget, 25 + 6 * (int64_t)count);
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

bool ledger_write(struct ledger *ledger, struct pieces base, const struct knapsack_answer *draft) {
    struct pick *picks =
        make_room(ledger, min64(base.count + draft->pick_count, ledger->item_count));
    if (!picks) return false;
    int32_t count = 0, kept = 0;
    for (int64_t i = 0; i < base.count; i++)
        count = add(ledger->place, picks, count, (struct pick){base.at[i].item, base.at[i].copies});
    for (int32_t i = 0; i < draft->pick_count; i++)
        count = add(ledger->place, picks, count, draft->picks[i]);
    for (int32_t i = 0; i < count; i++) {
        picks[kept] = picks[i];
        kept += picks[i].copies > 0;
    }
    append(ledger, draft, kept);
    return true;
}

bool ledger_repeat(struct ledger *ledger) {
    const struct knapsack_answer *last = &ledger->answers[ledger->answer_count - 1];
    struct pick *picks = make_room(ledger, last->pick_count);
    if (!picks) return false;
    memcpy(picks, picks - last->pick_count, (size_t)last->pick_count * sizeof *picks);
    append(ledger, last, last->pick_count);
    return true;
}

void ledger_close(struct ledger *ledger) {
    budget_release(ledger->budget, ledger->scratch);
    struct pick *picks = ledger->picks;
    for (int32_t i = 0; i < ledger->answer_count; i++) {
        ledger->answers[i].picks = picks;
        picks += ledger->answers[i].pick_count;
    }
}
