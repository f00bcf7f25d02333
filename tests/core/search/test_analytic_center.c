/* A cover is planted among random patterns, and its losses add up to the whole gap. So it survives
 * only if no step errs by as much as a unit. */
#include "api/puzzle.h"
#include "search/analytic_center.h"

enum { ITEMS = 24, GROUPS = 6, ROWS = ITEMS + GROUPS, PLANTED = 12, PATTERNS = 60, PICKS = 3 };

struct sample {
    struct enumeration list;
    struct pattern patterns[PATTERNS];
    struct pick picks[PATTERNS * PICKS];
    int32_t supply[ROWS], planted[PATTERNS];
    int64_t skip[ITEMS];
    struct budget budget;
    struct partial_cover cover;
    struct analytic_center center;
};

static void draw_pattern(uint64_t *seed, struct sample *sample, int32_t number, int64_t loss) {
    struct pattern *pattern = &sample->patterns[number];
    *pattern = (struct pattern){.loss = draw(seed, 0, loss),
                                .group_row = ITEMS + number % GROUPS,
                                .first_pick = number * PICKS};
    for (int64_t row = draw(seed, 0, ITEMS / 2); row < ITEMS && pattern->pick_count < PICKS;
         row += draw(seed, 1, ITEMS / 2))
        sample->picks[pattern->first_pick + pattern->pick_count++] =
            (struct pick){(int32_t)row, draw(seed, 0, 5) ? 1 : 2};
}

static void plant(uint64_t *seed, struct sample *sample) {
    int64_t most_loss = draw(seed, 0, 3) ? INT64_C(1) << draw(seed, 0, 54) : 0;
    *sample = (struct sample){.list = {.item_rows = ITEMS,
                                       .row_count = ROWS,
                                       .supply = sample->supply,
                                       .skip = sample->skip,
                                       .patterns = sample->patterns,
                                       .picks = sample->picks,
                                       .pattern_count = PATTERNS}};
    for (int32_t number = 0; number < PATTERNS; number++) {
        draw_pattern(seed, sample, number, most_loss);
        int32_t times = sample->planted[number] = number >= PLANTED ? 0 : draw(seed, 0, 5) ? 1 : 3;
        sample->list.gap += times * sample->patterns[number].loss;
        for (int32_t at = 0; at < enumeration_entries(&sample->list, number); at++) {
            struct pick entry = enumeration_entry(&sample->list, number, at);
            sample->supply[entry.item] += times * entry.copies;
        }
    }
    for (int32_t row = 0; row < ITEMS; row++)
        sample->skip[row] = draw(seed, 0, 5) ? UNSKIPPABLE : draw(seed, 0, most_loss);
}

static void open_cover(struct sample *sample) {
    assert_true(tuning_load(NULL));
    budget_start(&sample->budget, 1e9, SIZE_MAX / 2);
    assert_true(partial_cover_open(&sample->budget, &sample->list, 0, &sample->cover));
    assert_true(analytic_center_open(&sample->cover, &sample->center));
}

static void expect_planted_cover(const struct sample *sample) {
    const struct partial_cover *cover = &sample->cover;
    int32_t missing[PATTERNS];
    wide loss = 0;
    for (int32_t number = 0; number < PATTERNS; number++) missing[number] = sample->planted[number];
    for (int32_t at = 0; at < cover->taken_count; at++)
        missing[cover->taken[at].item] -= cover->taken[at].copies;
    for (int32_t at = 0; at < cover->candidate_count; at++) {
        int32_t number = cover->candidates[at].pattern;
        if (number == NO_PATTERN || missing[number] < 0) continue;
        loss += (wide)missing[number] * cover->candidates[at].loss;
        missing[number] = 0;
    }
    for (int32_t number = 0; number < PATTERNS; number++) assert_int_equal(missing[number], 0);
    assert_true(loss <= cover->gap);
}

static void any_prices_keep_a_cover(void **state) {
    (void)state;
    uint64_t seed = 1;
    struct sample sample;
    for (int round = 0; round < 500; round++) {
        plant(&seed, &sample);
        open_cover(&sample);
        for (int turn = 0; turn < 4; turn++) {
            int64_t prices[ROWS], size = INT64_C(1) << draw(&seed, 0, 56);
            for (int32_t row = 0; row < ROWS; row++) prices[row] = draw(&seed, -size / 2, size);
            assert_true(partial_cover_propagate(&sample.cover));
            partial_cover_reprice(&sample.cover, prices);
            expect_planted_cover(&sample);
        }
        budget_release(&sample.budget, 0);
    }
}

static void the_center_keeps_a_cover_and_rules_out_much_else(void **state) {
    (void)state;
    uint64_t seed = 2;
    int64_t before = 0, after = 0;
    struct sample sample;
    for (int round = 0; round < 500; round++) {
        plant(&seed, &sample);
        open_cover(&sample);
        assert_true(partial_cover_propagate(&sample.cover));
        before += sample.cover.candidate_count;
        for (int turn = 0; turn < 3; turn++)
            assert_true(analytic_center_approach(&sample.center, &sample.cover));
        after += sample.cover.candidate_count;
        expect_planted_cover(&sample);
        budget_release(&sample.budget, 0);
    }
    assert_true(after < before / 2);
}

/* Every pattern has one copy, and there is one more copy than there are knapsacks. */
static void a_cover_that_fails_by_counting_is_refuted(void **state) {
    (void)state;
    uint64_t seed = 3;
    struct sample sample;
    plant(&seed, &sample);
    for (int32_t number = 0; number < PATTERNS; number++) {
        sample.patterns[number].pick_count = 1;
        sample.picks[sample.patterns[number].first_pick] = (struct pick){number % ITEMS, 1};
    }
    for (int32_t row = 0; row < ROWS; row++) sample.supply[row] = row < ITEMS ? 1 : ITEMS / GROUPS;
    for (int32_t row = 0; row < ITEMS; row++) sample.skip[row] = UNSKIPPABLE;
    sample.supply[0]++;
    sample.list.gap = INT64_MAX / 4;
    open_cover(&sample);
    assert_true(partial_cover_propagate(&sample.cover));
    assert_false(analytic_center_approach(&sample.center, &sample.cover));
    budget_release(&sample.budget, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_prices_keep_a_cover),
        cmocka_unit_test(the_center_keeps_a_cover_and_rules_out_much_else),
        cmocka_unit_test(a_cover_that_fails_by_counting_is_refuted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
