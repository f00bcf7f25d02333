#include "master/pair_table.h"

#include "support/random.h"

enum { WORK_PER_PAIR = 3, WORK_PER_BUCKET = 3 };

/* Returns how many. */
static int32_t add_pairs(const struct priced_items *items, int32_t one, int32_t end, int64_t room,
                         struct pair_table *table) {
    int32_t other = 0;
    for (; other < end && items->weight[one] + items->weight[other] <= room; other++) {
        struct pair pair = {items->weight[one] + items->weight[other],
                            items->value[one] + items->value[other], one};
        struct pair *best = &table->best[(pair.weight >> table->shift) + 1];
        if (pair.value > best->value) *best = pair;
    }
    return other;
}

bool pair_table_build(struct budget *budget, const struct priced_items *items, int64_t room,
                      uint64_t *random, struct pair_table *table) {
    int64_t all = (int64_t)items->count * items->count / 2 + 1;
    int64_t pairs = min64(all, (int64_t)tuning.pairs_per_item * items->count);
    room = min64(room, 2 * items->weight[items->count - 1]);
    for (table->shift = 0; room >> table->shift > min64(pairs, tuning.pair_buckets);)
        table->shift++;
    table->buckets = (int32_t)(room >> table->shift) + 2;
    if ((size_t)table->buckets * sizeof *table->best > budget_room(budget) / 4 ||
        !(table->best = BUDGET_NEW(budget, struct pair, table->buckets)))
        return false;
    for (int32_t one = 1; one < items->count && !budget_stopped(budget); one++)
        if (random_fraction(random) * (double)all < (double)pairs)
            budget_spend(budget, WORK_PER_PAIR * (int64_t)add_pairs(items, one, one, room, table));
    for (struct pair *pair = table->best + 1; pair < table->best + table->buckets; pair++)
        if (pair->value <= pair[-1].value) *pair = pair[-1];
    return !budget_spend(budget, WORK_PER_BUCKET * (int64_t)table->buckets);
}
