/* Assertions. They are checked in a debug build (-DMKP_DEBUG, as under the sanitizers), and
 * elsewhere only compiled. A condition spends no work, so both builds give the same reports. */
#ifndef MKP_INVARIANT_H
#define MKP_INVARIANT_H

#include <stdbool.h>

#ifdef MKP_DEBUG
#define DEBUGGING true
#else
#define DEBUGGING false
#endif

/* Says what went wrong on standard error, and aborts. */
_Noreturn void invariant_broken(const char *what, const char *where);

#define INVARIANT(condition)                                                                       \
    (!DEBUGGING || (condition) ? (void)0 : invariant_broken(#condition, __func__))

#endif
