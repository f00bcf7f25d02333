/* Instances in the shapes that people bring: long-tailed sizes in bytes, cents or grams, few
 * distinct weights, equal or very unequal knapsacks, and room for nearly everything. */
#ifndef MKPD_FAMILY_H
#define MKPD_FAMILY_H

#include <stdbool.h>
#include <stdint.h>

enum family {
    FAMILY_FILES,
    FAMILY_INVOICES,
    FAMILY_FREIGHT,
    FAMILY_PROJECTS,
    FAMILY_MACHINES,
    FAMILY_CUTS,
    FAMILY_ADVERTS,
    FAMILY_PARCELS,
    FAMILY_TARIFF,
    FAMILY_COUNT
};

enum { WHOLE_SHARE = 1000000, FAMILY_MOST_COUNT = 10000000 };

/* At least one knapsack, and at most FAMILY_MOST_COUNT of them and of the items. Invoices need an
 * item for each knapsack. */
struct sample {
    int64_t item_count, knapsack_count;
    int64_t share; /* of the total weight that the knapsacks hold: 1 to WHOLE_SHARE */
    int64_t seed;
    int64_t *profits, *weights, *capacities;
};

/* Allocates and fills the arrays. False when memory is short. Free the sample either way. */
bool family_draw(enum family family, struct sample *sample);
void family_free(struct sample *sample);

#endif
