/* What to branch on under rules: that which a relaxation is least sure of. */
#ifndef MKP_DIVISION_H
#define MKP_DIVISION_H

#include "bounds/rule_surrogate.h"
#include "master/master.h"

enum { NO_GROUP = -1 };

struct division {
    enum {
        ON_NOTHING, /* the relaxation has nothing left to decide */
        ON_COPIES,  /* how many copies of the item are packed */
        ON_COUNT,   /* how many knapsacks of the group are paid for */
        ON_PLACE    /* whether a copy of the item goes into the group */
    } kind;
    int32_t item, group;
    double amount; /* of copies or knapsacks, in the relaxation */
};

/* The surrogate has just bounded the residual. */
struct division division_by_surrogate(const struct rule_surrogate *surrogate,
                                      const struct residual *residual);

/* The master has shares. */
struct division division_by_master(const struct master *master);

#endif
