/* The order of a text's numbers, as a list of parts such as "n,m,profit_weight,capacities":
 *
 *   n, m                            the count of items, and of knapsacks
 *   profits, weights, quantities    a number for each item
 *   capacities, capacity            one for each knapsack; the only one
 *   profit_weight and the like      a row for each item, of id, profit, weight, quantity and skip
 *   skip, selection                 left out: one number; a 0 or 1 for each item
 *
 * Where no count has come before it, a list takes one line, and rows take the lines of their width.
 */
#ifndef MKPD_LAYOUT_H
#define MKPD_LAYOUT_H

#include "formats/layout/reading.h"

enum { MOST_PARTS = 12, MOST_FIELDS = 8 };

enum part_type { PART_COUNT, PART_SINGLE, PART_LIST, PART_SELECTION };

struct part {
    enum part_type type;
    enum entry_kind kind;
    size_t width;
    enum role fields[MOST_FIELDS]; /* ROLE_COUNT for one that is skipped */
};

struct layout {
    struct part parts[MOST_PARTS];
    size_t part_count;
};

bool layout_parse(struct text list, struct layout *layout, struct refusal *refusal);

/* What comes of laying a layout over a text. */
struct placing {
    struct reading reading;
    size_t needed;  /* numbers, counts included; SIZE_MAX if a count is none */
    bool lines_fit; /* each row has a line of its own, and each list whole lines */
};

/* `start` is before the text's `number_count` numbers. With `in_haste`, it gives up at the first
 * line that does not fit. True if the layout takes exactly those numbers. */
bool layout_place(const struct layout *layout, struct scanner start, size_t number_count,
                  bool in_haste, struct placing *placing);

#endif
