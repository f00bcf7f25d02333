/* A cell that lists ids, as "van; reefer" does, or amounts by id, as "van: 12; reefer: 8" does.
 *
 * Semicolons, bars or line ends separate the members. Commas do where there are none of those.
 */
#ifndef MKPD_LISTS_H
#define MKPD_LISTS_H

#include "formats/request/refusal.h"

struct list {
    struct text rest;
    const char *separators;
};

struct list list_of_ids(struct text cell);

/* The comma in a lone "van: 1,5" belongs to the number. */
struct list list_of_amounts(struct text cell);

/* Takes the next member that is not empty. */
bool list_next(struct list *list, struct text *member);

struct keyed {
    struct text id, amount;
};

/* Splits "van: 12" or "van=12". The caller adds the place to a refusal. */
bool keyed_read(struct text member, struct keyed *keyed, struct refusal *refusal);

/* Whether it starts with an id and a number. A time such as 1:30 does not. */
bool cell_is_by_knapsack(struct text cell);

#endif
