#include "instance/placement.h"

#include <stdlib.h>

/* Each place's knapsack in the problem, or the inverse, from index UNPACKED at [0]. NULL when out
 * of memory. */
static int32_t *new_numbering(const struct scaling *scaling, bool inverse) {
    int32_t *table = reallocarray(NULL, (size_t)scaling->problem.knapsack_count + 1, sizeof *table);
    if (!table) return NULL;
    table[0] = inverse ? NO_PLACE : UNPACKED;
    for (int32_t entry = 0, place = 1; entry < scaling->source.knapsack_entries; entry++)
        for (int32_t copy = 0; copy < scaling->source.quantity[entry]; copy++, place++) {
            int32_t knapsack = scaling->origin.first_knapsack[entry] + copy;
            table[inverse ? knapsack - UNPACKED : place] = inverse ? place : knapsack;
        }
    return table;
}

bool placement_from_packing(const struct scaling *scaling, const int32_t *packing,
                            int32_t *place_of_copy) {
    int32_t *places = new_numbering(scaling, true);
    if (!places) return false;
    int32_t host = scaling->weight_grid.exact && scaling->problem.knapsack_count > 0 ? 1 : NO_PLACE;
    for (int32_t item = 0; item < scaling->source.item_count; item++) {
        int32_t first = scaling->origin.first_copy[item];
        for (int32_t copy = 0; copy < scaling->source.copies[item]; copy++)
            if (first != LEFT_OUT)
                *place_of_copy++ = places[packing[first + copy] - UNPACKED];
            else
                *place_of_copy++ = scaling_weightless(scaling, item) ? host : NO_PLACE;
    }
    free(places);
    return true;
}

bool placement_to_packing(const struct scaling *scaling, const int32_t *place_of_copy,
                          int32_t *packing) {
    int32_t *knapsacks = new_numbering(scaling, false);
    if (!knapsacks) return false;
    for (int32_t item = 0; item < scaling->source.item_count; item++) {
        int32_t first = scaling->origin.first_copy[item];
        for (int32_t copy = 0; copy < scaling->source.copies[item]; copy++, place_of_copy++)
            if (first != LEFT_OUT) packing[first + copy] = knapsacks[*place_of_copy];
    }
    free(knapsacks);
    return true;
}

struct decimal_sum placement_profit(const mkp_instance *instance, const int32_t *place_of_copy) {
    struct decimal_sum profit = {0};
    for (int32_t item = 0; item < instance->items.count; item++)
        for (int32_t left = instance->items.quantity[item]; left > 0; left--)
            if (*place_of_copy++ != NO_PLACE)
                decimal_add(&profit, series_at(&instance->profit, item));
    return profit;
}
