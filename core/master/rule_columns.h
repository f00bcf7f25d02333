/* Patterns under rules. Each is for one group of knapsacks, and carries its losses and cost. */
#ifndef MKP_RULE_COLUMNS_H
#define MKP_RULE_COLUMNS_H

#include "master/master.h"

/* Adds the patterns of a packing, as far as the master's residual lets them in. */
void rule_columns_from_packing(struct master *master, const int32_t *packing);

/* Adds what is left of the useful patterns of a master with a wider residual. */
void rule_columns_inherit(struct master *master, const struct master *wider);

/* After a pricing: for each group, further patterns that gain at the duals and share no copy with
 * the earlier ones, since an LP needs many for knapsacks that are alike. Returns how many. */
int32_t rule_columns_add_disjoint(struct master *master, double threshold);

/* Sets the master's usage and shares from the columns' levels, and raises its at_least to their
 * worth. */
void rule_columns_appraise(struct master *master);

/* Raises `at_least` to what the mix proves in integers. No column breaks the residual's limits. */
void rule_columns_prove(struct master *master);

#endif
