/* For the corner relaxation, patterns of one class are alike, and only the best matters. So where
 * those within the gap are too many to list, a table by weight and class finds the few that stand
 * for all. It ignores the supplies, which only relaxes. */
#ifndef MKP_CLASS_PATTERNS_H
#define MKP_CLASS_PATTERNS_H

#include "search/class_paths.h"
#include "search/pattern_enumeration.h"

/* `steps` has the class of one copy in each item row. The result has the patterns of `few`, and
 * then, for any pattern within the gap, one of its class and group that loses no more. False if
 * they are too many. Allocates from the budget. */
bool class_patterns_list(struct class_paths *paths, struct path *steps,
                         const struct enumeration *few, struct enumeration *all);

#endif
