/* Selections that are known not to fit the knapsacks, so that none is proven twice.
 *
 * Only weights matter: a selection that has, copy for copy, one at least as heavy as a refuted
 * selection's does not fit either.
 */
#ifndef MKP_NOGOODS_H
#define MKP_NOGOODS_H

#include "model/residual.h"
#include "model/run.h"

struct nogoods {
    struct run *run;
    int32_t item_count;
    sort_slot *by_weight;
    int32_t *selections; /* a ring of `room`, each with the copies of every item */
    int64_t added, room;
};

bool nogoods_open(struct run *run, struct nogoods *nogoods);

/* Records that a search of the residual has found no packing of these copies. That shows that they
 * do not fit the empty knapsacks only if the residual has nothing placed, and allows them;
 * otherwise it is ignored. */
void nogoods_add(struct nogoods *nogoods, const struct residual *searched, const int32_t *copies);

bool nogoods_rule_out(const struct nogoods *nogoods, const int32_t *copies);

#endif
