/* Selections that are known not to fit the bins, so that none is proven twice.
 *
 * Only weights matter: a selection that has, piece for piece, one at least as heavy as a refuted
 * selection's does not fit either.
 */
#ifndef MKP_REFUTED_H
#define MKP_REFUTED_H

#include "model/problem.h"
#include "support/sort.h"

struct refuted {
    struct budget *budget;
    int32_t item_count;
    sort_slot *by_weight;
    int32_t *selections; /* a ring of `room`, each with the copies of every item */
    int64_t added, room;
};

bool refuted_open(struct budget *budget, const struct problem *problem, struct refuted *refuted);
void refuted_add(struct refuted *refuted, const int32_t *copies);
bool refuted_includes(const struct refuted *refuted, const int32_t *copies);

#endif
