/* The rules of an instance as sent, entry by entry. */
#ifndef MKP_ENTRY_RULES_H
#define MKP_ENTRY_RULES_H

#include "instance/instance.h"

const struct item_rules *item_rules_of(const mkp_instance *instance, int32_t item);
const struct knapsack_rules *knapsack_rules_of(const mkp_instance *instance, int32_t knapsack);

/* The knapsack's quantity, or what stands for an unlimited one. */
int32_t knapsack_copies(const mkp_instance *instance, int32_t knapsack);

/* The item's numbers in that knapsack. False if it is not allowed there. */
bool item_offer(const mkp_instance *instance, int32_t item, int32_t knapsack, struct offer *offer);

/* NULL if the resource is unlimited there. */
const mkp_number *knapsack_limit(const struct knapsack_rules *rules, size_t resource);

#endif
