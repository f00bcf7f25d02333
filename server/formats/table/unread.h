/* Accounts for a table's columns that hold neither a role nor a rule. */
#ifndef MKPD_UNREAD_H
#define MKPD_UNREAD_H

#include "formats/table/section.h"

/* Warns of each, with the option that would obey one that looks like a rule.
 *
 * With no profits, profit is weight, which is wrong if they are there under an unusual name. So
 * there a column of numbers is refused, with its place. */
bool unread_account_for(const struct section *section, struct refusal *refusal);

/* Whether it would be refused. */
bool unread_may_hold_profits(const struct section *section);

#endif
