/* A report in JSON, from any source, as a claim to be verified.
 *
 * Only `packing` is required, unless `status` says that there is none. Unknown members are passed
 * over, since reports may gain some. A report of the wrong form is refused; one that says something
 * false is read, and then refuted.
 */
#ifndef MKPD_JSON_CLAIM_H
#define MKPD_JSON_CLAIM_H

#include <jansson.h>

#include "formats/request/input.h"
#include "formats/request/options.h"

/* Starts zeroed. */
struct claim {
    mkp_claim *claim;
    struct notes
        faults; /* in what libmkp is not shown: ids, restated rules, five bounds, the gap */
    struct buffer load_places; /* for each load given to libmkp, a struct load_place */
    mkp_outcome outcome;
    bool has_upper_bound;
    mkp_number upper_bound;
};

struct load_place {
    size_t position; /* in packing.knapsacks */
    size_t knapsack;
};

/* Call claim_free whatever this returns. */
bool json_read_claim(json_t *report, const struct input *input, struct claim *claim,
                     struct refusal *refusal);
void claim_free(struct claim *claim);

#endif
