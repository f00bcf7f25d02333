/* An instance as its sender wrote it: libmkp's numbers, with the ids, name and warnings that the
 * library has no use for. Every reader builds one through these functions, so the same rules and
 * limits hold in every format. Their refusals name the cause; the reader adds the place. */
#ifndef MKPD_INPUT_H
#define MKPD_INPUT_H

#include "formats/request/refusal.h"
#include "formats/request/rules.h"
#include "formats/text/notes.h"
#include "formats/text/number.h"

struct input_limits {
    size_t max_items, max_knapsacks; /* copies counted */
    size_t max_id_bytes;
    size_t max_memory; /* bytes for a reader's own picture of the document */
};

enum amount {
    AMOUNT_PROFIT,
    AMOUNT_WEIGHT,
    AMOUNT_CAPACITY,
    AMOUNT_QUANTITY,
    AMOUNT_USE,
    AMOUNT_LIMIT,
    AMOUNT_COST,
    AMOUNT_MAXIMUM,
    AMOUNT_KINDS
};

enum entry_kind { ENTRY_ITEM, ENTRY_KNAPSACK, ENTRY_KINDS };

/* An item or a knapsack, standing for `quantity` copies. Where an item's numbers go by knapsack,
 * these are the least of them, and input_offer has each. */
struct entry {
    mkp_number profit; /* of an item */
    mkp_number weight; /* or a knapsack's capacity */
    size_t id;         /* where in input.strings; 0 when the id is the entry's index */
    uint32_t quantity;
    bool id_is_text;      /* and not an integer */
    bool id_was_repeated; /* by later entries, which were renamed */
    bool is_unlimited;    /* a knapsack with as many copies as are needed; its quantity is 1 */
};

struct id_slot {
    uint32_t hash;
    uint32_t number; /* the entry's index + 1; 0 in an empty slot */
};

struct entries {
    struct entry *at;
    size_t count, capacity;
    size_t copies;
    struct id_slot *by_id; /* a hash table, absent until an id is given */
    size_t slot_count;
    uint64_t seed;
};

struct input {
    struct input_limits limits;
    mkp_instance *instance;
    struct entries entries[ENTRY_KINDS];
    struct rules rules;
    bool packs_all;        /* the pack_all option */
    bool has_knapsacks;    /* the sender listed them, even if as none */
    size_t name;           /* where in strings; 0 for none */
    struct buffer strings; /* each followed by a NUL */
    struct notes warnings;
    bool warned_of_noise[AMOUNT_KINDS], warned_of_length[AMOUNT_KINDS];
    bool warned_of_ids[ENTRY_KINDS];
};

/* What a reader found. An id whose `start` is NULL stands for the index. */
struct new_entry {
    struct text id;
    bool id_is_text;
    mkp_number profit, weight;
    int64_t quantity;
    bool is_unlimited;
};

/* Call input_free whatever this returns. */
bool input_init(struct input *input, const struct input_limits *limits, struct refusal *refusal);
void input_free(struct input *input);

/* Starts `copy` as `input` stands before its source is read, with the knapsacks and warnings of its
 * options, so that a reading can be tried and given up. Call input_free whatever this returns. */
bool input_copy(struct input *copy, const struct input *input, struct refusal *refusal);

/* About how many bytes it holds, the library's copy included. */
size_t input_memory(const struct input *input);

/* Refuses a number that cannot be this kind of amount. A quantity or a maximum that passes has
 * exponent 0. */
bool amount_check(enum amount amount, mkp_number number, struct refusal *refusal);

/* Warns, once for each kind of amount, of noise taken off a number, or of digits that number_parse
 * had no room for. */
void input_note_reading(struct input *input, enum amount amount, mkp_number sent, mkp_number read);

mkp_error entry_add_to(mkp_instance *instance, enum entry_kind kind, const struct entry *entry);

/* Takes the noise off a quantity or a rule's number, before amount_check. Other amounts wait for
 * tidy_entries. */
void input_tidy(struct input *input, enum amount amount, mkp_number *number);

/* The profit of an item that was sent without one. */
static inline mkp_number input_default_profit(const struct input *input, mkp_number weight) {
    return input->packs_all ? (mkp_number){0} : weight;
}

/* The entry's numbers have passed amount_check. */
bool input_add(struct input *input, enum entry_kind kind, const struct new_entry *entry,
               struct refusal *refusal);

/* The same, but an id that is taken gets the entry's place added, as in "saw (line 7)". */
bool input_add_distinct(struct input *input, enum entry_kind kind, const struct new_entry *entry,
                        const char *place, size_t number, struct refusal *refusal);

bool input_set_name(struct input *input, struct text name, struct refusal *refusal);

/* For a reader that meets knapsacks after the `capacities` option has supplied them. */
bool input_wants_knapsacks(struct input *input);

/* Whether any knapsack has as many copies as are needed. */
bool input_has_unlimited(const struct input *input);

/* For items without knapsacks. `other_way` follows the advice to give the capacities option. */
bool refuse_for_no_knapsacks(struct refusal *refusal, const char *other_way);

/* Notes something that the sender should know. */
#define input_warn(input, ...) notes_add(&(input)->warnings, __VA_ARGS__)

/* "item" or "knapsack". */
const char *entry_kind_name(enum entry_kind kind);

/* An entry's id as text; `spare` holds it when it is the index. */
const char *input_id(const struct input *input, enum entry_kind kind, size_t index,
                     char spare[NUMBER_TEXT_SIZE]);

/* Ids are compared as text, so 7 and "7" are one id. */
bool input_find(const struct input *input, enum entry_kind kind, struct text id, size_t *index);

static inline enum entry_kind rule_owner(enum rule rule) {
    return rule < RULE_FIRST_OF_KNAPSACKS ? ENTRY_ITEM : ENTRY_KNAPSACK;
}

/* The item's numbers in this knapsack, once the input is read. False if a rule keeps it out. */
bool input_offer(const struct input *input, size_t item, size_t knapsack, mkp_number *profit,
                 mkp_number *weight);

#endif
