/* Instances with rules, in the shapes that people bring. */
#ifndef MKPD_RULE_FAMILY_H
#define MKPD_RULE_FAMILY_H

#include <stdio.h>

#include "cli/family.h"

enum rule_family {
    RULE_FAMILY_TRUCKS,
    RULE_FAMILY_HOSTS,
    RULE_FAMILY_CLASSES,
    RULE_FAMILY_PORTFOLIO,
    RULE_FAMILY_FLEET,
    RULE_FAMILY_CREWS
};

/* Writes the members of a JSON object, without its braces. It needs no memory, so it leaves the
 * sample's arrays alone. */
void rule_family_write(enum rule_family family, const struct sample *sample, FILE *out);

#endif
