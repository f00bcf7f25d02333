/* The state of the ejection search. No knapsack ever overflows.
 *
 * A knapsack is closed if it is filled closely enough, and otherwise open. Each copy is a piece,
 * which lies in a knapsack, waits in the pool, or is set aside. What is open, or waits, builds up
 * an urge, and everything else slowly loses it, as with Lagrangian multipliers.
 */
#ifndef MKP_BOARD_H
#define MKP_BOARD_H

#include "packing/selection.h"

#define MOST_URGE 1e9

enum { NO_PIECE = 0, IN_POOL = -1, ASIDE = -2, CLOSED = -1 };

struct piece {
    int32_t item;
    int32_t home; /* a knapsack, IN_POOL or ASIDE */
    int32_t link; /* the next piece in its knapsack, or its place in the pool */
    bool filler;  /* it need not be packed */
    double urge;
    double since; /* the board's rise when it came to the pool */
};

struct board_knapsack {
    int64_t room;
    int32_t first, place; /* in `open`, or CLOSED */
    double urge;
    uint64_t shunned; /* the signature of the pieces that it last gave up */
};

/* Pieces are numbered from 1 by rising weight, and knapsacks from 0 by rising room. */
struct board {
    const struct residual *start;
    int32_t piece_count, knapsack_count;
    int64_t *weight;
    struct piece *pieces;
    struct board_knapsack *knapsacks;

    int32_t *pool, pool_count, obliged_count; /* of those in the pool that are no fillers */
    int32_t *open, open_count;
    int64_t pool_weight, open_room, waste; /* waste is the room in closed knapsacks */

    int64_t earned;

    double rise, fall; /* of urges so far: for what waits, and for all */

    int32_t *ceiling; /* for each bucket of weights, the heaviest piece in it or below */
    int64_t first_bucket;
    int bucket_shift;
};

/* Has a piece for each copy that `start` allows. Those that `partial` has placed since lie there,
 * the rest of the selection is in the pool, and all knapsacks are open. */
bool board_open(struct budget *budget, const struct residual *start,
                const struct selection *selection, const struct residual *partial,
                struct board *board);

/* Makes the residual `start` again, with the pieces placed. */
void board_write(const struct board *board, struct residual *residual);

/* Moves a piece to a new home. Any knapsack concerned must be open. */
void board_move(struct board *board, int32_t number, int32_t home);

void board_set_open(struct board *board, int32_t number, bool open);

/* Swaps a piece of the pool into that place of it. */
static inline void board_reorder_pool(struct board *board, int32_t piece, int32_t place) {
    int32_t from = board->pieces[piece].link;
    board->pieces[board->pool[from] = board->pool[place]].link = from;
    board->pieces[board->pool[place] = piece].link = place;
}

void board_clear_urges(struct board *board);

/* Whether the totals and lists agree with where the pieces lie. */
bool board_consistent(const struct board *board);

/* An urge that is high, or has risen for long, rises faster. */
static inline double board_piece_urge(const struct board *board, int32_t number) {
    const struct piece *piece = &board->pieces[number];
    double urge = piece->urge - board->fall, most = piece->filler ? 0 : MOST_URGE;
    if (piece->home == IN_POOL) {
        double waited = board->rise - piece->since;
        urge += waited * (1 + (urge > 0 ? urge + waited : waited) * tuning.urge_compounding);
    }
    return urge < most ? urge : most;
}

static inline double board_knapsack_urge(const struct board *board, int32_t number) {
    const struct board_knapsack *knapsack = &board->knapsacks[number];
    return knapsack->urge - board->fall + (knapsack->place == CLOSED ? 0 : board->rise);
}

/* Buckets are even on a logarithmic scale: they are the leading bits of a double. */
static inline int64_t board_bucket(const struct board *board, int64_t weight) {
    union {
        double real;
        int64_t bits;
    } number = {.real = (double)weight};
    return (number.bits >> board->bucket_shift) - board->first_bucket;
}

/* No piece after this one is that light. It is seldom too heavy itself. */
static inline int32_t board_ceiling(const struct board *board, int64_t weight) {
    weight = min64(weight, board->weight[board->piece_count]);
    return board->ceiling[max64(0, board_bucket(board, weight))];
}

/* The last piece of at most that weight, or NO_PIECE. */
int32_t board_heaviest(const struct board *board, int64_t weight);

#endif
