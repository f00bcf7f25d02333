/* Dives under rules: down from the root without looking back, and then a short tree search from
 * just above where that ended. */
#ifndef MKP_RULE_DIVE_H
#define MKP_RULE_DIVE_H

#include "bounds/rule_root.h"

/* Whether the root's master is good enough to start from. */
bool rule_dive_suits(const struct rule_root *root);

/* `noise` lets a choice differ from the likeliest. The work is that of the tree search. */
void rule_dive(struct rule_root *root, double noise, uint64_t *random, int64_t work);

#endif
