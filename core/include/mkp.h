/* libmkp: proven bounds and optima for the 0-1 multiple knapsack problem.
 *
 * Build an instance, call mkp_bounds or mkp_solve, read the report. The library does no I/O.
 * A report always holds valid bounds and, unless items are required, a feasible packing: running
 * out of time or memory is an outcome (mkp_stop_reason), not an error (mkp_error).
 *
 * Threads: objects are independent, and a const one may be read from several threads. lp_solve has
 * writable statics, so run one mkp_bounds or mkp_solve at a time in a process.
 *
 * Later releases may add enumerators; existing ones keep their values. Every *_free accepts NULL.
 */
#ifndef MKP_H
#define MKP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MKP_VERSION "0.1.0"

/* An exact decimal, digits x 10^exponent: 10.5 is {105, -1}. Up to 400 decimal places are taken.
 * Numbers that the library returns have no positive exponent, and no zeros ending a fraction. */
typedef struct mkp_number {
    int64_t digits;
    int32_t exponent;
} mkp_number;

double mkp_number_to_double(mkp_number number);

typedef enum mkp_error {
    MKP_OK = 0,
    MKP_ERROR_MEMORY = 1,           /* too little memory for any answer */
    MKP_ERROR_ARGUMENT = 2,         /* an unknown option, or a value outside its range */
    MKP_ERROR_NEGATIVE = 3,         /* a negative weight, capacity or quantity */
    MKP_ERROR_NUMBER_TOO_LARGE = 4, /* a number beyond 2^53 */
    MKP_ERROR_TOTAL_TOO_LARGE = 5,  /* profits, weights or capacities adding up to over 2^62 */
    MKP_ERROR_TOO_MANY = 6,         /* over 2^30 items or knapsacks, copies counted */
    MKP_ERROR_INTERNAL = 7          /* a result failed its final check and was withheld */
} mkp_error;

const char *mkp_error_text(mkp_error error);

/* ---- Instances. Items and knapsacks are numbered from 0, in the order added. ---- */

typedef struct mkp_instance mkp_instance;

mkp_instance *mkp_instance_new(void); /* NULL when out of memory */
void mkp_instance_free(mkp_instance *instance);

/* A refused entry leaves the instance as it was. */
mkp_error mkp_add_item(mkp_instance *instance, mkp_number profit, mkp_number weight,
                       int64_t quantity);
mkp_error mkp_add_knapsack(mkp_instance *instance, mkp_number capacity, int64_t quantity);

/* ---- Rules. They name entries that have been added, and hold for each copy. A call copies its
 * arguments and replaces an earlier one for that entry; a refused call changes nothing. ---- */

enum { MKP_MAX_RESOURCES = 1000 };

/* An amount of a resource other than weight. Resources are numbered from 0, by the caller. */
typedef struct mkp_amount {
    size_t resource;
    mkp_number amount;
} mkp_amount;

/* Every copy of the item must be packed. */
mkp_error mkp_set_required(mkp_instance *instance, size_t item);

/* If any copy of the item is packed, so is every copy of these items. */
mkp_error mkp_set_requires(mkp_instance *instance, size_t item, const size_t *items, size_t count);

/* Only these knapsacks, each named once, may take the item. `profits` and `weights`, unless NULL,
 * give its numbers in each of them, in place of those that it was added with. */
mkp_error mkp_set_allowed(mkp_instance *instance, size_t item, const size_t *knapsacks,
                          const mkp_number *profits, const mkp_number *weights, size_t count);

/* Each resource is named at most once. One that is not named is unused, or unlimited. */
mkp_error mkp_set_uses(mkp_instance *instance, size_t item, const mkp_amount *uses, size_t count);
mkp_error mkp_set_limits(mkp_instance *instance, size_t knapsack, const mkp_amount *limits,
                         size_t count);

mkp_error mkp_set_class(mkp_instance *instance, size_t item, uint32_t class_number);
mkp_error mkp_set_max_classes(mkp_instance *instance, size_t knapsack, int64_t most);
mkp_error mkp_set_max_items(mkp_instance *instance, size_t knapsack, int64_t most);

/* Paid for each copy that holds anything. The objective is profit less cost. */
mkp_error mkp_set_cost(mkp_instance *instance, size_t knapsack, mkp_number cost);

/* In place of its quantity, the knapsack has as many copies as all the items together. */
mkp_error mkp_set_unlimited(mkp_instance *instance, size_t knapsack);

/* Whether a rule can bind; uses, classes and costs of 0 cannot by themselves. MKP_COLUMN_GENERATION
 * is then the only method computed, and mkp_bounds and mkp_solve check the totals of the rules. */
bool mkp_has_rules(const mkp_instance *instance);

/* ---- Options. NULL stands for the defaults wherever options are taken. ---- */

typedef struct mkp_options mkp_options;
typedef struct mkp_report mkp_report;

typedef enum mkp_method {
    MKP_LINEAR = 0,
    MKP_SURROGATE = 1,
    MKP_LAGRANGIAN = 2,
    MKP_COLUMN_GENERATION = 3,
    MKP_COMBINED = 4
} mkp_method;

typedef enum mkp_option {
    MKP_TIME_LIMIT = 0,   /* wall-clock seconds; default 10 */
    MKP_MEMORY_LIMIT = 1, /* bytes of working memory; default 2 GiB */
    MKP_GAP_LIMIT = 2,    /* mkp_solve stops at this relative gap; default 0 */
    MKP_TOLERANCE = 3,    /* relative width of a converged bound, 1e-12 to 1; default 1e-6 */
    MKP_METHODS = 4,      /* a sum of 1 << mkp_method; default all */
    MKP_CERTIFICATE = 5,  /* 1 asks for a certificate; default 0 */
    MKP_STATISTICS = 6 /* 1 asks for counters and times, and for progress every second; default 0 */
} mkp_option;

mkp_options *mkp_options_new(void); /* NULL when out of memory */
void mkp_options_free(mkp_options *options);
mkp_error mkp_set_option(mkp_options *options, mkp_option option, double value);

/* `cancelled` is polled thousands of times a second; once it returns true the call winds up. */
void mkp_set_cancel(mkp_options *options, bool (*cancelled)(void *context), void *context);

/* `progress` gets the first packing and then improvements, spaced so that reporting takes a small
 * share of the time. The report is valid only during the callback; ignore its stop_reason. */
void mkp_set_progress(mkp_options *options,
                      void (*progress)(const mkp_report *report, void *context), void *context);

/* ---- Computing. On MKP_OK the caller owns *report; otherwise it is NULL. ---- */

/* Takes each requested bound to convergence, with a good packing beside them. */
mkp_error mkp_bounds(const mkp_instance *instance, const mkp_options *options, mkp_report **report);

/* Closes the gap, computing only the bounds that help. */
mkp_error mkp_solve(const mkp_instance *instance, const mkp_options *options, mkp_report **report);

/* ---- Reports. They are in the instance's units, and outlive it. ---- */

typedef enum mkp_stop_reason {
    MKP_STOP_COMPLETED = 0,
    MKP_STOP_TIME_LIMIT = 1,
    MKP_STOP_GAP_LIMIT = 2,
    MKP_STOP_MEMORY_LIMIT = 3,
    MKP_STOP_CANCELLED = 4,
    MKP_STOP_SOLVER_FAILURE = 5
} mkp_stop_reason;

/* Only required items can leave a report without a packing. It then has no loads, no unpacked
 * items, and neither `lower_bound` nor `gap`; an infeasible one has no bounds at all. */
typedef enum mkp_outcome {
    MKP_PACKED = 0,
    MKP_INFEASIBLE = 1, /* proven */
    MKP_UNKNOWN = 2     /* the run stopped before it found a packing */
} mkp_outcome;

/* Beside each kind: what the cause's `index` counts. */
typedef enum mkp_cause_kind {
    MKP_CAUSE_FITS_NOWHERE = 0, /* an item that must be packed */
    MKP_CAUSE_WEIGHT = 1,       /* nothing */
    MKP_CAUSE_RESOURCE = 2,     /* a resource */
    MKP_CAUSE_ITEM_COUNT = 3,   /* nothing */
    MKP_CAUSE_CLASS_COUNT = 4   /* nothing */
} mkp_cause_kind;

/* The structs below are owned by the report, and may gain members at their end. */

typedef struct mkp_summary {
    mkp_number upper_bound; /* no packing earns more */
    mkp_number lower_bound; /* the packing's profit, less its cost */
    double gap;             /* (upper - lower) / max(|upper|, |lower|), and 0 when both are 0 */
    double seconds;
    mkp_stop_reason stop_reason;
    bool optimal; /* the two bounds are exactly equal */
    bool rounded; /* the numbers fit no integer grid, so each mkp_bound is of a looser instance */
    mkp_outcome outcome;
    mkp_number profit, cost; /* of the packing */
    size_t knapsacks_used;   /* loads that hold anything */
} mkp_summary;

/* A simple reason why no packing exists. But for the first kind, what must be packed needs at least
 * `needed` in all, and the knapsacks together have only `available`. */
typedef struct mkp_cause {
    mkp_cause_kind kind;
    size_t index;
    mkp_number needed, available;
} mkp_cause;

/* The relaxation's exact value is proven to lie in [at_least, value]. */
typedef struct mkp_bound {
    mkp_number value;
    mkp_number at_least;
    double seconds;
    int64_t iterations; /* master solves */
    int64_t columns;    /* patterns generated */
    bool converged;
    bool integral; /* the packing attains the bound, within the tolerance */
} mkp_bound;

/* One copy of a knapsack and what it holds. */
typedef struct mkp_load {
    size_t knapsack;
    mkp_number weight;
    mkp_number profit;
    const uint32_t *items; /* ascending; copies repeat their number */
    size_t item_count;
    const mkp_amount *uses; /* by rising resource; those that it does not use are left out */
    size_t use_count;
    size_t class_count; /* distinct classes among its items */
} mkp_load;

void mkp_report_free(mkp_report *report);
const mkp_summary *mkp_report_summary(const mkp_report *report);

/* NULL unless the outcome is MKP_INFEASIBLE, and where no simple cause exists. */
const mkp_cause *mkp_report_cause(const mkp_report *report);

/* The packing's profit with every digit, as in "12.5", if no packing earns more; otherwise NULL. It
 * is there whenever `optimal` is set, and also when it is too long for the two bounds to be equal.
 */
const char *mkp_report_optimum(const mkp_report *report);

/* NULL for a bound that was not computed. */
const mkp_bound *mkp_report_bound(const mkp_report *report, mkp_method method);

/* Loads come in input order, one for each copy of a knapsack, or of an unlimited one for each copy
 * in use; NULL past the last. */
const mkp_load *mkp_report_load(const mkp_report *report, size_t index);

/* The items left out, ascending; copies repeat their number. */
const uint32_t *mkp_report_unpacked(const mkp_report *report, size_t *count);

/* The certificate: one multiplier for each item entry, and in *value the bound that they prove.
 * NULL unless MKP_CERTIFICATE was set. With rules they have any sign; for MKP_INFEASIBLE they are
 * for profits and costs of 0, and a negative value proves the outcome. */
const mkp_number *mkp_report_certificate(const mkp_report *report, mkp_number *value);

/* What the run did, for people to read: the names may change with the algorithms. */

typedef struct mkp_counter {
    const char *name;
    int64_t value;
} mkp_counter;

typedef struct mkp_technique {
    const char *name;
    double seconds; /* without the techniques that it called */
    int64_t calls;
    int64_t packings, bounds;                  /* how often it improved each */
    bool found_lower_bound, found_upper_bound; /* the ones in this report */
} mkp_technique;

/* NULL past the last, and unless MKP_STATISTICS was set. */
const mkp_counter *mkp_report_counter(const mkp_report *report, size_t index);
const mkp_technique *mkp_report_technique(const mkp_report *report, size_t index);

/* ---- Verifying. A claim is what a report says, from any source; none of it is trusted. ---- */

typedef struct mkp_claim mkp_claim;
typedef struct mkp_verdict mkp_verdict;

mkp_claim *mkp_claim_new(void); /* NULL when out of memory */
void mkp_claim_free(mkp_claim *claim);

/* These copy their arguments. A figure passed as NULL, or never passed, is not checked. Loads are
 * numbered from 0 in the order added; items may come in any order. */
mkp_error mkp_claim_load(mkp_claim *claim, size_t knapsack, const uint32_t *items, size_t count,
                         const mkp_number *weight, const mkp_number *profit);
mkp_error mkp_claim_unpacked(mkp_claim *claim, const uint32_t *items, size_t count);
mkp_error mkp_claim_bounds(mkp_claim *claim, const mkp_number *lower_bound,
                           const mkp_number *upper_bound, bool optimal);
mkp_error mkp_claim_certificate(mkp_claim *claim, const mkp_number *multipliers, size_t count,
                                mkp_number value);

/* For rules. A resource that `uses` does not name is not checked. The outcome is MKP_PACKED unless
 * one is claimed. */
mkp_error mkp_claim_uses(mkp_claim *claim, size_t load, const mkp_amount *uses, size_t count,
                         const mkp_number *class_count);
mkp_error mkp_claim_cost(mkp_claim *claim, const mkp_number *cost,
                         const mkp_number *knapsacks_used);
mkp_error mkp_claim_outcome(mkp_claim *claim, mkp_outcome outcome);

/* Heeds the time limit, the memory limit and the cancel callback, and may run in several threads.
 * On MKP_OK the caller owns *verdict; otherwise it is NULL. */
mkp_error mkp_verify(const mkp_instance *instance, const mkp_claim *claim,
                     const mkp_options *options, mkp_verdict **verdict);

typedef enum mkp_certificate_status {
    MKP_CERTIFICATE_ABSENT = 0,
    MKP_CERTIFICATE_VERIFIED = 1,
    MKP_CERTIFICATE_REFUTED = 2,
    MKP_CERTIFICATE_UNDECIDED = 3 /* time, memory or precision ran out */
} mkp_certificate_status;

/* Beside each kind: what the fault's `index` counts, what its `actual` holds, and what `other`
 * counts. */
typedef enum mkp_fault_kind {
    MKP_FAULT_UNKNOWN_KNAPSACK = 0,     /* load */
    MKP_FAULT_KNAPSACK_OVERUSED = 1,    /* load; the knapsack's quantity */
    MKP_FAULT_UNKNOWN_ITEM = 2,         /* item */
    MKP_FAULT_ITEM_OVERUSED = 3,        /* item; the copies packed */
    MKP_FAULT_OVER_CAPACITY = 4,        /* load; its weight */
    MKP_FAULT_LOAD_WEIGHT = 5,          /* load; its weight */
    MKP_FAULT_LOAD_PROFIT = 6,          /* load; its profit */
    MKP_FAULT_UNPACKED = 7,             /* item; the copies left out */
    MKP_FAULT_LOWER_BOUND = 8,          /* nothing; the objective, which it is not */
    MKP_FAULT_UPPER_BOUND = 9,          /* nothing; the objective, which it is below */
    MKP_FAULT_STATUS = 10,              /* nothing: called optimal, with a gap */
    MKP_FAULT_MULTIPLIER_COUNT = 11,    /* nothing; the number of item entries */
    MKP_FAULT_NEGATIVE_MULTIPLIER = 12, /* item; only without rules */
    MKP_FAULT_CERTIFICATE_VALUE = 13,   /* nothing; a value that the formula reaches */
    MKP_FAULT_NOT_ALLOWED = 14,         /* load; nothing; an item */
    MKP_FAULT_OVER_LIMIT = 15,          /* load; what it uses; a resource */
    MKP_FAULT_TOO_MANY_ITEMS = 16,      /* load; its items */
    MKP_FAULT_TOO_MANY_CLASSES = 17,    /* load; its classes */
    MKP_FAULT_REQUIRED = 18,            /* item; the copies left out */
    MKP_FAULT_REQUIRES = 19,            /* item; the copies left out of the other; an item */
    MKP_FAULT_LOAD_USE = 20,            /* load; what it uses; a resource */
    MKP_FAULT_LOAD_CLASSES = 21,        /* load; its classes */
    MKP_FAULT_COST = 22,                /* nothing; the packing's cost */
    MKP_FAULT_KNAPSACKS_USED = 23,      /* nothing; the loads that hold anything */
    MKP_FAULT_OUTCOME = 24,             /* nothing: no packing, yet loads or a lower bound */
    MKP_FAULT_NOTHING_REQUIRED = 25 /* nothing: called infeasible, yet packing nothing will do */
} mkp_fault_kind;

/* These two are owned by the verdict, and may gain members at their end. */

typedef struct mkp_fault {
    mkp_fault_kind kind;
    size_t index;
    mkp_number actual;
    size_t other;
} mkp_fault;

/* The claim is refuted if there is any fault; else it is valid, unless `certificate` is undecided.
 */
typedef struct mkp_findings {
    size_t fault_count;
    mkp_number packing_profit;
    mkp_certificate_status certificate;
    mkp_number certified_upper_bound; /* if verified and not infeasible; on the objective's grid */
    bool optimality_certified;        /* no fault, and the packing earns the certified bound */
    mkp_number packing_cost;
    mkp_number objective;         /* the packing's profit, less its cost */
    bool infeasibility_certified; /* no fault, and the certificate proves MKP_INFEASIBLE */
} mkp_findings;

void mkp_verdict_free(mkp_verdict *verdict);
const mkp_findings *mkp_verdict_findings(const mkp_verdict *verdict);

/* The first 100 faults are kept; NULL past the last. */
const mkp_fault *mkp_verdict_fault(const mkp_verdict *verdict, size_t index);

#ifdef __cplusplus
}
#endif

#endif
