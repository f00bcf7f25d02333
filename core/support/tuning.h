/* The constants of tuning.def, as `tuning.name`. They are no public options: the environment
 * variable MKP_TUNING overrides them for experiments, as in "use_dives=0,first_box=0.02". */
#ifndef MKP_TUNING_H
#define MKP_TUNING_H

#include <stdbool.h>

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, in the table's order */
struct tuning {
#define TUNE(type, name, preset) type name;
#include "support/tuning.def"
#undef TUNE
};

/* Written only by tuning_load, and shared like lp_solve's statics: one solve at a time. */
extern struct tuning tuning;

/* Sets the defaults, and then the overrides, which may be NULL. False for an unknown name, or for a
 * value that is not positive (for a switch: not 0 or 1). */
bool tuning_load(const char *overrides);

#endif
