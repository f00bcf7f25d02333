/* A fill is worth the urges of its knapsack and its pieces, less a cost for each piece and for its
 * waste. A move is drawn with odds exp(worth gained - worth lost), by adding Gumbel noise to each
 * and taking the highest. */
#include "packing/ejection_move.h"

#include "support/random.h"

#include <math.h>

enum {
    MOST_RELEASED = 8,
    MOST_MATCHES = 8,
    MOST_ANCHORS = 32,
    MOST_TAKEN = MOST_ANCHORS + 2 * MOST_MEMBERS + 1,
    LAST_PIECES = 3, /* weighed for one subset */
    BULK_RIVALS = 6,
    DRAWS_PER_MEMBER = 4,
    SHORTEST_LIST = 32,
    NO_VICTIM = -1,
    WORK_PER_DRAW = 12,
    WORK_PER_LOOKUP = 3,
    WORK_PER_COMPLETION = 30,
    WORK_PER_FILL = 70
};

#define LARGEST_NOISE 8.0

/* Beside the anchors: a subset of each half of the matcher and a last piece, or else a fill from
 * the catalogue. Any may be missing.
 */
struct fill {
    uint64_t mask[2];
    int32_t last;
    listed_fill listed;
};

struct move {
    struct ejection *search;
    int32_t knapsack;
    int32_t anchor_count; /* every fill holds the first so many pieces of the pool */
    int64_t room;         /* beside those */
    int64_t window;       /* the most waste looked for */
    int32_t plausible;    /* fills so far that came near the least score */
    double least_score, best_score;
    struct fill best;
};

static double piece_worth(const struct ejection *search, int32_t piece) {
    return board_piece_urge(&search->board, piece) - search->temper.piece_cost;
}

static uint64_t signature(const struct board *board, int32_t piece) {
    return random_hash((uint64_t)board->weight[piece]);
}

double ejection_worth(const struct ejection *search, int32_t number) {
    const struct board *board = &search->board;
    const struct board_knapsack *knapsack = &board->knapsacks[number];
    double worth =
        board_knapsack_urge(board, number) - (double)knapsack->room / search->temper.grain;
    int32_t piece = knapsack->first;
    for (int count = 0; piece != NO_PIECE && count < MOST_RELEASED; count++) {
        worth += piece_worth(search, piece);
        piece = board->pieces[piece].link;
    }
    return worth;
}

void ejection_release(struct ejection *search, int32_t number) {
    struct board *board = &search->board;
    struct board_knapsack *knapsack = &board->knapsacks[number];
    board_set_open(board, number, true);
    knapsack->shunned = 0;
    for (int count = 0; knapsack->first != NO_PIECE && count < MOST_RELEASED; count++) {
        knapsack->shunned += signature(board, knapsack->first);
        board_move(board, knapsack->first, IN_POOL);
    }
}

int32_t ejection_draw(struct ejection *search, int32_t place) {
    const struct board *board = &search->board;
    INVARIANT(place < board->pool_count);
    return board->pool[place + random_below(&search->random, board->pool_count - place)];
}

/* Returns how many. */
static int32_t list_pieces(const struct move *move, struct fill fill, int32_t *pieces) {
    const struct ejection *search = move->search;
    int32_t count = 0;
    for (; count < move->anchor_count; count++) pieces[count] = search->board.pool[count];
    for (int side = 0; side < 2; side++)
        for (uint64_t mask = fill.mask[side]; mask; mask &= mask - 1)
            pieces[count++] = search->matcher.half[side].member[__builtin_ctzll(mask)];
    for (; fill.listed; fill.listed >>= 8) pieces[count++] = (uint8_t)fill.listed;
    if (fill.last != NO_PIECE) pieces[count++] = fill.last;
    return count;
}

/* The closed knapsack that a fill would open by taking this piece of it, and no earlier one. */
static int32_t victim_of(const struct board *board, const int32_t *pieces, int32_t at) {
    int32_t home = board->pieces[pieces[at]].home;
    if (home < 0 || board->knapsacks[home].place != CLOSED) return NO_VICTIM;
    while (at-- > 0)
        if (board->pieces[pieces[at]].home == home) return NO_VICTIM;
    return home;
}

static void weigh(struct move *move, struct fill fill, int64_t waste) {
    struct ejection *search = move->search;
    const struct board *board = &search->board;
    const struct temper *temper = &search->temper;
    int32_t pieces[MOST_TAKEN], count = list_pieces(move, fill, pieces);
    double par = search->usual - temper->closing_gain;
    double score = board_knapsack_urge(board, move->knapsack) - (double)waste / temper->grain - par;
    uint64_t mark = 0;
    budget_spend(search->budget, WORK_PER_FILL);
    for (int32_t at = 0; at < count; at++) {
        if (pieces[at] == fill.last && at < count - 1) return;
        score += piece_worth(search, pieces[at]);
        mark += signature(board, pieces[at]);
        int32_t victim = victim_of(board, pieces, at);
        if (victim == NO_VICTIM) continue;
        score -= ejection_worth(search, victim) - par;
        waste -= board->knapsacks[victim].room;
    }
    if (waste > temper->most_waste - board->waste ||
        (count > 0 && mark == board->knapsacks[move->knapsack].shunned))
        return;
    move->plausible += score > move->least_score - tuning.ejection_plausible;
    if (score + LARGEST_NOISE < move->best_score) return;
    score += random_gumbel(&search->random);
    if (score <= move->best_score) return;
    move->best_score = score;
    move->best = fill;
}

/* Weighs a subset alone, and with each of the few pieces that complete it best. */
static void complete(struct move *move, uint64_t mask, int64_t rest, int64_t window) {
    struct ejection *search = move->search;
    const struct board *board = &search->board;
    budget_spend(search->budget, WORK_PER_COMPLETION);
    if (rest <= window) weigh(move, (struct fill){.mask = {mask}}, rest);
    int32_t piece = board_heaviest(board, rest);
    if (piece > LAST_PIECES && board->weight[piece - LAST_PIECES] == board->weight[piece]) {
        int32_t alike = piece - board_heaviest(board, board->weight[piece] - 1);
        piece -= random_below(&search->random, alike - LAST_PIECES + 1);
    }
    for (int32_t end = max32(NO_PIECE, piece - LAST_PIECES);
         piece > end && rest - board->weight[piece] <= window; piece--) {
        int32_t home = board->pieces[piece].home;
        if (home != ASIDE && home != move->knapsack)
            weigh(move, (struct fill){.mask = {mask}, .last = piece}, rest - board->weight[piece]);
    }
}

static void add_anchor(struct move *move, int32_t piece) {
    board_reorder_pool(&move->search->board, piece, move->anchor_count++);
    move->room -= move->search->board.weight[piece];
}

/* Deals random pieces of the pool that fit, to the first half of the matcher or to both. */
static void draw_members(struct move *move, int32_t most, bool both) {
    struct ejection *search = move->search;
    struct board *board = &search->board;
    int32_t drawn = move->anchor_count;
    int32_t end = min32(board->pool_count, drawn + DRAWS_PER_MEMBER * most);
    matcher_clear(&search->matcher);
    while (drawn < end && most > 0) {
        int32_t piece = ejection_draw(search, drawn);
        board_reorder_pool(board, piece, drawn++);
        if (board->weight[piece] > move->room) continue;
        most--;
        if (both)
            matcher_deal(&search->matcher, piece, board->weight[piece]);
        else
            subsets_add_member(&search->matcher.half[0], piece, board->weight[piece]);
    }
    budget_spend(search->budget, WORK_PER_DRAW * (int64_t)drawn);
}

/* Deals the first half pieces from the pool or from anywhere, walking up those that fit in random
 * strides. */
static void draw_by_weight(struct move *move, int32_t most, bool anywhere) {
    struct ejection *search = move->search;
    const struct board *board = &search->board;
    struct subsets *subsets = &search->matcher.half[0];
    int32_t end = board_heaviest(board, move->room);
    int32_t draws = anywhere ? most : DRAWS_PER_MEMBER * most, strides = max32(1, end / draws * 2);
    matcher_clear(&search->matcher);
    for (int32_t number = 0; subsets->member_count < most;) {
        number += 1 + random_below(&search->random, strides);
        if (number > end) break;
        const struct piece *piece = &board->pieces[number];
        if (piece->home == IN_POOL
                ? piece->link >= move->anchor_count
                : anywhere && piece->home != ASIDE && piece->home != move->knapsack)
            subsets_add_member(subsets, number, board->weight[number]);
    }
    budget_spend(search->budget, WORK_PER_DRAW * (int64_t)min32(end, draws));
}

static int32_t list_length(const struct ejection *search) {
    return min32(max32(SHORTEST_LIST, (int32_t)search->length), search->matcher.longest);
}

/* Completes subsets of the members. The anchors alone may waste any amount, since a heavy piece
 * may leave no choice. */
static void look_up_fills(struct move *move) {
    struct ejection *search = move->search;
    const struct board *board = &search->board;
    struct subsets *subsets = &search->matcher.half[0];
    int64_t work = subsets_list(subsets, move->room, list_length(search));
    complete(move, 0, move->room, move->window > 0 ? move->room : 0);
    move->plausible = 0;
    int32_t at = 1;
    for (; at < subsets->count && move->plausible < 2 * tuning.ejection_fills; at++) {
        int64_t rest = move->room - subsets->sum[at];
        if (rest - board->weight[board_ceiling(board, rest)] <= move->window)
            complete(move, subsets->mask[at], rest, move->window);
    }
    budget_spend(search->budget, work + WORK_PER_LOOKUP * (int64_t)at);
}

/* Anchors heavy pieces until the room left suits a match of that many. */
static void fill_in_bulk(struct move *move, int32_t size) {
    const struct board *board = &move->search->board;
    int64_t reserve = board->pool_weight / max32(1, board->pool_count) * size;
    while (move->anchor_count < min32(MOST_ANCHORS, board->pool_count)) {
        int32_t heaviest = NO_PIECE;
        for (int rival = 0; rival < BULK_RIVALS; rival++) {
            int32_t piece = ejection_draw(move->search, move->anchor_count);
            if (board->weight[piece] <= move->room - reserve) heaviest = max32(heaviest, piece);
        }
        if (heaviest == NO_PIECE) return;
        add_anchor(move, heaviest);
    }
}

/* For fills of more pieces than one list reaches. They come from the pool alone. */
static void match_fills(struct move *move) {
    struct ejection *search = move->search;
    struct match matches[MOST_MATCHES];
    double odds = (double)move->room / ((double)move->window + 1);
    int32_t length =
        (int32_t)fmin(tuning.match_length * sqrt(odds) + SHORTEST_LIST, search->matcher.longest);
    fill_in_bulk(move, matcher_size(search->board.pool_count, length));
    draw_members(move, 2 * MOST_MEMBERS, true);
    struct match_request request = {move->room, move->window, length, MOST_MATCHES};
    int32_t count = matcher_find(search->budget, &search->matcher, request, matches);
    for (int32_t at = 0; at < count; at++)
        weigh(move, (struct fill){.mask = {matches[at].mask[0], matches[at].mask[1]}},
              matches[at].waste);
}

/* Weighs the listed fills that open one knapsack at most. Knapsacks that share a bit only let
 * more fills through. */
static void read_fills(struct move *move, const struct catalogue_page *page) {
    const struct board *board = &move->search->board;
    uint64_t victim[CATALOGUE_PIECES + 1];
    victim[NO_PIECE] = 0;
    for (int32_t piece = 1; piece <= board->piece_count; piece++) {
        int32_t home = board->pieces[piece].home;
        victim[piece] = home == IN_POOL ? 0 : home == ASIDE ? UINT64_MAX : UINT64_C(1) << home % 64;
    }
    int32_t at = 0;
    for (; at < page->count && move->plausible < tuning.catalogue_plausible; at++) {
        listed_fill fill = page->fills[at];
        uint64_t victims = 0;
#pragma GCC unroll 8
        for (int byte = 0; byte < CATALOGUE_FILL_SIZE; byte++)
            victims |= victim[(uint8_t)(fill >> 8 * byte)];
        if ((victims & (victims - 1)) == 0) weigh(move, (struct fill){.listed = fill}, 0);
    }
    budget_spend(move->search->budget,
                 2 * (int64_t)board->piece_count + WORK_PER_LOOKUP * (int64_t)at);
}

static struct move begin(struct ejection *search, int32_t knapsack, double most_loss) {
    const struct temper *temper = &search->temper;
    INVARIANT(search->board.knapsacks[knapsack].place != CLOSED);
    double window = tuning.ejection_window * temper->grain;
    return (struct move){.search = search,
                         .knapsack = knapsack,
                         .room = search->board.knapsacks[knapsack].room,
                         .window = (int64_t)fmin(window, (double)temper->most_waste),
                         .least_score = -most_loss,
                         .best_score = -most_loss};
}

static bool has_fill(const struct move *move) { return move->best_score > move->least_score; }

/* A knapsack shuns what it last held for one try only. */
static bool finish(const struct move *move) {
    struct board *board = &move->search->board;
    board->knapsacks[move->knapsack].shunned = 0;
    if (!has_fill(move)) return false;
    int32_t pieces[MOST_TAKEN], count = list_pieces(move, move->best, pieces);
    for (int32_t at = 0; at < count; at++) {
        int32_t victim = victim_of(board, pieces, at);
        if (victim != NO_VICTIM) ejection_release(move->search, victim);
    }
    for (int32_t at = 0; at < count; at++) board_move(board, pieces[at], move->knapsack);
    board_set_open(board, move->knapsack, false);
    INVARIANT(board->waste <= move->search->temper.most_waste);
    return true;
}

bool ejection_fill(struct ejection *search, int32_t knapsack, int32_t anchor) {
    const struct board *board = &search->board;
    struct move move = begin(search, knapsack, tuning.ejection_unrest);
    if (search->catalogue && move.room == search->catalogue[knapsack].room) {
        read_fills(&move, &search->catalogue[knapsack]);
        if (!has_fill(&move) && board->open_count <= tuning.catalogue_matching) match_fills(&move);
        return finish(&move);
    }
    if (anchor != NO_PIECE && board->weight[anchor] <= move.room) add_anchor(&move, anchor);
    int32_t length = list_length(search), members = min32(MOST_MEMBERS, length);
    bool few_fit = board_heaviest(board, move.room) < board->piece_count / DRAWS_PER_MEMBER;
    if (few_fit && board->pool_count > DRAWS_PER_MEMBER * members)
        draw_by_weight(&move, members, false);
    else
        draw_members(&move, members, false);
    look_up_fills(&move);

    bool cut_short = search->matcher.half[0].count == length;
    if (move.plausible >= tuning.ejection_fills)
        search->length = 0.95 * length;
    else if (cut_short)
        search->length = fmin(1.05 * length, search->temper.longest);
    if (cut_short && move.plausible == 0 && !has_fill(&move)) match_fills(&move);
    return finish(&move);
}

bool ejection_raid(struct ejection *search, int32_t knapsack) {
    struct move move = begin(search, knapsack, search->temper.closing_gain + tuning.raid_loss);
    draw_by_weight(&move, min32(MOST_MEMBERS, list_length(search)), true);
    look_up_fills(&move);
    return finish(&move);
}
