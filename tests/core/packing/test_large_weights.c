/* With large weights, fills are searched for. Every search keeps its books and its work limit. */
#include "api/puzzle.h"
#include "packing/ejection.h"
#include "packing/large_split.h"
#include "packing/pack_selection.h"

enum { MOST = 600 };

#define MILLION INT64_C(1000000)

struct shape {
    int items, knapsacks;
    int64_t heaviest;
    int percent_packed; /* of the items, in the packing that fills every knapsack exactly */
    bool subset_sum;
    int64_t spoiled; /* the most taken off a capacity after that */
};

struct trial {
    struct budget budget;
    struct problem problem;
    struct run run;
    struct residual start;
    struct selection selection;
};

static void open_trial(struct trial *trial, uint64_t *seed, struct shape shape) {
    int64_t profit[MOST], weight[MOST], capacity[MOST] = {0};
    for (int item = 0; item < shape.items; item++) {
        weight[item] =
            draw(seed, shape.heaviest / 50, draw(seed, shape.heaviest / 10, shape.heaviest));
        profit[item] =
            shape.subset_sum ? weight[item] : weight[item] / 100 * draw(seed, 80, 120) + 1;
        if (100 * item < shape.percent_packed * shape.items)
            capacity[item < shape.knapsacks ? item : draw(seed, 0, shape.knapsacks - 1)] +=
                weight[item];
    }
    for (int knapsack = 0; knapsack < shape.knapsacks; knapsack++)
        capacity[knapsack] -= draw(seed, 0, shape.spoiled);
    struct problem_source source = {shape.items,     profit,   weight, NULL,
                                    shape.knapsacks, capacity, NULL};
    struct budget *budget = &trial->budget;
    budget_start(budget, 1e9, SIZE_MAX / 2);
    assert_true(problem_build(budget, &source, &trial->problem, NULL));
    assert_true(run_start(&trial->run, budget, &trial->problem, (struct settings){0}));
    assert_true(residual_open(budget, &trial->problem, &trial->start));
    assert_true(
        (shape.subset_sum && selection_with_fillers(budget, &trial->start, trial->start.total_room,
                                                    &trial->selection)) ||
        selection_with_margin(budget, &trial->start, 0, &trial->selection));
    assert_true(large_split_suits(budget, &trial->start, &trial->selection));
}

static void close_trial(struct trial *trial) {
    assert_false(budget_stopped(&trial->budget));
    budget_release(&trial->budget, 0);
}

static void a_list_holds_each_subset_that_fits_the_smallest_first(void **state) {
    (void)state;
    enum { MEMBERS = 10, ALL = 1 << MEMBERS };
    uint64_t seed = 1, masks[ALL];
    int64_t sums[ALL];
    for (int round = 0; round < 50; round++) {
        struct subsets subsets = {.sum = sums, .mask = masks};
        for (int member = 0; member < MEMBERS; member++)
            subsets_add_member(&subsets, member, draw(&seed, 1, MILLION * MILLION));
        int64_t room = draw(&seed, 0, 6 * MILLION * MILLION), sum_of[ALL] = {0};
        int32_t length = round % 2 ? ALL : (int32_t)draw(&seed, 1, ALL), fitting = 1;
        for (unsigned mask = 1; mask < ALL; mask++) {
            sum_of[mask] = sum_of[mask & (mask - 1)] + subsets.weight[__builtin_ctz(mask)];
            fitting += sum_of[mask] <= room;
        }
        subsets_list(&subsets, room, length);
        assert_in_range(subsets.count, fitting < length / 2 ? fitting : 1, min32(length, fitting));
        for (int32_t at = 0; at < subsets.count; at++) {
            assert_true(sums[at] == sum_of[masks[at]] && sums[at] <= room);
            assert_true(at == 0 ||
                        __builtin_popcountll(masks[at - 1]) <= __builtin_popcountll(masks[at]));
            sum_of[masks[at]] = -1;
        }
    }
}

/* Of at most CATALOGUE_FILL_SIZE pieces. */
static int32_t count_fills(const struct board *board, int32_t piece, int64_t rest, int32_t taken) {
    if (rest <= 0 || piece == NO_PIECE || taken == CATALOGUE_FILL_SIZE) return rest == 0;
    return count_fills(board, piece - 1, rest, taken) +
           count_fills(board, piece - 1, rest - board->weight[piece], taken + 1);
}

static void expect_page(const struct board *board, const struct catalogue_page *page) {
    assert_int_equal(page->count, min32(tuning.catalogue_fills,
                                        count_fills(board, board->piece_count, page->room, 0)));
    for (int32_t at = 0; at < page->count; at++) {
        int64_t sum = 0;
        uint64_t set = 0;
        for (listed_fill fill = page->fills[at]; fill; fill >>= 8) {
            assert_false(set >> (uint8_t)fill & 1);
            set |= UINT64_C(1) << (uint8_t)fill;
            sum += board->weight[(uint8_t)fill];
        }
        assert_int_equal(sum, page->room);
        for (int32_t other = 0; other < at; other++)
            assert_true(page->fills[other] != page->fills[at]);
    }
}

static void a_catalogue_has_the_fills_of_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 5;
    int32_t fills = 0;
    for (int round = 0; round < 12; round++) {
        struct trial trial;
        struct board board;
        int64_t heaviest = round % 3 ? 20000 : MILLION * MILLION * 1000;
        open_trial(&trial, &seed,
                   (struct shape){22, (int)draw(&seed, 3, 6), heaviest, 100, true, 0});
        assert_true(
            board_open(&trial.budget, &trial.start, &trial.selection, &trial.start, &board));
        const struct catalogue_page *pages = catalogue_build(&trial.budget, &board, 1000 * MILLION);
        assert_non_null(pages);
        for (int32_t at = 0; at < board.knapsack_count; at++) {
            expect_page(&board, &pages[at]);
            fills += pages[at].count;
        }
        close_trial(&trial);
    }
    assert_true(fills > 100);
}

static void steps_keep_the_books(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 24; round++) {
        struct trial trial;
        int64_t heaviest = round % 3 ? MILLION : MILLION * MILLION * 1000;
        open_trial(&trial, &seed,
                   (struct shape){80, (int)draw(&seed, 1, 30), heaviest, 80, round % 2, 1000});
        struct temper temper = {.grain = (double)heaviest / 5000,
                                .piece_cost = 1,
                                .closing_gain = 5,
                                .rise = 0.1,
                                .fall = 0.1,
                                .most_waste = heaviest / 200,
                                .longest = 256,
                                .rivals = 3,
                                .raids = 0.5,
                                .patience = 2,
                                .longest_match = 4096};
        struct ejection search;
        assert_true(ejection_open(&trial.budget, &trial.start, &trial.selection, &trial.start,
                                  temper, &search));
        int32_t fewest_open = search.board.open_count;
        for (int step = 0; step < 500; step++) {
            assert_false(ejection_step(&search));
            assert_true(board_consistent(&search.board));
            assert_true(search.board.waste <= temper.most_waste);
            fewest_open = min32(fewest_open, search.board.open_count);
        }
        assert_true(fewest_open < search.board.knapsack_count);
        close_trial(&trial);
    }
}

static void exact_fills_are_found(void **state) {
    (void)state;
    const struct shape shapes[] = {
        {200, 5, 1000 * MILLION, 90, true, MILLION}, /* files on discs */
        {400, 20, 100 * MILLION, 100, true, 0},
        {400, 30, MILLION, 70, false, 1000},
        {600, 150, MILLION / 4, 70, true, 0}, /* invoices */
        {40, 9, MILLION / 4, 80, true, 0},
        {60, 10, MILLION / 4, 98, true, 0}, /* these need a catalogue */
        {100, 35, MILLION / 4, 98, true, 0},
    };
    uint64_t seed = 3;
    for (int round = 0; round < 2 * COUNT_OF(shapes); round++) {
        struct trial trial;
        open_trial(&trial, &seed, shapes[round / 2]);
        assert_true(
            pack_selection(&trial.run, &trial.start, &trial.selection, 0, 2000 * MILLION, NULL));
        close_trial(&trial);
    }
}

static void a_search_that_fails_keeps_to_its_work(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < 4; round++) {
        struct trial trial;
        open_trial(&trial, &seed, (struct shape){300, 80, 1000 * MILLION, 80, true, 10 * MILLION});
        int64_t work = 20 * MILLION, before = trial.budget.work;
        assert_false(pack_selection(&trial.run, &trial.start, &trial.selection, 0, work, NULL));
        assert_in_range(trial.budget.work - before, 1, work + work / 2);
        close_trial(&trial);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_holds_each_subset_that_fits_the_smallest_first),
        cmocka_unit_test(a_catalogue_has_the_fills_of_exhaustive_search),
        cmocka_unit_test(steps_keep_the_books), cmocka_unit_test(exact_fills_are_found),
        cmocka_unit_test(a_search_that_fails_keeps_to_its_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
