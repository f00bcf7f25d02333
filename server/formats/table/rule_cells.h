/* Gives entries the rules in their rows. A rule may name any entry, so this is a second pass over
 * the text, made only if there are rules. An empty cell gives none. */
#ifndef MKPD_RULE_CELLS_H
#define MKPD_RULE_CELLS_H

#include "formats/table/rule_columns.h"

/* A refusal has its place. */
bool rule_cells_read(const struct section tables[ENTRY_KINDS], const struct rule_columns *columns,
                     struct amounts *amounts, struct refusal *refusal);

#endif
