/* How a reader gives rules to entries that it has added, so that the same checks and limits hold in
 * every format. Numbers come as they were sent. Refusals name the cause; the reader adds the place.
 */
#ifndef MKPD_RULING_H
#define MKPD_RULING_H

#include "formats/request/input.h"

enum { MOST_TERMS = 10000000 };

/* Says that the entry has the rule. That is all of RULE_REQUIRED, and what an empty list needs. */
bool ruling_give(struct input *input, enum rule rule, size_t entry, struct refusal *refusal);

/* Adds an id to RULE_ALLOWED or RULE_REQUIRES. What it names must have been added. */
bool ruling_add_id(struct input *input, enum rule rule, size_t item, struct text id,
                   struct refusal *refusal);

/* Adds a number to RULE_PROFITS or RULE_WEIGHTS by a knapsack's id, or to RULE_USES or RULE_LIMITS
 * by a resource's name. */
bool ruling_add_amount(struct input *input, enum rule rule, size_t entry, struct text name,
                       mkp_number amount, struct refusal *refusal);

/* RULE_MAX_ITEMS, RULE_MAX_CLASSES or RULE_COST. */
bool ruling_set_number(struct input *input, enum rule rule, size_t knapsack, mkp_number number,
                       struct refusal *refusal);

/* Classes are compared as text, as ids are. */
bool ruling_set_class(struct input *input, size_t item, struct text name, bool is_integer,
                      struct refusal *refusal);

/* Refuses a resource that no knapsack limits, once all limits have been added. */
bool ruling_check_limited(const struct input *input, struct text resource, struct refusal *refusal);

/* After the last reader and tidy_entries: spells out pack_all, makes the rules ready for looking
 * up, warns of doubtful ones, and hands them to the library. */
bool ruling_finish(struct input *input, struct refusal *refusal);

#endif
