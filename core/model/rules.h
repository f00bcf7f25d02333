/* What a problem asks beyond weights and capacities, in integers.
 *
 * An item's profit in the problem is the best that any type of knapsack offers it, and may have any
 * sign; elsewhere it suffers a loss. Every packing also earns an offset, so large that none is
 * worth less than 1. A lower bound of 0 then means that no packing is known, and an upper bound of
 * 0 that none exists.
 */
#ifndef MKP_RULES_H
#define MKP_RULES_H

#include "support/arithmetic.h"

#include <stddef.h>

/* A limit that no packing reaches. */
#define NO_LIMIT (INT64_C(1) << 62)

enum { NO_CLASS = -1, ANY_CLASSES = INT32_MAX };

/* On which an item goes into a type of knapsack. */
struct terms {
    int32_t type;
    int64_t loss, weight;
};

/* A list of items for each item, type or class. */
struct links {
    int32_t *first, *item;
};

struct rules {
    /* Weight is resource 0, and a limit on the number of items is a resource too. The uses of one,
     * copies counted, add up to at most 2^53. */
    int32_t resource_count;
    int64_t *uses;   /* a row for each item, with its least weight */
    int64_t *limits; /* a row for each type */

    /* For each item. */
    bool *restricted;     /* to the types of its terms */
    int32_t *first_terms; /* with one more entry for the end */
    struct terms *terms;  /* by rising type */
    int32_t *class_of;
    bool *required; /* as sent, or by an item that is */
    struct links needs, needed_by;

    /* For each type. */
    int64_t *cost;
    int32_t *max_classes; /* ANY_CLASSES unless it can bind */
    struct links takers;  /* the restricted items that name it; one more list has all other items */

    struct links members; /* for each class */

    int32_t *type_of;                 /* for each knapsack */
    int32_t class_count, class_slots; /* the largest limit on classes that can bind */
    int64_t offset;
    int64_t penalty; /* how far above its profit an item that is called for may be priced */
    int64_t largest; /* among the sizes of profits, losses and costs, and at least 1 */

    /* Only where uses were rounded down: whether a packing fits in the numbers as sent. */
    bool (*really_fits)(const void *context, const int32_t *packing);
    const void *context;
};

static inline const int64_t *rules_uses(const struct rules *rules, int32_t item) {
    return &rules->uses[(ptrdiff_t)item * rules->resource_count];
}

static inline const int64_t *rules_limits(const struct rules *rules, int32_t type) {
    return &rules->limits[(ptrdiff_t)type * rules->resource_count];
}

/* False if the type may not take the item. */
static inline bool rules_terms(const struct rules *rules, int32_t item, int32_t type,
                               struct terms *terms) {
    if (!rules->restricted[item]) {
        *terms = (struct terms){.type = type, .weight = rules_uses(rules, item)[0]};
        return true;
    }
    int32_t low = rules->first_terms[item], end = rules->first_terms[item + 1], high = end;
    if (type < end - low && rules->terms[low + type].type == type) high = low += type;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (rules->terms[middle].type < type)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == end || rules->terms[low].type != type) return false;
    *terms = rules->terms[low];
    return true;
}

static inline int64_t rules_use(const struct rules *rules, int32_t item, const struct terms *terms,
                                int32_t resource) {
    return resource == 0 ? terms->weight : rules_uses(rules, item)[resource];
}

static inline bool links_any(const struct links *links, int32_t item) {
    return links->first[item] < links->first[item + 1];
}

/* Whether the item needs another, or is needed. */
static inline bool rules_linked(const struct rules *rules, int32_t item) {
    return links_any(&rules->needs, item) || links_any(&rules->needed_by, item);
}

/* The types that may take an item: how many, and each in turn. */
static inline int32_t rules_offer_count(const struct rules *rules, int32_t item, int32_t types) {
    return rules->restricted[item] ? rules->first_terms[item + 1] - rules->first_terms[item]
                                   : types;
}

static inline int32_t rules_offered_type(const struct rules *rules, int32_t item, int32_t nth) {
    return rules->restricted[item] ? rules->terms[rules->first_terms[item] + nth].type : nth;
}

#endif
