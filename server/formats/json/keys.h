/* What the keys of an instance, an item or a knapsack mean. They take the words of a table's
 * header, but no key that could be a constraint is ever left out. */
#ifndef MKPD_JSON_KEYS_H
#define MKPD_JSON_KEYS_H

#include "formats/json/values.h"
#include "formats/request/vocabulary.h"

/* What an object says of items, or of knapsacks: a member for each role, and these. */
enum { SLOT_ENTRIES = ROLE_COUNT, SLOT_COUNT, SLOTS };

struct json_fields {
    struct json_member of[ENTRY_KINDS][SLOTS];
    struct json_member rules[RULE_COUNT]; /* of an entry, but for its profit and weight */
    struct json_member name, options;     /* of an instance */
};

enum { REMEMBERED_KEYS = 16 };

struct known_key {
    const char *key;
    enum entry_kind owner;
    struct meaning meaning;
    bool is_warned_of;
};

/* For one document, whose keys it remembers. Starts zeroed, but for `input`. */
struct json_keys {
    struct input *input;
    struct units units;
    bool has_rules[ENTRY_KINDS]; /* some entry of the kind has one */
    struct known_key known[REMEMBERED_KEYS];
    size_t known_count;
};

/* Sorts the members of an item or a knapsack, or with ENTRY_KINDS, of an instance. */
bool json_keys_sort(struct json_keys *keys, json_t *object, enum entry_kind owner,
                    struct json_fields *fields, struct refusal *refusal);

#endif
