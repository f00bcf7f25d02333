/* Takes a solve from the optimum of the rounded instance to that of the instance as sent.
 *
 * Each step runs only if the one before left a gap:
 *   1. Solve with condensed sizes, which decide the ties that rounding blurs.
 *   2. If that optimum does not really fit, solve with sizes rounded tightly, for a packing.
 *   3. Prove that rounding the profits hid nothing better; see prove_profit.
 *   4. Search exhaustively, if the instance is small.
 */
#ifndef MKP_REFINEMENT_H
#define MKP_REFINEMENT_H

#include "exact/variant.h"
#include "instance/standing.h"
#include "model/run.h"

struct refinement {
    struct budget *budget;
    const struct scaling *scaling;
    struct settings settings;
    struct condensed_sizes sizes;

    struct standing standing; /* with no packing until the refinement is under way */
    int32_t *spare_placement;
    bool solver_finished; /* the last run that bounds the optimum closed its gap */

    /* The solve in progress, if any. It `bounds` if its bound is one on the scaling's grid. */
    const struct scaling *variant;
    const struct run *run;
    bool bounds;
    uint64_t past_revisions;
};

/* Comes before the run on the scaling. True if that need only give the report its bounds, since the
 * refinement has a better form of the instance to solve. */
bool refinement_plan(struct refinement *refinement, struct budget *budget,
                     const struct scaling *scaling, struct settings settings);

/* Goes on from the run on the scaling. */
void refinement_finish(struct refinement *refinement, const struct run *run);

/* Grows with each improvement. */
static inline uint64_t refinement_revision(const struct refinement *refinement) {
    return refinement->past_revisions + (refinement->run ? refinement->run->revision : 0);
}

/* The standing with what the solve in progress has found, valid until that goes on. It changes no
 * result. False if the refinement is not under way. */
bool refinement_standing(const struct refinement *refinement, struct standing *standing);

mkp_stop_reason refinement_stop_reason(const struct refinement *refinement);

#endif
