/* What people call the parts of an instance. A table's header, a key in JSON and the label of a
 * line of text all take the same words. */
#ifndef MKPD_VOCABULARY_H
#define MKPD_VOCABULARY_H

#include "formats/request/lexicon.h"

struct meaning {
    enum role role; /* ROLE_COUNT for none */
    enum claim_strength claim;
    const char *unit;   /* from unit_find, or NULL */
    enum entry_kind of; /* what it says it is about, as "bin size" does; else ENTRY_KINDS */
    bool is_noun;       /* it names items or knapsacks, and says no more */
    bool is_measure;    /* "size" or "weight": of a knapsack, that would be its capacity */
    bool is_count;      /* of the items or knapsacks: "number of bins", "n" */
};

struct meaning meaning_of(struct text name, enum reach reach);

/* The meaning where it describes that kind of entry: a knapsack's size guesses its capacity. */
struct meaning meaning_for(struct meaning meaning, enum entry_kind kind);

/* Without the marks around it, and without its unit, which is from unit_find or NULL. */
struct text name_bare(struct text name, const char **unit);

/* Whether a user who typed `typed` meant this name, with or without its unit. */
bool name_is_meant(struct text name, const char *typed);

/* The first unit met for each amount. Starts zeroed. */
struct units {
    const char *of[ROLE_ID];
};

/* Keeps the first unit met in *earlier, and refuses any other. `what` names the amount. */
bool unit_note(const char **earlier, const char *what, const char *unit, struct refusal *refusal);

/* The same for a role. Weights and capacities share theirs. */
bool units_note(struct units *units, enum role role, const char *unit, struct refusal *refusal);

/* Of weights or capacities, whichever that kind of entry has. */
static inline enum role size_role(enum entry_kind kind) {
    return kind == ENTRY_ITEM ? ROLE_WEIGHT : ROLE_CAPACITY;
}

#endif
