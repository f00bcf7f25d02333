/* Estimates how likely each option is to be in a packing. A guide only: it proves nothing. */
#ifndef MKP_ODDS_H
#define MKP_ODDS_H

#include "packing/choices.h"

/* Brings the odds closer to balance, given each row's supply and its number of options. Returns how
 * far off they were on the last sweep: near 0 for a sound problem. */
double odds_balance(struct budget *budget, const struct listing *listing, const int32_t *supply,
                    const int32_t *degree, struct choices *choices, int sweeps);

#endif
