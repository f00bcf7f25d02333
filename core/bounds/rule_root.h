/* The root of a problem with rules: its master, which gives the column generation bound and the
 * certificate, and its first packings. */
#ifndef MKP_RULE_ROOT_H
#define MKP_RULE_ROOT_H

#include "bounds/rule_surrogate.h"
#include "master/master.h"
#include "model/run.h"

/* Not to be moved once open. */
struct rule_root {
    struct run *run;
    struct residual residual; /* never narrowed, so that its bound is the certificate's formula */
    struct master master;
    struct rule_surrogate surrogate;
    double *prices;  /* multipliers for packing, which unlike the master's may exceed the profits */
    int32_t *greedy; /* a packing, perhaps without some items that are called for */
    bool warm, finished;
    bool pooled; /* the master closes little of the surrogate's gap, so it is not worth its cost */
    int64_t bounding_work;
    uint64_t searches;
};

/* Gives the run a first bound and, if it is easy, a packing. False when out of memory. */
bool rule_root_open(struct run *run, struct rule_root *root);

/* Works on the bound. With `to_tolerance`, it goes on when the rounded bound can fall no further.
 */
void rule_root_bound(struct rule_root *root, int64_t work, bool to_tolerance);

/* Local search from that packing, or if NULL from the best there is. */
void rule_root_pack(struct rule_root *root, const int32_t *start, int64_t work);

/* The same, but where knapsacks have costs, it first builds a packing of its own. */
void rule_root_pack_first(struct rule_root *root, int64_t work);

/* The same among the items and knapsacks that a residual has chosen, with sizes for multipliers. */
void rule_root_pack_within(struct rule_root *root, const struct residual *residual,
                           const double *sizes, int64_t work);

/* Whether a path of nodes fits in memory. */
bool rule_root_has_room(const struct rule_root *root);

int64_t rule_root_first_work(const struct rule_root *root);

/* For mkp_bounds. True if the master converged. */
bool rule_root_converge(struct rule_root *root);

#endif
