/* A verification under way, and what it has found. */
#ifndef MKP_AUDIT_H
#define MKP_AUDIT_H

#include "check/claim.h"
#include "instance/entry_rules.h"

enum { FAULTS_KEPT = 100 };

struct mkp_verdict {
    mkp_findings findings;
    mkp_fault faults[FAULTS_KEPT];
};

struct audit {
    const mkp_instance *instance;
    const mkp_claim *claim;
    bool ruled; /* the certificate is for the formula with rules */
    mkp_verdict *verdict;
    int64_t *times_packed, *times_unpacked; /* for each item */
    int64_t *times_loaded;                  /* for each knapsack */
    struct decimal_sum profit, cost;
    struct decimal_sum objective; /* profit less cost */
    int64_t knapsacks_used;
};

static inline void fault_with(struct audit *audit, mkp_fault_kind kind, size_t index,
                              mkp_number actual, size_t other) {
    size_t place = audit->verdict->findings.fault_count++;
    if (place < FAULTS_KEPT)
        audit->verdict->faults[place] = (mkp_fault){kind, index, actual, other};
}

static inline void fault(struct audit *audit, mkp_fault_kind kind, size_t index,
                         mkp_number actual) {
    fault_with(audit, kind, index, actual, 0);
}

static inline mkp_number whole(int64_t number) { return (mkp_number){number, 0}; }

static inline mkp_number in_full(const struct decimal_sum *sum, enum rounding rounding) {
    return decimal_sum_round(sum, -MAX_PLACES, rounding);
}

/* A total with a fraction and over 15 significant digits may be stated rounded to 15. */
static inline bool understates(struct figure figure, const struct decimal_sum *total) {
    return figure.given &&
           decimal_compare(figure.number, decimal_sum_round(total, 0, ROUND_DOWN)) < 0;
}

static inline bool overstates(struct figure figure, const struct decimal_sum *total) {
    return figure.given &&
           decimal_compare(figure.number, decimal_sum_round(total, 0, ROUND_UP)) > 0;
}

static inline bool misstates(struct figure figure, const struct decimal_sum *total) {
    return understates(figure, total) || overstates(figure, total);
}

#endif
