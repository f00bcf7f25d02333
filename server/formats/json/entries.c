/* Items and knapsacks in JSON; see entries.h. */
#include "formats/json/entries.h"

#include "formats/json/rule_fields.h"

/* One entry's place in an array, or in an object if it has a key. */
struct position {
    size_t index;
    const char *key;
    void *iterator;
};

static struct position first_of(json_t *collection) {
    void *iterator = json_object_iter(collection);
    return (struct position){0, json_object_iter_key(iterator), iterator};
}

static struct position next_of(json_t *collection, struct position position) {
    void *iterator = json_object_iter_next(collection, position.iterator);
    return (struct position){position.index + 1, json_object_iter_key(iterator), iterator};
}

static size_t size_of(const json_t *collection) {
    return json_is_object(collection) ? json_object_size(collection) : json_array_size(collection);
}

static json_t *value_at(const json_t *collection, struct position position) {
    return position.key ? json_object_get(collection, position.key)
                        : json_array_get(collection, position.index);
}

static bool blame(struct json_member collection, struct position position,
                  struct refusal *refusal) {
    if (position.key) refusal_in_key(refusal, position.key);
    if (!position.key && json_is_array(collection.value))
        refusal_in_element(refusal, position.index);
    return collection.key && refusal_in_key(refusal, collection.key);
}

static bool is_number(const json_t *value) {
    mkp_number number;
    struct refusal unused;
    return value && json_read_number(value, &number, &unused);
}

/* ---- One entry ---- */

struct gathered {
    json_t *values[ROLE_COUNT]; /* NULL where absent */
    const char *id_key;         /* of the field that has the id, if one has */
    struct position position;
    bool is_object; /* and so may have rules */
};

/* Of an amount that goes by knapsack. Its faults are found with the rules. */
static mkp_number least_of(json_t *amounts, enum amount amount) {
    mkp_number least = {0};
    for (struct position at = first_of(amounts); at.key; at = next_of(amounts, at)) {
        mkp_number number;
        struct refusal unused;
        if (json_read_number(value_at(amounts, at), &number, &unused) &&
            amount_check(amount, number, &unused) &&
            (at.index == 0 || number_compare(number, least) < 0))
            least = number;
    }
    return least;
}

static bool read_amount(struct input *input, const struct gathered *from, enum role role,
                        mkp_number *number, struct refusal *refusal) {
    if (from->is_object && role <= ROLE_WEIGHT && json_is_object(from->values[role])) {
        *number = least_of(from->values[role], (enum amount)role);
        return true;
    }
    if (!json_read_number(from->values[role], number, refusal)) return false;
    if (role == ROLE_QUANTITY) input_tidy(input, AMOUNT_QUANTITY, number);
    return amount_check((enum amount)role, *number, refusal);
}

/* On failure, *fault is the role at fault, or ROLE_COUNT for the entry as a whole. A field called
 * "id" must be unique, but a name need not be. */
static bool add_entry(struct input *input, enum entry_kind kind, const struct gathered *from,
                      enum role *fault, struct refusal *refusal) {
    mkp_number amounts[ROLE_ID] = {[ROLE_QUANTITY] = {1, 0}};
    bool is_unlimited = kind == ENTRY_KNAPSACK && json_is_unlimited(from->values[ROLE_QUANTITY]);
    for (*fault = 0; *fault < (is_unlimited ? ROLE_QUANTITY : ROLE_ID); ++*fault)
        if (from->values[*fault] && !read_amount(input, from, *fault, &amounts[*fault], refusal))
            return false;
    const json_t *id = from->values[ROLE_ID];
    struct new_entry entry = {.id_is_text = !id || json_is_string(id),
                              .weight = amounts[size_role(kind)],
                              .quantity = amounts[ROLE_QUANTITY].digits,
                              .is_unlimited = is_unlimited};
    char spare[NUMBER_TEXT_SIZE];
    entry.profit = from->values[ROLE_PROFIT] ? amounts[ROLE_PROFIT]
                                             : input_default_profit(input, entry.weight);
    if (from->position.key) entry.id = text_of(from->position.key);
    if (id && !json_read_id(id, &entry.id, spare, refusal)) return false;
    bool may_repeat = id && from->id_key && !name_matches(text_trim(text_of(from->id_key)), "id");
    if (may_repeat ? input_add_distinct(input, kind, &entry, "index", from->position.index, refusal)
                   : input_add(input, kind, &entry, refusal))
        return true;
    *fault = id && refusal_concerns_id(refusal) ? ROLE_ID : ROLE_COUNT;
    return false;
}

/* ---- Objects ---- */

/* A null amount is a gap in the data, not a default. */
static bool read_object(struct json_keys *keys, enum entry_kind kind, json_t *object,
                        struct position position, bool *has_profit, struct refusal *refusal) {
    struct json_fields fields;
    const struct json_member *members = fields.of[kind];
    if (json_is_array(object))
        return json_refuse_type(object,
                                kind == ENTRY_ITEM
                                    ? "an object that names its numbers, as {\"profit\": 10, "
                                      "\"weight\": 5} does"
                                    : "an object such as {\"capacity\": 100}",
                                refusal);
    if (!json_keys_sort(keys, object, kind, &fields, refusal)) return false;
    if (!members[size_role(kind)].key)
        return json_refuse_missing(kind == ENTRY_ITEM ? "an item" : "a knapsack",
                                   role_name(size_role(kind)), refusal);
    struct gathered from = {
        .id_key = members[ROLE_ID].key, .position = position, .is_object = true};
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        bool is_gap = role != ROLE_ID && members[role].key && !members[role].value;
        from.values[role] = is_gap ? json_null() : members[role].value;
    }
    *has_profit = members[ROLE_PROFIT].key != NULL;
    enum role fault = ROLE_COUNT;
    return add_entry(keys->input, kind, &from, &fault, refusal) ||
           (fault < ROLE_COUNT && refusal_in_key(refusal, members[fault].key));
}

static bool read_objects(struct json_keys *keys, enum entry_kind kind, struct json_member objects,
                         struct refusal *refusal) {
    bool first_has_profit = false;
    for (struct position at = first_of(objects.value); at.index < size_of(objects.value);
         at = next_of(objects.value, at)) {
        bool has_profit = false;
        if (!read_object(keys, kind, value_at(objects.value, at), at, &has_profit, refusal))
            return blame(objects, at, refusal);
        if (at.index == 0) first_has_profit = has_profit;
        if (has_profit != first_has_profit && !keys->input->packs_all) {
            refusal_set(refusal, REFUSAL_MISSING_FIELD,
                        "this item has no \"profit\" though others do; give every item one, or "
                        "none to pack as much weight as fits");
            return blame(objects, has_profit ? first_of(objects.value) : at, refusal);
        }
    }
    return true;
}

/* ---- Columns ---- */

/* Names in an array may stand beside amounts by name, if they are those names. */
static bool check_names_listed(struct json_member names, struct json_member sizes,
                               struct refusal *refusal) {
    for (struct position at = {0}; at.index < size_of(names.value); at.index++) {
        const char *name = json_string_value(value_at(names.value, at));
        if (name && json_object_get(sizes.value, name)) continue;
        refusal_set(refusal, REFUSAL_MISSING_FIELD,
                    "\"%.60s\" has no key of this name; spell the two alike, in quotes", sizes.key);
        return blame(names, at, refusal);
    }
    return true;
}

static bool check_same_keys(struct json_member column, struct json_member other,
                            struct refusal *refusal) {
    for (struct position at = first_of(column.value); at.key; at = next_of(column.value, at)) {
        if (value_at(other.value, at)) continue;
        refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                    "\"%.*s\" is in \"%.60s\" but not in \"%.60s\"; add it there, or spell the two "
                    "alike",
                    text_shown(text_of(at.key)), at.key, column.key, other.key);
        return blame(column, at, refusal);
    }
    return true;
}

static bool check_column(struct json_member column, enum role role, struct json_member sizes,
                         struct refusal *refusal) {
    bool is_keyed = json_is_object(column.value);
    if (!is_keyed && !json_is_array(column.value))
        return json_refuse_type(column.value ? column.value : json_null(), "an array", refusal) ||
               refusal_in_key(refusal, column.key);
    if (is_keyed && json_is_object(sizes.value))
        return check_same_keys(column, sizes, refusal) && check_same_keys(sizes, column, refusal);
    bool lists_names = role == ROLE_ID && json_is_object(sizes.value);
    if (is_keyed != json_is_object(sizes.value) && !lists_names) {
        refusal_set(
            refusal, REFUSAL_WRONG_TYPE,
            "one of \"%.60s\" and \"%.60s\" goes by name and the other by position, so they "
            "cannot be matched; make both objects, or both arrays",
            column.key, sizes.key);
        return refusal_in_key(refusal, column.key);
    }
    if (size_of(column.value) != size_of(sizes.value)) {
        refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                    "there are %zu %.60s but %zu %.60s; each needs one of each",
                    size_of(column.value), column.key, size_of(sizes.value), sizes.key);
        return refusal_in_key(refusal, sizes.key);
    }
    return !lists_names || check_names_listed(column, sizes, refusal);
}

static bool read_columns(struct input *input, enum entry_kind kind,
                         const struct json_member columns[ROLE_COUNT], struct refusal *refusal) {
    struct json_member sizes = columns[size_role(kind)];
    if (!check_column(sizes, size_role(kind), sizes, refusal)) return false;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (columns[role].key && !check_column(columns[role], role, sizes, refusal)) return false;
    for (struct position at = first_of(sizes.value); at.index < size_of(sizes.value);
         at = next_of(sizes.value, at)) {
        struct gathered from = {.id_key = columns[ROLE_ID].key, .position = at};
        enum role fault = ROLE_COUNT;
        for (enum role role = 0; role < ROLE_COUNT; role++)
            from.values[role] = value_at(columns[role].value, at);
        if (!add_entry(input, kind, &from, &fault, refusal))
            return blame(fault < ROLE_COUNT ? columns[fault] : sizes, at, refusal);
    }
    return true;
}

/* One capacity stands for as many knapsacks as are counted or named, or else for one. */
static bool read_one_capacity(struct input *input, const struct json_member slots[SLOTS],
                              const struct json_member columns[ROLE_COUNT],
                              struct refusal *refusal) {
    struct json_member names = columns[ROLE_ID];
    struct json_member count = slots[SLOT_COUNT];
    if (columns[ROLE_QUANTITY].key || (names.key && !json_is_array(names.value)))
        return json_check_array(columns[ROLE_CAPACITY], refusal);
    for (struct position at = {0}; at.index < (names.key ? size_of(names.value) : 1); at.index++) {
        struct gathered from = {.values = {[ROLE_CAPACITY] = columns[ROLE_CAPACITY].value,
                                           [ROLE_QUANTITY] = names.key ? NULL : count.value,
                                           [ROLE_ID] = value_at(names.value, at)},
                                .id_key = names.key,
                                .position = at};
        enum role fault = ROLE_COUNT;
        if (add_entry(input, ENTRY_KNAPSACK, &from, &fault, refusal)) continue;
        if (fault == ROLE_ID) return blame(names, at, refusal);
        return refusal_in_key(refusal,
                              fault == ROLE_QUANTITY ? count.key : columns[ROLE_CAPACITY].key);
    }
    if (!names.key && !count.key &&
        name_matches(text_of(columns[ROLE_CAPACITY].key), "bin capacity"))
        input_warn(input, "the bins are not counted, so there is one; \"num_bins\" gives more");
    return true;
}

/* ---- Telling the form ---- */

/* Whether "items" or "knapsacks" has plain values, which are names or sizes. */
static bool holds_plain_values(json_t *collection) {
    const json_t *first =
        size_of(collection) > 0 ? value_at(collection, first_of(collection)) : NULL;
    return json_is_string(first) || json_is_number(first);
}

/* As in "knapsack": {"capacity": 5}, where a key is a field's and not an id. */
static bool is_one_entry(json_t *value, enum entry_kind kind) {
    for (struct position at = first_of(value); at.key; at = next_of(value, at)) {
        struct meaning meaning = meaning_for(meaning_of(text_of(at.key), REACH_FURTHER), kind);
        if (meaning.role == size_role(kind) && strlen(at.key) > strlen("cap") &&
            !json_is_object(value_at(value, at)))
            return true;
    }
    return false;
}

bool json_entries_given(const struct json_member slots[SLOTS], enum entry_kind kind) {
    return slots[SLOT_ENTRIES].value || slots[size_role(kind)].value;
}

bool json_entries_check_form(const struct json_member slots[SLOTS], enum entry_kind kind,
                             struct refusal *refusal) {
    struct json_member entries = slots[SLOT_ENTRIES];
    if (!entries.value) return true;
    bool is_column = holds_plain_values(entries.value) && !is_one_entry(entries.value, kind);
    for (enum role role = ROLE_COUNT; role-- > 0;) {
        if (!slots[role].value || (is_column && (role != ROLE_ID || !slots[size_role(kind)].value)))
            continue;
        refusal_set(refusal, REFUSAL_CONFLICTING_FIELDS,
                    "\"%.60s\" and \"%.60s\" are two ways to say one thing; use only one",
                    entries.key, slots[role].key);
        return refusal_in_key(refusal, slots[role].key);
    }
    return true;
}

bool json_entries_read(struct json_keys *keys, const struct json_member slots[SLOTS],
                       enum entry_kind kind, struct refusal *refusal) {
    struct json_member entries = slots[SLOT_ENTRIES];
    struct json_member columns[ROLE_COUNT];
    struct json_member *sizes = &columns[size_role(kind)];
    memcpy(columns, slots, sizeof columns);
    if (is_one_entry(entries.value, kind))
        return read_object(keys, kind, entries.value, (struct position){0}, &(bool){false},
                           refusal) ||
               refusal_in_key(refusal, entries.key);
    if (entries.value && !holds_plain_values(entries.value))
        return (json_is_object(entries.value) || json_check_array(entries, refusal)) &&
               read_objects(keys, kind, entries, refusal);
    if (entries.value && sizes->value) {
        columns[ROLE_ID] = entries;
        if (!json_check_array(entries, refusal)) return false;
        if (is_number(json_array_get(entries.value, 0)))
            input_warn(keys->input, "the numbers in \"%.60s\" were read as ids", entries.key);
    } else if (entries.value) {
        *sizes = entries;
        if (!is_number(value_at(entries.value, first_of(entries.value))))
            return json_refuse_missing("an instance", kind == ENTRY_ITEM ? "weights" : "capacities",
                                       refusal);
        input_warn(keys->input, "the numbers in \"%.60s\" were read as each one's %s", entries.key,
                   role_name(size_role(kind)));
    }
    return kind == ENTRY_KNAPSACK && is_number(sizes->value)
               ? read_one_capacity(keys->input, slots, columns, refusal)
               : read_columns(keys->input, kind, columns, refusal);
}

/* ---- Rules ---- */

static bool read_rules(struct json_keys *keys, enum entry_kind kind, json_t *object, size_t index,
                       struct refusal *refusal) {
    struct json_fields fields;
    return json_keys_sort(keys, object, kind, &fields, refusal) &&
           json_read_rules(keys->input, kind, index, &fields, refusal);
}

bool json_entries_read_rules(struct json_keys *keys, struct json_member entries,
                             enum entry_kind kind, struct refusal *refusal) {
    if (!keys->has_rules[kind]) return true;
    if (is_one_entry(entries.value, kind))
        return read_rules(keys, kind, entries.value, 0, refusal) ||
               refusal_in_key(refusal, entries.key);
    for (struct position at = first_of(entries.value); at.index < size_of(entries.value);
         at = next_of(entries.value, at))
        if (!read_rules(keys, kind, value_at(entries.value, at), at.index, refusal))
            return blame(entries, at, refusal);
    return true;
}
