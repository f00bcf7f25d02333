#include "packing/board.h"

enum { BUCKETS_PER_PIECE = 16, MOST_BUCKETS = 1 << 18, WORK_PER_PIECE = 100 };

static void leave_home(struct board *board, int32_t number) {
    struct piece *piece = &board->pieces[number];
    int64_t weight = board->weight[number];
    if (piece->home == IN_POOL) {
        int32_t last = board->pool[piece->link] = board->pool[--board->pool_count];
        board->pieces[last].link = piece->link;
        board->pool_weight -= weight;
        board->obliged_count -= !piece->filler;
    } else if (piece->home != ASIDE) {
        struct board_knapsack *knapsack = &board->knapsacks[piece->home];
        INVARIANT(knapsack->place != CLOSED);
        int32_t *link = &knapsack->first;
        while (*link != number) link = &board->pieces[*link].link;
        *link = piece->link;
        knapsack->room += weight;
        board->open_room += weight;
        board->earned -= board->start->problem->profit[piece->item];
    }
}

void board_move(struct board *board, int32_t number, int32_t home) {
    struct piece *piece = &board->pieces[number];
    int64_t weight = board->weight[number];
    piece->urge = piece->home == ASIDE ? 0 : board_piece_urge(board, number);
    leave_home(board, number);
    piece->home = home;
    if (home == IN_POOL) {
        board->pool[piece->link = board->pool_count++] = number;
        board->pool_weight += weight;
        board->obliged_count += !piece->filler;
        piece->urge += board->fall;
        piece->since = board->rise;
    } else if (home != ASIDE) {
        struct board_knapsack *knapsack = &board->knapsacks[home];
        INVARIANT(knapsack->place != CLOSED && weight <= knapsack->room);
        piece->link = knapsack->first;
        knapsack->first = number;
        knapsack->room -= weight;
        board->open_room -= weight;
        board->earned += board->start->problem->profit[piece->item];
        piece->urge += board->fall;
    }
}

void board_set_open(struct board *board, int32_t number, bool open) {
    struct board_knapsack *knapsack = &board->knapsacks[number];
    if (open == (knapsack->place != CLOSED)) return;
    board->open_room += open ? knapsack->room : -knapsack->room;
    board->waste -= open ? knapsack->room : -knapsack->room;
    knapsack->urge -= open ? board->rise : -board->rise;
    if (open) {
        board->open[knapsack->place = board->open_count++] = number;
    } else {
        int32_t last = board->open[knapsack->place] = board->open[--board->open_count];
        board->knapsacks[last].place = knapsack->place;
        knapsack->place = CLOSED;
    }
}

void board_clear_urges(struct board *board) {
    for (int32_t number = 1; number <= board->piece_count; number++)
        board->pieces[number].urge = board->pieces[number].since = 0;
    for (int32_t knapsack = 0; knapsack < board->knapsack_count; knapsack++)
        board->knapsacks[knapsack].urge = 0;
    board->rise = board->fall = 0;
}

int32_t board_heaviest(const struct board *board, int64_t weight) {
    int32_t high = board_ceiling(board, weight), low = high;
    for (int32_t step = 1; board->weight[low] > weight; step *= 2) {
        high = low - 1;
        low = max32(NO_PIECE, low - step);
    }
    while (low < high) {
        int32_t middle = high - (high - low) / 2;
        if (board->weight[middle] <= weight)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static bool index_weights(struct budget *budget, struct board *board) {
    int64_t lightest = board->weight[1], heaviest = board->weight[board->piece_count];
    int64_t most = min64(BUCKETS_PER_PIECE * (int64_t)board->piece_count, MOST_BUCKETS);
    while (board_bucket(board, heaviest) - board_bucket(board, lightest) > most)
        board->bucket_shift++;
    board->first_bucket = board_bucket(board, lightest) - 1;
    int64_t buckets = board_bucket(board, heaviest) + 1;
    board->ceiling = BUDGET_NEW(budget, int32_t, buckets);
    if (!board->ceiling) return false;
    for (int32_t piece = 1; piece <= board->piece_count; piece++)
        board->ceiling[board_bucket(board, board->weight[piece])] = piece;
    for (int64_t bucket = 1; bucket < buckets; bucket++)
        board->ceiling[bucket] = max32(board->ceiling[bucket], board->ceiling[bucket - 1]);
    return true;
}

/* `number` gives each of the problem's knapsacks its number on the board. */
static void add_pieces(struct board *board, int32_t item, const struct selection *selection,
                       const struct residual *partial, const int32_t *number) {
    const struct residual *start = board->start;
    const int32_t *homes =
        &partial->packing[start->problem->first_copy[item] + start->placed[item]];
    for (int32_t nth = 0; nth < start->most[item]; nth++) {
        int32_t piece = ++board->piece_count;
        board->weight[piece] = start->problem->weight[item];
        board->pieces[piece] = (struct piece){
            .item = item, .home = ASIDE, .filler = selection_is_filler(selection, item)};
        if (homes[nth] != UNPACKED)
            board_move(board, piece, number[homes[nth]]);
        else if (nth < selection->copies[item])
            board_move(board, piece, IN_POOL);
    }
}

bool board_open(struct budget *budget, const struct residual *start,
                const struct selection *selection, const struct residual *partial,
                struct board *board) {
    const struct problem *problem = start->problem;
    int32_t knapsacks = residual_open_knapsacks(start);
    *board = (struct board){.start = start,
                            .earned = start->earned,
                            .knapsack_count = knapsacks,
                            .weight = BUDGET_NEW(budget, int64_t, problem->copy_count + 1),
                            .pieces = BUDGET_NEW(budget, struct piece, problem->copy_count + 1),
                            .knapsacks = BUDGET_RAW(budget, struct board_knapsack, knapsacks),
                            .pool = BUDGET_RAW(budget, int32_t, problem->copy_count),
                            .open = BUDGET_RAW(budget, int32_t, knapsacks)};
    int32_t *number = BUDGET_RAW(budget, int32_t, problem->knapsack_count);
    sort_slot *items = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)problem->item_count);
    if (budget_spend(budget, WORK_PER_PIECE * (int64_t)problem->copy_count)) return false;

    for (int32_t at = 0; at < knapsacks; at++) {
        int32_t knapsack = sort_entry(start->knapsacks[at]);
        number[knapsack] = board->open[board->open_count++] = at;
        board->knapsacks[at] = (struct board_knapsack){.room = start->room[knapsack], .place = at};
        board->open_room += start->room[knapsack];
    }
    for (int32_t item = 0; item < problem->item_count; item++) items[item] = (sort_slot)item;
    sort_by_size(items, items + problem->item_count, problem->item_count, problem->weight);
    for (int32_t at = 0; at < problem->item_count; at++)
        add_pieces(board, sort_entry(items[at]), selection, partial, number);
    return board->piece_count > 0 && index_weights(budget, board);
}

void board_write(const struct board *board, struct residual *residual) {
    INVARIANT(board_consistent(board));
    residual_assign(residual, board->start);
    for (int32_t at = 0; at < board->knapsack_count; at++) {
        int32_t knapsack = sort_entry(board->start->knapsacks[at]);
        for (int32_t piece = board->knapsacks[at].first; piece; piece = board->pieces[piece].link)
            residual_place(residual, board->pieces[piece].item, 1, knapsack);
    }
}

bool board_consistent(const struct board *board) {
    int64_t pool_weight = 0, open_room = 0, waste = 0, homeless = 0, obliged = 0, open = 0;
    for (int32_t number = 1; number <= board->piece_count; number++) {
        const struct piece *piece = &board->pieces[number];
        homeless += piece->home != ASIDE;
        if (piece->home != IN_POOL) continue;
        if (board->pool[piece->link] != number) return false;
        pool_weight += board->weight[number];
        obliged += !piece->filler;
    }
    for (int32_t at = 0; at < board->knapsack_count; at++) {
        const struct board_knapsack *knapsack = &board->knapsacks[at];
        int64_t room = board->start->room[sort_entry(board->start->knapsacks[at])];
        for (int32_t piece = knapsack->first; piece; piece = board->pieces[piece].link) {
            homeless -= board->pieces[piece].home == at;
            room -= board->weight[piece];
        }
        if (room != knapsack->room || room < 0) return false;
        *(knapsack->place == CLOSED ? &waste : &open_room) += room;
        open += knapsack->place != CLOSED && board->open[knapsack->place] == at;
    }
    return homeless == board->pool_count && obliged == board->obliged_count &&
           open == board->open_count && pool_weight == board->pool_weight &&
           open_room == board->open_room && waste == board->waste;
}
