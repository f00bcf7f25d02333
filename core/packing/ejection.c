#include "packing/ejection.h"

#include "support/random.h"

#include <math.h>

enum { NO_KNAPSACK = -1, URGENT_RIVALS = 3, WORK_PER_STEP = 200, WORK_PER_RIVAL = 25 };

/* The most urgent of a few pieces of the pool that fit, or NO_PIECE. */
static int32_t draw_urgent(struct ejection *search, int64_t room) {
    const struct board *board = &search->board;
    int32_t best = NO_PIECE;
    for (int32_t rival = 0; rival < min32(URGENT_RIVALS, board->pool_count); rival++) {
        int32_t piece = ejection_draw(search, 0);
        if (board->weight[piece] <= room &&
            (best == NO_PIECE || board_piece_urge(board, piece) > board_piece_urge(board, best)))
            best = piece;
    }
    return best;
}

static void watch_usual(struct ejection *search) {
    int32_t knapsack = random_below(&search->random, search->board.knapsack_count);
    if (search->board.knapsacks[knapsack].place == CLOSED)
        search->usual += fmax(-1, fmin(1, ejection_worth(search, knapsack) - search->usual)) / 8;
}

/* Opens the least worthy of a few knapsacks that are large enough for the piece, and returns it. */
static int32_t make_way(struct ejection *search, int32_t piece) {
    const struct board *board = &search->board;
    const struct residual *start = board->start;
    int32_t first = start->group_start[residual_group_for(start, board->weight[piece])];
    int32_t large = board->knapsack_count - first, worst = NO_KNAPSACK;
    int32_t rivals = min32(search->temper.rivals, (large + 1) / 2);
    double least = INFINITY;
    for (int32_t rival = 0; rival < rivals; rival++) {
        int32_t knapsack = first + random_below(&search->random, large);
        double worth = ejection_worth(search, knapsack);
        if (board->knapsacks[knapsack].place != CLOSED || worth >= least) continue;
        least = worth;
        worst = knapsack;
    }
    budget_spend(search->budget, WORK_PER_RIVAL * (int64_t)rivals);
    if (worst != NO_KNAPSACK) ejection_release(search, worst);
    return worst;
}

/* Ends the search, if the whole pool fits the knapsack and leaves little enough room. */
static bool take_pool(struct ejection *search, int32_t knapsack) {
    struct board *board = &search->board;
    if (board->pool_weight > board->knapsacks[knapsack].room ||
        board->waste + board->open_room - board->pool_weight > search->temper.most_waste)
        return false;
    while (board->pool_count > 0) board_move(board, board->pool[0], knapsack);
    return true;
}

/* When it is stuck, the search opens more knapsacks: by a raid, or to make way for a piece. */
static bool try_a_knapsack(struct ejection *search) {
    struct board *board = &search->board;
    bool stuck = search->stalls >= search->temper.patience * board->open_count;
    if (stuck &&
        (board->open_count == 0 || random_fraction(&search->random) >= search->temper.raids)) {
        int32_t anchor = draw_urgent(search, INT64_MAX), knapsack = make_way(search, anchor);
        search->stalls = 0;
        return knapsack != NO_KNAPSACK && ejection_fill(search, knapsack, anchor);
    }
    int32_t knapsack = board->open[random_below(&search->random, board->open_count)];
    if (take_pool(search, knapsack)) return true;
    if (stuck) return ejection_raid(search, knapsack);
    bool anchored = random_fraction(&search->random) < tuning.ejection_anchors;
    return ejection_fill(search, knapsack,
                         anchored ? draw_urgent(search, board->knapsacks[knapsack].room)
                                  : NO_PIECE);
}

bool ejection_step(struct ejection *search) {
    struct board *board = &search->board;
    COUNT(search->budget, local_search_moves, 1);
    watch_usual(search);
    board->rise += search->temper.rise / max32(1, board->open_count);
    board->fall += search->temper.fall / board->knapsack_count;
    search->stalls = try_a_knapsack(search) ? 0 : search->stalls + 1;
    return budget_spend(search->budget, WORK_PER_STEP);
}

bool ejection_open(struct budget *budget, const struct residual *start,
                   const struct selection *selection, const struct residual *partial,
                   struct temper temper, struct ejection *search) {
    *search = (struct ejection){.budget = budget,
                                .temper = temper,
                                .random = (uint64_t)budget->work << 20,
                                .usual = -3 * temper.piece_cost};
    struct board *board = &search->board;
    double odds = (double)residual_largest_room(start) / (1 + temper.grain);
    double longest =
        fmax(temper.longest, fmin(temper.longest_match, tuning.match_length * sqrt(odds)));
    if (!board_open(budget, start, selection, partial, board) ||
        !matcher_open(budget, (int32_t)longest, &search->matcher))
        return false;
    for (int32_t at = 0; at < board->knapsack_count; at++) {
        int64_t room = board->knapsacks[at].room;
        if ((double)room <= tuning.ejection_window * temper.grain &&
            room <= temper.most_waste - board->waste)
            board_set_open(board, at, false);
        else
            ejection_release(search, at);
    }
    return true;
}
