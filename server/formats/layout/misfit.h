/* Why a text of numbers fits no layout, and what would make it fit. Each refusal has its place. */
#ifndef MKPD_MISFIT_H
#define MKPD_MISFIT_H

#include "formats/layout/detection.h"

/* For a shape with a stray word, or with no numbers. */
bool misfit_refuse_words(const struct shape *shape, struct refusal *refusal);

/* `remedy` may be NULL. */
bool misfit_refuse(const struct shape *shape, const struct known_layout *remedy,
                   struct refusal *refusal);

/* For the layout that an option names, which takes other than all the numbers. */
bool misfit_refuse_forced(const struct shape *shape, const char *name,
                          const struct placing *placing, struct refusal *refusal);

/* How to have lines of one width read as a table. */
const char *misfit_table_advice(const struct shape *shape);

/* Puts a refusal at the second number, where the counts usually end. */
bool misfit_blame_counts(const struct shape *shape, struct refusal *refusal);

#endif
