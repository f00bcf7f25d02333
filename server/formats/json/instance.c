/* An instance in JSON; see instance.h. */
#include "formats/json/instance.h"

#include "formats/json/document.h"
#include "formats/json/entries.h"
#include "formats/json/plain.h"
#include "formats/json/rule_fields.h"

/* ---- Options ---- */

static bool read_option_value(const json_t *value, enum option_id id, struct options *options,
                              struct refusal *refusal) {
    static const char *const expected[] = {[TYPE_NUMBER] = "a number",
                                           [TYPE_SWITCH] = "true or false",
                                           [TYPE_CHOICE] = "text",
                                           [TYPE_SET] = "a list of names",
                                           [TYPE_TEXT] = "text"};
    char spare[NUMBER_TEXT_SIZE];
    mkp_number number;
    const char *text = json_string_value(value);
    if (json_is_boolean(value)) text = json_is_true(value) ? "true" : "false";
    if (json_is_number(value) && json_read_number(value, &number, refusal))
        text = number_text(number, spare);
    if (!text && id < OPTION_FIRST_READING)
        return json_refuse_type(value, expected[option_table[id].type], refusal);
    return options_set(options, id, text, SOURCE_BODY, refusal);
}

static bool read_option(const char *key, const json_t *value, struct options *options,
                        struct refusal *refusal) {
    enum option_id id = OPTION_COUNT;
    if (!option_find(key, &id, refusal)) return false;
    if (json_is_null(value)) return true;
    if (option_table[id].type != TYPE_SET || !json_is_array(value))
        return read_option_value(value, id, options, refusal);
    if (json_array_size(value) == 0) return options_set(options, id, NULL, SOURCE_BODY, refusal);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!read_option_value(json_array_get(value, i), id, options, refusal))
            return refusal_in_element(refusal, i);
    return true;
}

bool json_read_options(json_t *object, struct options *options, struct refusal *refusal) {
    if (!json_is_object(object)) return json_refuse_type(object, "an object", refusal);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        if (!read_option(key, value, options, refusal)) return refusal_in_key(refusal, key);
    }
    return true;
}

/* ---- The instance ---- */

/* A count beside the entries must be theirs, with or without their copies. */
static bool check_count(struct json_member count, const struct input *input, enum entry_kind kind,
                        struct refusal *refusal) {
    const struct entries *entries = &input->entries[kind];
    mkp_number number;
    if (!count.value) return true;
    if (json_is_unlimited(count.value) && entries->count == 1 && entries->at->is_unlimited)
        return true;
    if (!json_read_number(count.value, &number, refusal)) return refusal_in_key(refusal, count.key);
    if (number.exponent == 0 &&
        (number.digits == (int64_t)entries->count || number.digits == (int64_t)entries->copies))
        return true;
    refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                "this counts %s %ss, but %zu are listed; mend whichever is wrong. A knapsack's "
                "\"max_items\" limits how many it takes",
                NUMBER_TEXT(number), entry_kind_name(kind), entries->count);
    return refusal_in_key(refusal, count.key);
}

static bool read_items(struct json_keys *keys, const struct json_member *slots,
                       const struct plain_items *plain, struct refusal *refusal) {
    if (!json_entries_check_form(slots, ENTRY_ITEM, refusal)) return false;
    if (!json_entries_given(slots, ENTRY_ITEM))
        return json_refuse_missing("an instance", "weights\" or \"items", refusal);
    return (plain ? json_plain_read(plain, keys->input, refusal)
                  : json_entries_read(keys, slots, ENTRY_ITEM, refusal)) &&
           check_count(slots[SLOT_COUNT], keys->input, ENTRY_ITEM, refusal);
}

static bool read_knapsacks(struct json_keys *keys, const struct json_member *slots,
                           struct refusal *refusal) {
    if (!json_entries_check_form(slots, ENTRY_KNAPSACK, refusal)) return false;
    if (!json_entries_given(slots, ENTRY_KNAPSACK))
        return keys->input->has_knapsacks ||
               json_refuse_missing("an instance", "capacities\" or \"knapsacks", refusal);
    return !input_wants_knapsacks(keys->input) ||
           (json_entries_read(keys, slots, ENTRY_KNAPSACK, refusal) &&
            check_count(slots[SLOT_COUNT], keys->input, ENTRY_KNAPSACK, refusal));
}

/* An array is a list of items, whose knapsacks are in the capacities option. */
static bool read_bare_items(struct json_keys *keys, json_t *array, struct refusal *refusal) {
    const struct json_member slots[SLOTS] = {[SLOT_ENTRIES] = {NULL, array}};
    if (!json_is_object(json_array_get(array, 0)))
        return json_refuse_type(array, "an object with \"items\" or \"weights\"", refusal);
    if (!json_entries_read(keys, slots, ENTRY_ITEM, refusal)) return false;
    if (!keys->input->has_knapsacks)
        return refuse_for_no_knapsacks(refusal, ", or send an object that has this array as "
                                                "\"items\", beside \"knapsacks\"");
    return json_entries_read_rules(keys, slots[SLOT_ENTRIES], ENTRY_ITEM, refusal);
}

static bool read_name(const json_t *value, struct input *input, struct refusal *refusal) {
    struct text name;
    char spare[NUMBER_TEXT_SIZE];
    if (!json_is_string(value) && !json_is_integer(value))
        return json_refuse_type(value, "text", refusal);
    return json_read_id(value, &name, spare, refusal) && input_set_name(input, name, refusal);
}

/* `plain` holds the items if they were taken out of the tree, and is otherwise NULL. */
static bool read_instance(json_t *root, const struct plain_items *plain, struct input *input,
                          struct options *options, struct refusal *refusal) {
    struct json_keys keys = {.input = input};
    struct json_fields fields;
    if (json_is_array(root)) return read_bare_items(&keys, root, refusal);
    if (!json_keys_sort(&keys, root, ENTRY_KINDS, &fields, refusal)) return false;
    if (fields.name.value && !read_name(fields.name.value, input, refusal))
        return refusal_in_key(refusal, fields.name.key);
    if (fields.options.value && !json_read_options(fields.options.value, options, refusal))
        return refusal_in_key(refusal, fields.options.key);
    input->packs_all = options->of[OPTION_PACK_ALL].choice;
    return read_items(&keys, fields.of[ENTRY_ITEM], plain, refusal) &&
           read_knapsacks(&keys, fields.of[ENTRY_KNAPSACK], refusal) &&
           json_entries_read_rules(&keys, fields.of[ENTRY_KNAPSACK][SLOT_ENTRIES], ENTRY_KNAPSACK,
                                   refusal) &&
           json_entries_read_rules(&keys, fields.of[ENTRY_ITEM][SLOT_ENTRIES], ENTRY_ITEM, refusal);
}

bool json_read_instance(json_t *root, struct input *input, struct options *options,
                        struct refusal *refusal) {
    return read_instance(root, NULL, input, options, refusal);
}

bool json_parse_instance(struct text text, struct input *input, struct options *options,
                         struct refusal *refusal) {
    size_t budget = input->limits.max_memory;
    struct json_document document = {0};
    struct plain_items items;
    struct buffer rest = {0};
    /* The short cut knows nothing of a column of the items' names. */
    bool is_plain =
        json_plain_find(text, &items, &rest) &&
        json_document_read(&document, (struct text){rest.data, rest.size}, budget, refusal) &&
        !json_is_array(json_object_get(document.root, "name")) &&
        !json_is_object(json_object_get(document.root, "name"));
    buffer_free(&rest);
    if (!is_plain) json_document_free(&document);
    bool read = (is_plain || json_document_read(&document, text, budget, refusal)) &&
                read_instance(document.root, is_plain ? &items : NULL, input, options, refusal);
    json_document_free(&document);
    return read;
}
