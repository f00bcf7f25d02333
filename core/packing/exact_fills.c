#include "packing/exact_fills.h"

#include "packing/ejection.h"
#include "support/random.h"

#include <math.h>

static bool goes_on(const struct ejection *search, int64_t deadline) {
    const struct board *board = &search->board;
    bool packed =
        board->obliged_count == 0 && board->waste + board->open_room <= search->temper.most_waste;
    return !packed && search->budget->work < deadline && !budget_stopped(search->budget);
}

/* A selection that can be packed soon has few open knapsacks, or at least ever fewer. So the search
 * looks at their number at doubling intervals. */
static void search_while_hopeful(struct ejection *search, int64_t deadline) {
    const struct board *board = &search->board;
    int32_t open = board->open_count;
    int32_t few = tuning.few_open + board->knapsack_count / tuning.knapsacks_per_open;
    int64_t next_review = tuning.steps_per_open * (int64_t)(open + 1);
    for (int64_t steps = 1; goes_on(search, deadline); steps++) {
        ejection_step(search);
        if (steps < next_review) continue;
        if (board->open_count > few && board->open_count > 0.8 * open) return;
        open = board->open_count;
        next_review *= 2;
    }
}

/* Weighs each state by how many packings are likely to extend it. A waiting piece may go to any of
 * the open knapsacks, and the odds against filling one of those are about its room. So closing a
 * knapsack gains the logarithm of its room, and each piece that it takes costs the logarithm of
 * the number of open ones. Fills that chance explains then come and go, and the others stay. */
static void search_by_likelihood(struct ejection *search, int64_t deadline) {
    const struct board *board = &search->board;
    double odds = (double)board->start->total_room / board->knapsack_count;
    double gain = tuning.likelihood_power * (log(odds) + tuning.likelihood_gain);
    while (goes_on(search, deadline)) {
        search->temper.piece_cost =
            tuning.likelihood_power * log(board->open_count + tuning.likelihood_knapsacks);
        search->temper.closing_gain = search->usual + gain;
        int32_t knapsack = random_below(&search->random, board->knapsack_count);
        if (random_fraction(&search->random) < tuning.likelihood_openings &&
            board->knapsacks[knapsack].place == CLOSED &&
            ejection_worth(search, knapsack) + gain < random_gumbel(&search->random))
            ejection_release(search, knapsack);
        ejection_step(search);
    }
}

static bool informative(const struct catalogue_page *pages, int32_t count) {
    int32_t blank = 0;
    for (int32_t at = 0; at < count; at++) blank += pages[at].count == 0;
    return blank <= count / 4;
}

static void search_catalogue(struct ejection *search, int64_t work_limit) {
    struct budget *budget = search->budget;
    struct temper temper = search->temper;
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    int64_t listing = tuning.catalogue_work * (int64_t)search->board.start->group_count;
    search->catalogue = catalogue_build(budget, &search->board, min64(listing, work_limit / 3));
    if (search->catalogue && informative(search->catalogue, search->board.knapsack_count)) {
        board_clear_urges(&search->board);
        search->temper.rise = search->temper.fall = tuning.likelihood_rise;
        search->temper.rivals = tuning.likelihood_rivals;
        search->temper.patience = tuning.likelihood_patience;
        search->temper.raids = 0;
        search_by_likelihood(search, deadline);
    }
    search->catalogue = NULL;
    search->temper = temper;
    budget_release(budget, mark);
}

void exact_fills_search(struct budget *budget, const struct residual *start,
                        const struct selection *selection, struct residual *residual,
                        int64_t work_limit) {
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    double waste_each = (double)selection->most_waste / residual_open_knapsacks(start);
    struct temper temper = {.grain = (waste_each + 0.9) / tuning.ejection_window,
                            .piece_cost = tuning.ejection_piece_cost,
                            .closing_gain = tuning.ejection_closing_gain,
                            .rise = tuning.ejection_rise,
                            .fall = tuning.ejection_rise,
                            .most_waste = selection->most_waste,
                            .longest = tuning.ejection_list,
                            .longest_match =
                                matcher_affordable(work_limit / 16, start->problem->copy_count),
                            .patience = tuning.ejection_patience,
                            .rivals = tuning.ejection_rivals,
                            .raids = tuning.raids};
    struct ejection search;
    if (ejection_open(budget, start, selection, residual, temper, &search)) {
        if (tuning.use_catalogue && waste_each < 1 &&
            search.board.piece_count <= CATALOGUE_PIECES) {
            search_while_hopeful(&search, min64(deadline, budget->work + tuning.catalogue_delay));
            if (goes_on(&search, deadline))
                search_catalogue(&search, (deadline - budget->work) / 8 * 7);
        }
        search_while_hopeful(&search, deadline);
        if (search.board.earned > residual->earned) board_write(&search.board, residual);
    }
    budget_release(budget, mark);
}
