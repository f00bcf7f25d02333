/* One way to read a plain text: where its profits, weights and capacities lie. */
#ifndef MKPD_READING_H
#define MKPD_READING_H

#include "formats/layout/words.h"
#include "formats/request/vocabulary.h"

/* Every `stride`th word, starting with the next. A stride of 0 is for a run that the text lacks. */
struct run {
    struct scanner start;
    size_t stride;
};

struct reading {
    struct run runs[ROLE_COUNT]; /* the quantities and ids are those of the items */
    size_t counts[ENTRY_KINDS];
    size_t knapsack_copies; /* of each capacity */
};

static inline bool reading_has(const struct reading *reading, enum role role) {
    return reading->runs[role].stride > 0;
}

/* Whether the two give the same items and, if those are asked about, the same knapsacks. */
bool readings_agree(const struct reading *a, const struct reading *b, bool on_knapsacks);

/* Adds the entries to `input`. With no profits, profit is weight. */
bool reading_add(const struct reading *reading, struct input *input, struct refusal *refusal);

/* Refuses a text that gives no knapsacks, unless the `capacities` option has. */
bool reading_check_knapsacks(const struct reading *reading, const struct input *input,
                             struct refusal *refusal);

#endif
