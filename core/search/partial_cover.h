/* An exact cover of enumerated patterns, part of which is decided. Everything here is in integers.
 *
 * In every way to complete it, the candidates' losses add up to no more than the gap. A completion
 * uses what is left of each row exactly, so that stays true if a row's price is added both to the
 * losses and to the gap. Good prices push many losses above the gap, or the gap below zero. */
#ifndef MKP_PARTIAL_COVER_H
#define MKP_PARTIAL_COVER_H

#include "search/pattern_enumeration.h"

enum { NO_PATTERN = -1 };

/* A pattern that may still be used. */
struct candidate {
    const struct pick *entries; /* its rows, rising */
    int32_t entry_count;
    int32_t pattern; /* or NO_PATTERN, for leaving out a copy of its one row */
    int64_t loss;
    float level, scaling; /* the last estimate of its use, or 0; and that over its loss */
};

struct partial_cover {
    struct budget *budget;
    int32_t row_count;
    int32_t *left;    /* for each row */
    int32_t *choices; /* for each row: its candidates; current after propagation */
    int64_t gap;
    struct candidate *candidates;
    int32_t candidate_count;
    struct pick *taken; /* patterns, and how often; a clone adds to its original's */
    int32_t taken_count;
};

/* These two allocate from the budget, and are false if it has little room. The caller may take up
 * to `most_taken` candidates in a line of clones. */
bool partial_cover_open(struct budget *budget, const struct enumeration *enumeration,
                        int32_t most_taken, struct partial_cover *cover);
bool partial_cover_clone(const struct partial_cover *original, struct partial_cover *cover);

static inline bool candidate_holds(const struct candidate *candidate, int32_t row) {
    bool held = false;
    for (int32_t at = 0; at < candidate->entry_count; at++)
        held |= candidate->entries[at].item == row;
    return held;
}

/* A row is paired with itself where its copy is left out. */
static inline bool candidate_joins(const struct candidate *candidate, int32_t row, int32_t other) {
    return candidate_holds(candidate, row) &&
           (row == other ? candidate->pattern == NO_PATTERN : candidate_holds(candidate, other));
}

/* The next propagation drops it. */
static inline void candidate_bar(struct candidate *candidate) { candidate->loss = INT64_MAX; }

/* It stays a candidate. False if there is not enough left for that. */
bool partial_cover_take(struct partial_cover *cover, const struct candidate *candidate,
                        int32_t times);

/* Drops the candidates that no longer fit, and takes those that are a row's last. False proves that
 * there is no completion. Otherwise the cover is complete if it has no candidates. */
bool partial_cover_propagate(struct partial_cover *cover);

/* Adds a price for each row to a propagated cover, and rescales so that a positive gap has 40 bits.
 * Returns the factor. No price is above 2^56 in size. */
double partial_cover_reprice(struct partial_cover *cover, const int64_t *prices);

#endif
