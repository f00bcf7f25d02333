/* The move of the ejection search: fills an open knapsack from the pool and with pieces of closed
 * knapsacks, as a rule of one, which open in their turn. The last piece of a fill is looked up by
 * weight among all pieces, so a move looks at far more fills than it lists. */
#ifndef MKP_EJECTION_MOVE_H
#define MKP_EJECTION_MOVE_H

#include "packing/catalogue.h"
#include "packing/subsets.h"

/* How the search judges and goes about. Worth is in the units of urge. */
struct temper {
    double grain;          /* the waste that costs one unit */
    double piece_cost;     /* favours fills of few pieces, which leave more for the others */
    double closing_gain;   /* how much less than usual a fill from the pool may be worth */
    double rise, fall;     /* of urges, while each open knapsack is tried once */
    int64_t most_waste;    /* in all closed knapsacks */
    int32_t longest;       /* list of subsets to look up */
    int32_t longest_match; /* and to match */
    int32_t rivals;        /* knapsacks, of which the least worthy opens when the search is stuck */
    double patience;       /* tries at each open knapsack, before the search is stuck */
    double raids;          /* the share of its tries that are raids when it is */
};

struct ejection {
    struct budget *budget;
    struct board board;
    struct matcher matcher;
    const struct catalogue_page *catalogue; /* optional; it takes the place of lookups */
    struct temper temper;
    uint64_t random;
    double length;  /* of the list of subsets; it adapts to how many fills are found */
    double usual;   /* about the median worth of the closed knapsacks */
    int32_t stalls; /* tries since the last move */
};

/* What is lost if a closed knapsack opens. */
double ejection_worth(const struct ejection *search, int32_t number);

/* Opens a knapsack, and moves some of its pieces, often all, to the pool. */
void ejection_release(struct ejection *search, int32_t number);

/* A random piece of the pool, from that place on. */
int32_t ejection_draw(struct ejection *search, int32_t place);

/* These two are true if they closed the knapsack. */

/* `anchor` is a piece of the pool that the fill must hold if it fits, or NO_PIECE. */
bool ejection_fill(struct ejection *search, int32_t knapsack, int32_t anchor);

/* The same with pieces from any number of knapsacks, and at a greater loss. */
bool ejection_raid(struct ejection *search, int32_t knapsack);

#endif
