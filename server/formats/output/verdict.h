/* The answer to a verification, in the user's terms: ids, and what is and is not proven. */
#ifndef MKPD_VERDICT_H
#define MKPD_VERDICT_H

#include "formats/json/claim.h"

enum validity { VALIDITY_REFUTED, VALIDITY_UNDECIDED, VALIDITY_VALID };

struct verdict {
    enum validity validity;
    mkp_findings findings;
    bool has_bound;             /* findings.certified_upper_bound is one */
    bool upper_bound_certified; /* the report's own upper_bound follows from the certificate */
    char detail[REFUSAL_DETAIL_SIZE];
    const struct notes *problems; /* the claim's */
};

/* Adds libmkp's faults to the claim's own. */
void verdict_make(const struct input *input, struct claim *claim, const mkp_verdict *checked,
                  struct verdict *verdict);

const char *certificate_status_name(mkp_certificate_status status);

void verdict_write_json(const struct input *input, const struct verdict *verdict,
                        struct buffer *out);

#endif
