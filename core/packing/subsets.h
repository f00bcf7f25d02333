/* Lists the sums of subsets of a few dozen weights, and matches two such lists to fill a room
 * (after Horowitz and Sahni). Subsets with few members come first, so a fill that is found takes
 * few copies, and leaves many for the knapsacks that follow. */
#ifndef MKP_SUBSETS_H
#define MKP_SUBSETS_H

#include "support/arithmetic.h"
#include "support/budget.h"

enum { MOST_MEMBERS = 64 };

struct subsets {
    int64_t weight[MOST_MEMBERS];
    int32_t member[MOST_MEMBERS]; /* the caller's name for each weight */
    int32_t member_count;

    int64_t *sum;
    uint64_t *mask;
    int32_t count;
};

static inline void subsets_add_member(struct subsets *subsets, int32_t member, int64_t weight) {
    INVARIANT(subsets->member_count < MOST_MEMBERS);
    subsets->member[subsets->member_count] = member;
    subsets->weight[subsets->member_count++] = weight;
}

/* Lists at most `length` subsets that fit the room, the empty one first. Returns the work. */
int64_t subsets_list(struct subsets *subsets, int64_t room, int32_t length);

struct matcher {
    struct subsets half[2];
    int32_t longest; /* list that there is memory for */
    int32_t *slots;
};

/* A subset of each half. */
struct match {
    uint64_t mask[2];
    int64_t waste;
};

/* The longest lists that can be matched once for that work, and that so many copies can fill. */
int32_t matcher_affordable(int64_t work, int32_t copies);

/* Short of memory, it settles for shorter lists. False if even those cannot be had. */
bool matcher_open(struct budget *budget, int32_t longest, struct matcher *matcher);

static inline void matcher_clear(struct matcher *matcher) {
    matcher->half[0].member_count = matcher->half[1].member_count = 0;
}

/* Deals members to the halves in turn, up to twice MOST_MEMBERS. */
static inline void matcher_deal(struct matcher *matcher, int32_t member, int64_t weight) {
    bool second = matcher->half[1].member_count < matcher->half[0].member_count;
    subsets_add_member(&matcher->half[second], member, weight);
}

/* How many members a match has as a rule, from that many on offer and lists of that length. */
int32_t matcher_size(int32_t offered, int32_t length);

struct match_request {
    int64_t room, most_waste;
    int32_t length, most_matches;
};

/* Returns how many matches it found. It may overlook some. */
int32_t matcher_find(struct budget *budget, struct matcher *matcher, struct match_request request,
                     struct match *matches);

#endif
