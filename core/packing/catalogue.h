/* The exact fills of each knapsack of a small board, those with the fewest pieces first. Where
 * exact fills are rare, it is far quicker to read them here than to search for them at each move.
 */
#ifndef MKP_CATALOGUE_H
#define MKP_CATALOGUE_H

#include "packing/board.h"

enum { CATALOGUE_PIECES = UINT8_MAX, CATALOGUE_FILL_SIZE = 8 };

/* A piece in each byte, from the lowest up to the first NO_PIECE. */
typedef uint64_t listed_fill;

struct catalogue_page {
    const listed_fill *fills;
    int32_t count;
    int64_t room;
};

/* Returns a page for each knapsack, with as many fills as that much work finds. NULL if the board
 * has too many pieces, or there is not the memory. */
const struct catalogue_page *catalogue_build(struct budget *budget, const struct board *board,
                                             int64_t work_limit);

#endif
