/* Other integer forms of an instance than its scaling, for the solver to be run on. Items that fit
 * nowhere are no part of them. */
#ifndef MKP_VARIANT_H
#define MKP_VARIANT_H

#include "exact/condense.h"
#include "instance/scaling.h"

/* All of these allocate from the budget, and are false when it stops. */

struct condensed_sizes {
    struct condensed steps; /* the weights, then the capacities */
    bool sharper;           /* they tell more of what fits than the scaling does */
};

bool variant_condense_sizes(struct budget *budget, const mkp_instance *instance,
                            struct condensed_sizes *sizes);
bool variant_condense_profits(struct budget *budget, const mkp_instance *instance,
                              struct condensed *profits);

/* Every packing of the instance is one of a loose variant; one of a tight variant really fits. */
enum fit { FIT_LOOSE, FIT_TIGHT };

/* The scaling with other profits, and with other sizes unless those are NULL. Its profit grid says
 * nothing of them. */
bool variant_build(struct budget *budget, const struct scaling *scaling, const int64_t *profit,
                   const struct condensed *sizes, enum fit fit, struct scaling *variant);

#endif
