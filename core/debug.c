#include "debug.h"

#include <stdlib.h>

/* For each copy of a knapsack in input order, its number in the problem. */
static void number_knapsacks(const struct scaling *scaling, int32_t *numbers) {
    for (int32_t entry = 0; entry < scaling->source.knapsack_entries; entry++)
        for (int32_t nth = 0; nth < scaling->source.quantity[entry]; nth++)
            *numbers++ = scaling->origin.first_knapsack[entry] + nth;
}

static bool read_packing(const char *text, const struct scaling *scaling, const int32_t *numbers,
                         int32_t *packing) {
    for (int32_t entry = 0; entry < scaling->source.item_count; entry++)
        for (int32_t nth = 0; nth < scaling->source.copies[entry]; nth++) {
            char *end = NULL;
            long place = strtol(text, &end, 10);
            if (end == text || place < -1 || place >= scaling->problem.knapsack_count) return false;
            text = end;
            int32_t first = scaling->origin.first_copy[entry];
            if (first != LEFT_OUT) packing[first + nth] = place < 0 ? UNPACKED : numbers[place];
        }
    return true;
}

mkp_error debug_know_optimum(const mkp_options *options, const struct scaling *scaling,
                             struct run *run) {
    const char *text = options->known_optimum;
    if (!text && DEBUGGING) text = secure_getenv("MKP_KNOWN_OPTIMUM");
    if (!text) return MKP_OK;
    int32_t *numbers = BUDGET_RAW(run->budget, int32_t, run->problem->knapsack_count);
    int32_t *packing = BUDGET_RAW(run->budget, int32_t, run->problem->copy_count);
    if (!numbers || !packing) return MKP_ERROR_MEMORY;
    number_knapsacks(scaling, numbers);
    bool valid = read_packing(text, scaling, numbers, packing) && run_know_optimum(run, packing);
    return valid ? MKP_OK : MKP_ERROR_ARGUMENT;
}
