/* A row that gives knapsacks by itself: "Capacity,50", "Capacities,100,80" or "# max weight: 50".
 */
#ifndef MKPD_CAPACITY_LINE_H
#define MKPD_CAPACITY_LINE_H

#include "formats/table/amounts.h"

bool capacity_line_is(const struct row *row, enum reach reach);

/* For a row that is one. A refusal has its place. */
bool capacity_line_add(const struct row *row, struct amounts *amounts, struct refusal *refusal);

#endif
