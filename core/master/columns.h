/* The master's columns, each held once: patterns for a knapsack, and selections of items. */
#ifndef MKP_COLUMNS_H
#define MKP_COLUMNS_H

#include "knapsack/knapsack.h"
#include "model/problem.h"

struct column {
    int64_t weight; /* of a pattern, which serves any knapsack with that much room */
    int64_t cost;   /* under rules, of a pattern: its losses, and its knapsack's cost */
    int32_t group;  /* under rules, the only one that it serves */
    uint64_t hash;
    double level; /* in the last solution */
    int32_t first_pick, pick_count;
    int32_t idle;   /* solves since it was last of use */
    bool selection; /* its picks, which may be negative, add to the master's base selection */
    bool basic;
};

struct columns {
    struct budget *budget;
    const int64_t *weight; /* of each item; NULL under rules */
    struct column *at;
    struct pick *picks; /* each column's by rising item */
    uint64_t *hashes;   /* an open table with twice `room` slots */
    int32_t count, room, pick_count, pick_room;
    int64_t generated;
};

bool columns_open(struct budget *budget, const int64_t *weight, struct columns *columns);

static inline const struct pick *columns_picks(const struct columns *columns,
                                               const struct column *column) {
    return &columns->picks[column->first_pick];
}

/* The sum of a pattern's multipliers. */
static inline double columns_worth(const struct columns *columns, const struct column *column,
                                   const double *multipliers) {
    const struct pick *picks = columns_picks(columns, column);
    double worth = 0;
    for (int32_t at = 0; at < column->pick_count; at++)
        worth += picks[at].copies * multipliers[picks[at].item];
    return worth;
}

/* The picks come in any order. False if the column is there already, or memory ran out. */
bool columns_add(struct columns *columns, const struct pick *picks, int32_t count, bool selection);

/* The same for a pattern under rules. */
bool columns_add_to_group(struct columns *columns, const struct pick *picks, int32_t count,
                          int32_t group, int64_t cost);

/* Writes each knapsack's picks from picks[start[k]] on. `start`, which has one more entry, and
 * `count` come zeroed. */
void picks_by_knapsack(const struct problem *problem, const int32_t *packing, int32_t *start,
                       int32_t *count, struct pick *picks);

/* Drops the columns that are not basic and have been idle for longer than that. Selections, which
 * are the harder to find again, get several times as long. */
void columns_purge(struct columns *columns, int32_t most_idle);

#endif
