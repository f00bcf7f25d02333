/* What JSON keys mean; see keys.h. */
#include "formats/json/keys.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static const struct {
    const char *what, *listed;
    const char *const *fields;
} owners[] = {
    [ENTRY_ITEM] = {"an item",
                    "id, profit, weight, quantity, required, allowed, class, requires and, for "
                    "further amounts, uses",
                    NAMES("weight", "id", "quantity", "meta", "profit", "required", "allowed",
                          "uses", "class", "requires")},
    [ENTRY_KNAPSACK] = {"a knapsack",
                        "id, capacity, quantity, max_items, max_classes, cost and, for further "
                        "amounts, limits",
                        NAMES("capacity", "id", "quantity", "meta", "limits", "max_items",
                              "max_classes", "cost")},
    [ENTRY_KINDS] = {"an instance",
                     "items or profits and weights, knapsacks or capacities, name and options",
                     NAMES("name", "profits", "weights", "items", "capacities", "knapsacks",
                           "options", "meta")},
};

/* Text under these keys describes, and cannot constrain. */
static const char *const remarks[] = {"description", "comment",  "note",    "notes",
                                      "remarks",     "comments", "title",   "source",
                                      "origin",      "author",   "$schema", NULL};

/* Where a member goes. Of several for one place, the best claim has it. */
struct place {
    enum entry_kind kind;
    size_t slot; /* SLOTS for none */
};

static struct known_key *look_up(struct json_keys *keys, const char *key, enum entry_kind owner) {
    size_t count = keys->known_count < REMEMBERED_KEYS ? keys->known_count : REMEMBERED_KEYS;
    for (struct known_key *known = keys->known; known < keys->known + count; known++)
        if (known->owner == owner && strcmp(known->key, key) == 0) return known;
    struct meaning meaning = meaning_of(text_of(key), REACH_FURTHER);
    struct known_key *known = &keys->known[keys->known_count++ % REMEMBERED_KEYS];
    *known = (struct known_key){
        key, owner, meaning_for(meaning, owner == ENTRY_KINDS ? meaning.of : owner), false};
    if (strpbrk(key, "([") && !meaning.unit) known->meaning.role = ROLE_COUNT;
    return known;
}

static bool is_collection(const json_t *value) {
    return json_is_array(value) || json_is_object(value);
}

static struct place place_in_entry(const struct meaning *meaning, enum entry_kind kind) {
    bool is_of_other = meaning->of != ENTRY_KINDS && meaning->of != kind;
    bool is_of_items = meaning->role == ROLE_PROFIT || meaning->role == ROLE_WEIGHT;
    bool fits = kind == ENTRY_ITEM ? meaning->role != ROLE_CAPACITY : !is_of_items;
    return (struct place){kind, meaning->role < ROLE_COUNT && fits && !is_of_other ? meaning->role
                                                                                   : SLOTS};
}

static struct place place_in_instance(const struct meaning *meaning, const json_t *value) {
    enum entry_kind kind = meaning->of;
    bool is_single = !is_collection(value) && !json_is_null(value);
    if ((meaning->is_count || meaning->is_noun) && is_single)
        return (struct place){kind, meaning->is_count || json_is_integer(value) ? SLOT_COUNT
                                                                                : SLOT_ENTRIES};
    if (meaning->is_noun) return (struct place){kind, SLOT_ENTRIES};
    if (kind == ENTRY_KINDS) kind = meaning->role == ROLE_CAPACITY ? ENTRY_KNAPSACK : ENTRY_ITEM;
    bool needs_many = meaning->role == ROLE_ID || meaning->role == ROLE_QUANTITY;
    return needs_many && !is_collection(value) ? (struct place){kind, SLOTS}
                                               : place_in_entry(meaning, kind);
}

/* The rule that has this field, or RULE_COUNT. Profits and weights by knapsack go under the keys of
 * those roles. */
static enum rule rule_of_field(struct text name) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++)
        if (rule != RULE_PROFITS && rule != RULE_WEIGHTS && name_matches(name, rule_names[rule]))
            return rule;
    return RULE_COUNT;
}

static bool refuse_unknown(const char *key, enum entry_kind owner, struct refusal *refusal) {
    struct text name = text_of(key);
    enum rule rule = rule_of_field(name);
    const char *nearest = name_nearest(name, owners[owner].fields);
    struct buffer hint = {0};
    if (name_matches(name, "pack_all"))
        buffer_add_text(&hint, "it goes under \"options\"");
    else if (rule != RULE_COUNT && rule != RULE_COST) /* which may be meant as a weight */
        buffer_printf(&hint, "that rule goes in an object under \"%ss\"",
                      entry_kind_name(rule_owner(rule)));
    else if (name_is_near(name, nearest))
        buffer_printf(&hint, "the nearest known one is \"%s\"", nearest);
    else
        buffer_printf(&hint, "it takes %s", owners[owner].listed);
    refusal_set(refusal, REFUSAL_UNKNOWN_FIELD,
                "%s has no field \"%.*s\"; %s. Data of your own can go under \"meta\", but a limit "
                "or rule put there is not obeyed",
                owners[owner].what, text_shown(name), key, buffer_text(&hint));
    buffer_free(&hint);
    return refusal_in_key(refusal, key);
}

static void warn_of_remark(struct json_keys *keys, const char *key, enum entry_kind owner) {
    struct known_key *known = look_up(keys, key, owner);
    if (!known->is_warned_of)
        input_warn(keys->input,
                   "ignored the field \"%.*s\"; any limit or rule in it was not obeyed",
                   text_shown(text_of(key)), key);
    known->is_warned_of = true;
}

/* A second name for an entry is harmless. A second amount may be a second limit. */
static bool settle_rivals(struct json_keys *keys, struct json_member *held,
                          struct json_member member, enum entry_kind owner,
                          struct refusal *refusal) {
    struct meaning first = look_up(keys, held->key, owner)->meaning;
    struct meaning second = look_up(keys, member.key, owner)->meaning;
    const char *weaker = second.claim > first.claim ? held->key : member.key;
    if (first.role == ROLE_ID && owner != ENTRY_KINDS &&
        (first.claim != CLAIM_NAME || second.claim != CLAIM_NAME)) {
        warn_of_remark(keys, weaker, owner);
        if (second.claim > first.claim) *held = member;
        return true;
    }
    if (first.claim <= CLAIM_GUESS || second.claim <= CLAIM_GUESS)
        return refuse_unknown(weaker, owner, refusal);
    refusal_set(refusal, REFUSAL_DUPLICATE_KEY,
                "\"%.60s\" and \"%.60s\" mean the same; keep only the one that is meant", held->key,
                member.key);
    return refusal_in_key(refusal, member.key);
}

/* An instance's own members, which are in no table's header. */
static struct json_member *own_member(struct json_fields *fields, struct text name) {
    if (name_matches(name, "name")) return &fields->name;
    return name_matches(name, "options") ? &fields->options : NULL;
}

static struct json_member *rule_member(struct json_fields *fields, struct text name,
                                       enum entry_kind owner) {
    enum rule rule = rule_of_field(name);
    return rule != RULE_COUNT && rule_owner(rule) == owner ? &fields->rules[rule] : NULL;
}

static bool sort_member(struct json_keys *keys, const char *key, json_t *value,
                        enum entry_kind owner, struct json_fields *fields,
                        struct refusal *refusal) {
    struct text name = text_trim(text_of(key));
    if (name_matches(name, "meta")) return true;
    struct json_member member = {key, json_is_null(value) ? NULL : value};
    struct json_member *held =
        owner == ENTRY_KINDS ? own_member(fields, name) : rule_member(fields, name, owner);
    if (owner != ENTRY_KINDS && (held || json_is_object(value))) keys->has_rules[owner] = true;
    if (held == &fields->name && is_collection(value)) held = NULL; /* the items' names */
    if (held && held->key)
        return refuse(refusal, REFUSAL_DUPLICATE_KEY, "\"%.60s\" is given twice", key) ||
               refusal_in_key(refusal, key);
    if (!held) {
        const struct meaning *meaning = &look_up(keys, key, owner)->meaning;
        struct place place = owner == ENTRY_KINDS ? place_in_instance(meaning, value)
                                                  : place_in_entry(meaning, owner);
        if (place.slot == SLOTS && (!json_is_string(value) || name_find(name, remarks) < 0))
            return refuse_unknown(key, owner, refusal);
        if (place.slot == SLOTS) {
            warn_of_remark(keys, key, owner);
            return true;
        }
        held = &fields->of[place.kind][place.slot];
    }
    if (held->key) return settle_rivals(keys, held, member, owner, refusal);
    *held = member;
    return true;
}

static bool note_amount(struct json_keys *keys, const char *key, enum entry_kind owner,
                        struct refusal *refusal) {
    struct known_key *known = look_up(keys, key, owner);
    const struct meaning *meaning = &known->meaning;
    bool lacks_owner =
        owner == ENTRY_KINDS && meaning->role == ROLE_QUANTITY && meaning->of == ENTRY_KINDS;
    if (lacks_owner)
        input_warn(keys->input,
                   "\"%.*s\" was read as the items' quantities; for the knapsacks', "
                   "call it \"knapsack_quantities\"",
                   text_shown(text_of(key)), key);
    else if (meaning->claim <= CLAIM_GUESS && !known->is_warned_of)
        input_warn(keys->input, "the field \"%.*s\" was read as the %s; rename it if it is not",
                   text_shown(text_of(key)), key, role_name(meaning->role));
    known->is_warned_of = true;
    return units_note(&keys->units, meaning->role, meaning->unit, refusal) ||
           refusal_in_key(refusal, key);
}

bool json_keys_sort(struct json_keys *keys, json_t *object, enum entry_kind owner,
                    struct json_fields *fields, struct refusal *refusal) {
    const char *key = NULL;
    json_t *value = NULL;
    *fields = (struct json_fields){0};
    if (!json_is_object(object)) return json_refuse_type(object, "an object", refusal);
    json_object_foreach(object, key, value) {
        if (!sort_member(keys, key, value, owner, fields, refusal)) return false;
    }
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        for (enum role role = 0; role < ROLE_ID; role++)
            if ((key = fields->of[kind][role].key) && !note_amount(keys, key, owner, refusal))
                return false;
    return true;
}
