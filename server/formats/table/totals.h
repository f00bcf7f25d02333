/* Tells a totals row from an item, by its label and by whether it adds up. */
#ifndef MKPD_TOTALS_H
#define MKPD_TOTALS_H

#include "formats/table/header.h"

/* Of the rows so far. Starts zeroed. */
struct totals {
    size_t row_count;
    double once[ROLE_ID], with_copies[ROLE_ID];
};

enum totals_label {
    LABEL_NONE,
    LABEL_LIKE_TOTAL, /* as in "Total weight", or "Total Recall" */
    LABEL_TOTAL
};

/* `values` has a number for each amount. */
void totals_add(struct totals *totals, const mkp_number values[ROLE_ID]);

enum totals_label totals_label(const struct row *row, const struct header *header);

/* Whether the row has an amount, and all that it has are their columns' sums. The clearer its
 * label, the less is asked. */
bool totals_match(const struct totals *totals, const struct row *row, const struct header *header,
                  enum totals_label label);

#endif
