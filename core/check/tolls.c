/* Subgradient descent on the Lagrangian bound, with steps that shrink geometrically (Goffin, 1977).
 * It is the verifier's only floating point, and steers nothing but effort.
 *
 * The total value and the room in each dimension are scaled to 1, which puts the best tolls in the
 * unit cube.
 */
#include "check/tolls.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_DIMENSION = 100, MOST_STEPS = 2000 };
static const double FIRST_STEP = 0.25, LAST_STEP = 1e-9;

struct descent {
    const struct cargo *cargo;
    double per_value, *per_size; /* what scales them */
    double *tolls, *slope;
};

static double surplus_of(const struct descent *descent, const struct parcel *parcel) {
    double surplus = (double)parcel->value * descent->per_value;
    for (int32_t at = 0; at < descent->cargo->dimensions; at++)
        surplus -= descent->tolls[at] * descent->per_size[at] * (double)parcel->size[at];
    return surplus;
}

/* Takes what pays its tolls. Returns the surplus. */
static double take_from(const struct descent *descent, const struct batch *batch) {
    double surplus = batch->ticketed ? surplus_of(descent, batch->parcels) : 0;
    for (int64_t index = batch->ticketed; index < batch->count; index++) {
        double more = surplus_of(descent, &batch->parcels[index]);
        if (more > 0) surplus += more;
    }
    if (surplus <= 0) return 0;
    for (int64_t index = 0; index < batch->count; index++) {
        const struct parcel *parcel = &batch->parcels[index];
        if (index > 0 && surplus_of(descent, parcel) <= 0) continue;
        for (int32_t at = 0; at < descent->cargo->dimensions; at++)
            descent->slope[at] -= descent->per_size[at] * (double)parcel->size[at];
    }
    return surplus;
}

/* Also sets the slope. */
static double bound_of(const struct descent *descent) {
    const struct cargo *cargo = descent->cargo;
    double bound = 0;
    for (int32_t at = 0; at < cargo->dimensions; at++) {
        bound += descent->tolls[at];
        descent->slope[at] = 1;
    }
    for (int64_t at = 0; at < cargo->batch_count; at++)
        bound += take_from(descent, &cargo->batches[at]);
    return bound;
}

/* False at the bottom. */
static bool step_down(const struct descent *descent, double step) {
    double squares = 0;
    for (int32_t at = 0; at < descent->cargo->dimensions; at++)
        if (descent->tolls[at] > 0 || descent->slope[at] < 0)
            squares += descent->slope[at] * descent->slope[at];
    if (squares == 0) return false;
    for (int32_t at = 0; at < descent->cargo->dimensions; at++)
        descent->tolls[at] =
            fmax(0, descent->tolls[at] - step * descent->slope[at] / sqrt(squares));
    return true;
}

wide *tolls_choose(struct budget *budget, const struct cargo *cargo, wide unit) {
    int64_t dimensions = cargo->dimensions;
    wide *tolls = BUDGET_RAW(budget, wide, dimensions);
    double *best = BUDGET_NEW(budget, double, 4 * dimensions);
    if (!tolls || !best) return NULL;
    struct descent descent = {cargo, 1 / (double)cargo->total_value, best + dimensions,
                              best + 2 * dimensions, best + 3 * dimensions};
    for (int64_t at = 0; at < dimensions; at++)
        descent.per_size[at] = 1 / (double)max64(cargo->room[at], 1);

    int64_t steps = min64(STEPS_PER_DIMENSION * dimensions, MOST_STEPS);
    double lowest = INFINITY;
    for (int64_t step = 0; step < steps; step++) {
        double bound = bound_of(&descent), progress = (double)step / (double)steps;
        if (bound < lowest) {
            lowest = bound;
            memcpy(best, descent.tolls, (size_t)dimensions * sizeof *best);
        }
        if (budget_spend(budget, 4 * dimensions * cargo->parcel_count) ||
            !step_down(&descent, FIRST_STEP * pow(LAST_STEP / FIRST_STEP, progress)))
            break;
    }
    for (int64_t at = 0; at < dimensions; at++)
        tolls[at] = (wide)(best[at] * descent.per_size[at] * (double)(cargo->total_value * unit));
    return tolls;
}
