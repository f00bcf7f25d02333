#include "api/puzzle.h"
#include "master/pair_table.h"

enum { ITEMS = 40 };

/* Of two different items; with `one`, it must be the later of them. */
static float best_pair(const struct priced_items *items, int64_t room, int32_t one) {
    float best = 0;
    for (int32_t later = one ? one : 1; later < (one ? one + 1 : items->count); later++)
        for (int32_t other = 0; other < later; other++)
            if (items->weight[later] + items->weight[other] <= room &&
                items->value[later] + items->value[other] > best)
                best = items->value[later] + items->value[other];
    return best;
}

static void a_lookup_fits_and_loses_at_most_a_bucket(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 60; round++) {
        int64_t weight[ITEMS], step = round % 3 ? INT64_C(1) << (round / 2 + 10) : 5;
        float value[ITEMS];
        for (int at = 0; at < ITEMS; at++) {
            weight[at] = (at ? weight[at - 1] : 1) + draw(&seed, 0, step);
            value[at] = (float)(10 * at) + (float)draw(&seed, 1, 30);
        }
        struct priced_items items = {ITEMS, weight, value};
        struct budget budget;
        struct pair_table table;
        int64_t largest = draw(&seed, 1, 3 * weight[ITEMS - 1]);
        budget_start(&budget, 1e9, SIZE_MAX / 2);
        assert_true(pair_table_build(&budget, &items, largest, &seed, &table));
        for (int lookup = 0; lookup < 200; lookup++) {
            int64_t room = draw(&seed, 0, largest), bucket = INT64_C(1) << table.shift;
            const struct pair *pair = pair_table_within(&table, room);
            assert_true(pair->value >= best_pair(&items, room - bucket, 0));
            assert_true(pair->weight <= room);
            assert_true(pair->value <= best_pair(&items, pair->weight, pair->one));
        }
        budget_release(&budget, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_lookup_fits_and_loses_at_most_a_bucket)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
