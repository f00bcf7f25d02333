/* The words that name the parts of an instance, each with its role. */
#ifndef MKPD_LEXICON_H
#define MKPD_LEXICON_H

#include "formats/request/input.h"

/* The first four are the amounts, and equal enum amount. */
enum role { ROLE_PROFIT, ROLE_WEIGHT, ROLE_CAPACITY, ROLE_QUANTITY, ROLE_ID, ROLE_COUNT };

/* How well a name claims a role. The best claim wins, and one up to a guess is warned of. */
enum claim_strength {
    CLAIM_NONE,
    CLAIM_WORD,  /* one of its words has a claim, as in "Shipping weight" */
    CLAIM_GUESS, /* as "price" has on profit */
    CLAIM_SYNONYM,
    CLAIM_NAME,
    CLAIM_OPTION /* an option names it */
};

/* How far to look. Each includes those before it. A table that can be read with the usual names
 * is read with those alone, so new names go in the further lists and change no table's reading. */
enum reach { REACH_USUAL, REACH_FURTHER, REACH_WORDS };

struct lexeme {
    enum role role;
    enum claim_strength claim;
    enum entry_kind noun_of; /* for "item" or "truck", which also claim the id; else ENTRY_KINDS */
    bool is_measure;         /* a weight by any name but a cost's */
    enum reach reach;        /* the least that finds it */
    const char *name;
};

/* Matches as name_matches does. NULL if the name is unknown. */
const struct lexeme *lexicon_find(struct text name, enum reach reach);

/* "weight". */
const char *role_name(enum role role);

#endif
