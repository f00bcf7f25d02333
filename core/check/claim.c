/* Collects a claim. A refused part leaves it as it was. */
#include "check/claim.h"

#include "instance/decimal.h"

#include <stdlib.h>
#include <string.h>

mkp_claim *mkp_claim_new(void) { return calloc(1, sizeof(mkp_claim)); }

void mkp_claim_free(mkp_claim *claim) {
    if (!claim) return;
    for (size_t load = 0; load < claim->load_count; load++) {
        free(claim->loads[load].list.items);
        free(claim->loads[load].uses);
    }
    free(claim->loads);
    free(claim->unpacked.items);
    free(claim->multipliers);
    free(claim);
}

/* NULL only on failure, even for a count of 0. */
static void *copy_of(const void *array, size_t count, size_t size) {
    void *copy = reallocarray(NULL, count > 0 ? count : 1, size);
    return copy && count > 0 ? memcpy(copy, array, count * size) : copy;
}

static mkp_error take_figure(const mkp_number *number, struct figure *figure) {
    *figure = number ? (struct figure){true, *number} : (struct figure){0};
    return decimal_normalize(&figure->number);
}

static bool make_room_for_load(mkp_claim *claim) {
    if (claim->load_count < claim->loads_allocated) return true;
    size_t count = 2 * claim->loads_allocated + 8;
    struct claimed_load *loads = reallocarray(claim->loads, count, sizeof *loads);
    if (!loads) return false;
    claim->loads = loads;
    claim->loads_allocated = count;
    return true;
}

mkp_error mkp_claim_load(mkp_claim *claim, size_t knapsack, const uint32_t *items, size_t count,
                         const mkp_number *weight, const mkp_number *profit) {
    struct claimed_load load = {.knapsack = knapsack};
    mkp_error error = take_figure(weight, &load.weight);
    if (!error) error = take_figure(profit, &load.profit);
    if (error) return error;
    if (!make_room_for_load(claim)) return MKP_ERROR_MEMORY;
    load.list = (struct item_list){copy_of(items, count, sizeof *items), count};
    if (!load.list.items) return MKP_ERROR_MEMORY;
    claim->loads[claim->load_count++] = load;
    return MKP_OK;
}

mkp_error mkp_claim_uses(mkp_claim *claim, size_t load, const mkp_amount *uses, size_t count,
                         const mkp_number *class_count) {
    if (load >= claim->load_count) return MKP_ERROR_ARGUMENT;
    mkp_amount *copy = copy_of(uses, count, sizeof *uses);
    if (!copy) return MKP_ERROR_MEMORY;
    struct figure classes;
    mkp_error error = take_figure(class_count, &classes);
    for (size_t at = 0; at < count && !error; at++)
        error = copy[at].resource < MKP_MAX_RESOURCES ? decimal_normalize(&copy[at].amount)
                                                      : MKP_ERROR_ARGUMENT;
    free(error ? copy : claim->loads[load].uses);
    if (error) return error;
    claim->loads[load].uses = copy;
    claim->loads[load].use_count = count;
    claim->loads[load].class_count = classes;
    return MKP_OK;
}

mkp_error mkp_claim_cost(mkp_claim *claim, const mkp_number *cost,
                         const mkp_number *knapsacks_used) {
    struct figure paid, used;
    mkp_error error = take_figure(cost, &paid);
    if (!error) error = take_figure(knapsacks_used, &used);
    if (error) return error;
    claim->cost = paid;
    claim->knapsacks_used = used;
    return MKP_OK;
}

mkp_error mkp_claim_outcome(mkp_claim *claim, mkp_outcome outcome) {
    if ((unsigned)outcome > MKP_UNKNOWN) return MKP_ERROR_ARGUMENT;
    claim->outcome = outcome;
    return MKP_OK;
}

mkp_error mkp_claim_unpacked(mkp_claim *claim, const uint32_t *items, size_t count) {
    uint32_t *copy = copy_of(items, count, sizeof *items);
    if (!copy) return MKP_ERROR_MEMORY;
    free(claim->unpacked.items);
    claim->unpacked = (struct item_list){copy, count};
    return MKP_OK;
}

mkp_error mkp_claim_bounds(mkp_claim *claim, const mkp_number *lower_bound,
                           const mkp_number *upper_bound, bool optimal) {
    struct figure lower, upper;
    mkp_error error = take_figure(lower_bound, &lower);
    if (!error) error = take_figure(upper_bound, &upper);
    if (error) return error;
    claim->lower_bound = lower;
    claim->upper_bound = upper;
    claim->optimal = optimal;
    return MKP_OK;
}

mkp_error mkp_claim_certificate(mkp_claim *claim, const mkp_number *multipliers, size_t count,
                                mkp_number value) {
    mkp_number *copy = copy_of(multipliers, count, sizeof *multipliers);
    if (!copy) return MKP_ERROR_MEMORY;
    mkp_error error = decimal_normalize(&value);
    for (size_t item = 0; item < count && !error; item++) error = decimal_normalize(&copy[item]);
    if (error) {
        free(copy);
        return error;
    }
    free(claim->multipliers);
    claim->multipliers = copy;
    claim->multiplier_count = count;
    claim->certificate_value = value;
    return MKP_OK;
}
