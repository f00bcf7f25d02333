/* The heavy pieces of a fill are chosen depth first. Its lightest few, the tail, come from a hash
 * table of all sets of so many. */
#include "packing/catalogue.h"

enum {
    BUCKET_BITS = 17,
    BUCKETS = 1 << BUCKET_BITS,
    MOST_TAILS = BUCKETS / 2,
    WORK_PER_TAIL = 30,
    WORK_PER_CHOICE = 7
};

struct tail {
    int64_t sum;
    listed_fill pieces; /* the heaviest in the lowest byte */
    int32_t next;       /* in its bucket, or 0 */
};

struct lister {
    struct budget *budget;
    const struct board *board;
    int32_t *buckets;
    struct tail *tails;
    int32_t tail_count, tail_size;
    listed_fill *fills;
    int32_t count;
    int64_t deadline;
};

static int32_t *bucket_of(const struct lister *lister, int64_t sum) {
    return &lister->buckets[(uint64_t)sum * UINT64_C(0x9e3779b97f4a7c15) >> (64 - BUCKET_BITS)];
}

static void list_tails(struct lister *lister, listed_fill pieces, int64_t sum, int32_t more) {
    if (more == 0) {
        int32_t *bucket = bucket_of(lister, sum);
        lister->tails[++lister->tail_count] = (struct tail){sum, pieces, *bucket};
        *bucket = lister->tail_count;
        return;
    }
    for (int32_t piece = (uint8_t)pieces + 1; piece <= lister->board->piece_count; piece++)
        list_tails(lister, pieces << 8 | (uint64_t)piece, sum + lister->board->weight[piece],
                   more - 1);
}

static void add_fill(struct lister *lister, listed_fill pieces) {
    if (lister->count < tuning.catalogue_fills) lister->fills[lister->count++] = pieces;
}

static bool lists_on(const struct lister *lister) {
    return lister->count < tuning.catalogue_fills && lister->budget->work < lister->deadline &&
           !budget_stopped(lister->budget);
}

static void add_tails(struct lister *lister, listed_fill pieces, int32_t below, int64_t rest) {
    for (int32_t at = *bucket_of(lister, rest); at != 0; at = lister->tails[at].next) {
        const struct tail *tail = &lister->tails[at];
        if (tail->sum == rest && (uint8_t)tail->pieces < below)
            add_fill(lister, pieces << 8 * lister->tail_size | tail->pieces);
    }
}

/* Fills the rest with so many more pieces, all before `below`. */
static void list_fills(struct lister *lister, listed_fill pieces, int32_t below, int64_t rest,
                       int32_t more) {
    const int64_t *weight = lister->board->weight;
    int32_t first = min32(below - 1, board_heaviest(lister->board, rest)), piece = first;
    for (; piece >= more && weight[piece] * more >= rest; piece--) {
        listed_fill joined = pieces << 8 | (uint64_t)piece;
        if (more == 1)
            add_fill(lister, joined);
        else if (more - 1 == lister->tail_size)
            add_tails(lister, joined, piece, rest - weight[piece]);
        else if (lists_on(lister))
            list_fills(lister, joined, piece, rest - weight[piece], more - 1);
    }
    budget_spend(lister->budget, WORK_PER_CHOICE * (int64_t)(first - piece + 4));
}

static struct catalogue_page list_page(struct lister *lister, int64_t room) {
    struct catalogue_page page = {.fills = lister->fills, .room = room};
    lister->count = 0;
    for (int32_t size = 1; size <= CATALOGUE_FILL_SIZE && lists_on(lister); size++)
        list_fills(lister, 0, lister->board->piece_count + 1, room, size);
    page.count = lister->count;
    lister->fills += page.count;
    return page;
}

static int32_t largest_tail(int64_t pieces) {
    int32_t size = 1;
    for (int64_t sets = pieces; size < CATALOGUE_FILL_SIZE / 2; size++)
        if ((sets = sets * (pieces - size) / (size + 1)) > MOST_TAILS) break;
    return size;
}

const struct catalogue_page *catalogue_build(struct budget *budget, const struct board *board,
                                             int64_t work_limit) {
    const struct residual *start = board->start;
    int64_t most_fills = (int64_t)start->group_count * tuning.catalogue_fills;
    size_t bytes = (size_t)most_fills * sizeof(listed_fill) + MOST_TAILS * sizeof(struct tail);
    if (board->piece_count > CATALOGUE_PIECES || bytes > budget_room(budget) / 2) return NULL;
    int64_t deadline = budget->work + work_limit;
    struct catalogue_page *pages = BUDGET_RAW(budget, struct catalogue_page, board->knapsack_count);
    struct lister lister = {budget, board, .tail_size = largest_tail(board->piece_count),
                            .fills = BUDGET_RAW(budget, listed_fill, most_fills)};
    budget_mark mark = budget_take_mark(budget);
    lister.buckets = BUDGET_NEW(budget, int32_t, BUCKETS);
    lister.tails = BUDGET_RAW(budget, struct tail, MOST_TAILS + 1);
    if (!pages || !lister.fills || !lister.buckets || !lister.tails) return NULL;
    list_tails(&lister, 0, 0, lister.tail_size);
    budget_spend(budget, BUCKETS + WORK_PER_TAIL * (int64_t)lister.tail_count);
    for (int32_t group = 0; group < start->group_count; group++) {
        lister.deadline = budget->work + (deadline - budget->work) / (start->group_count - group);
        struct catalogue_page page = list_page(&lister, start->group_room[group]);
        for (int32_t at = start->group_start[group]; at < start->group_start[group + 1]; at++)
            pages[at] = page;
    }
    budget_release(budget, mark);
    return pages;
}
