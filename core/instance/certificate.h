/* The best multipliers that a run has to show, in the user's units, and the bound they prove. */
#ifndef MKP_CERTIFICATE_H
#define MKP_CERTIFICATE_H

#include "instance/scaling.h"
#include "model/run.h"

struct certificate {
    mkp_number *multipliers; /* one for each item entry */
    mkp_number value;
};

/* False when out of memory. Either way, the caller frees the multipliers. */
bool certificate_build(const struct scaling *scaling, const struct run *run,
                       struct certificate *certificate);

/* The same for a run with rules. */
bool certificate_build_for_rules(const struct scaling *scaling, const struct run *run,
                                 struct certificate *certificate);

#endif
