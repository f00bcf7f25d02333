/* The pricing problem under rules: the best items to add to one knapsack of a filling. */
#ifndef MKP_FILLER_H
#define MKP_FILLER_H

#include "knapsack/question.h"
#include "model/filling.h"

/* Scratch for that, and what earlier calls learnt about each type. */
struct filler {
    struct budget *budget;
    int32_t *item, *copies, *class_of;
    int64_t *value, *uses;
    double *blends;
};

/* The items on offer. Values are in 1 / scale of a profit step, before losses, and within the
 * limits of multidimensional.h. */
struct wares {
    int32_t count;
    const int32_t *items;  /* NULL for all */
    const int64_t *value;  /* for each item of the problem */
    const int32_t *copies; /* likewise */
    int64_t scale;
    const uint64_t *bars; /* optional: a bit for each item, set if it may not go in */
};

bool filler_open(struct budget *budget, const struct problem *problem, struct filler *filler);

/* Starts from these blends, a row for each type. */
void filler_learn(const struct filler *filler, const struct problem *problem, const double *blends);

/* The weights of the resources in the surrogate for the knapsack's type. */
static inline double *filler_blend(const struct filler *filler, const struct filling *filling,
                                   int32_t knapsack) {
    const struct rules *rules = filling->problem->rules;
    return &filler->blends[(ptrdiff_t)rules->type_of[knapsack] * rules->resource_count];
}

/* Lists in the scratch the wares that fit and are worth that much after losses; `item` has their
 * places among the wares. Returns how many. */
int32_t filler_candidates(const struct filler *filler, const struct filling *filling,
                          int32_t knapsack, const struct wares *wares, int64_t least_value);

/* The answer is net of losses, but not of the knapsack's cost. False when out of memory. */
bool filler_solve(const struct filler *filler, const struct filling *filling, int32_t knapsack,
                  const struct wares *wares, struct knapsack_effort effort,
                  struct knapsack_answer *answer);

#endif
