/* An instance in JSON; see instance.h. No field is ever ignored but `meta`, since ignoring a
 * constraint would give a wrong answer. */
#include "formats/json/instance.h"

#include "formats/json/document.h"
#include "formats/json/plain.h"
#include "formats/json/values.h"

static const char meta_advice[] = ", and data of your own can go under \"meta\"";

enum { NAME, PROFITS, WEIGHTS, ITEMS, CAPACITIES, KNAPSACKS, OPTIONS, META, INSTANCE_FIELDS };
static const char *const instance_fields[] = {
    "name", "profits", "weights", "items", "capacities", "knapsacks", "options", "meta", NULL};

enum { WEIGHT, ID, QUANTITY, ENTRY_META, PROFIT, ENTRY_FIELDS };

static const struct {
    const char *what;
    enum amount size;
    const char *fields[ENTRY_FIELDS + 1];
} shapes[ENTRY_KINDS] = {
    [ENTRY_ITEM] = {"an item", AMOUNT_WEIGHT, {"weight", "id", "quantity", "meta", "profit"}},
    [ENTRY_KNAPSACK] = {"a knapsack", AMOUNT_CAPACITY, {"capacity", "id", "quantity", "meta"}},
};

static bool read_amount(const json_t *value, enum amount amount, mkp_number *number,
                        struct refusal *refusal) {
    return json_read_number(value, number, refusal) && amount_check(amount, *number, refusal);
}

/* ---- Arrays of numbers ---- */

/* `sizes` holds weights or capacities; `profits` may be absent. */
static bool read_numbers(struct input *input, enum entry_kind kind, struct json_member sizes,
                         struct json_member profits, struct refusal *refusal) {
    if (!json_check_array(sizes, refusal) || (profits.value && !json_check_array(profits, refusal)))
        return false;
    size_t count = json_array_size(sizes.value);
    if (profits.value && json_array_size(profits.value) != count) {
        refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                    "there are %zu profits but %zu weights; each item needs one of each",
                    json_array_size(profits.value), count);
        return refusal_in_key(refusal, sizes.key);
    }
    for (size_t i = 0; i < count; i++) {
        struct new_entry entry = {.quantity = 1};
        if (!read_amount(json_array_get(sizes.value, i), shapes[kind].size, &entry.weight, refusal))
            return json_in_array(sizes, i, refusal);
        entry.profit = entry.weight;
        if (profits.value &&
            !read_amount(json_array_get(profits.value, i), AMOUNT_PROFIT, &entry.profit, refusal))
            return json_in_array(profits, i, refusal);
        if (!input_add(input, kind, &entry, refusal)) return json_in_array(sizes, i, refusal);
    }
    return true;
}

/* ---- Arrays of objects ---- */

/* Leaves the number as it is when the member is absent. A null is a gap in the data, not a default.
 */
static bool read_member(struct json_member member, enum amount amount, mkp_number *number,
                        struct refusal *refusal) {
    return !member.key ||
           read_amount(member.value ? member.value : json_null(), amount, number, refusal) ||
           refusal_in_key(refusal, member.key);
}

static bool read_object(struct input *input, enum entry_kind kind, json_t *object, bool *has_profit,
                        struct refusal *refusal) {
    struct json_member members[ENTRY_FIELDS] = {0};
    if (!json_read_members(object, shapes[kind].what, shapes[kind].fields, meta_advice, members,
                           refusal))
        return false;
    if (!members[WEIGHT].key)
        return json_refuse_missing(shapes[kind].what, shapes[kind].fields[WEIGHT], refusal);

    struct new_entry entry = {.id_is_text = json_is_string(members[ID].value)};
    mkp_number quantity = {1, 0};
    char spare[NUMBER_TEXT_SIZE];
    if (!read_member(members[WEIGHT], shapes[kind].size, &entry.weight, refusal)) return false;
    entry.profit = entry.weight;
    if (!read_member(members[PROFIT], AMOUNT_PROFIT, &entry.profit, refusal) ||
        !read_member(members[QUANTITY], AMOUNT_QUANTITY, &quantity, refusal))
        return false;
    if (members[ID].value && !json_read_id(members[ID].value, &entry.id, spare, refusal))
        return refusal_in_key(refusal, members[ID].key);
    entry.quantity = quantity.digits;
    *has_profit = members[PROFIT].key != NULL;
    if (input_add(input, kind, &entry, refusal)) return true;
    return members[ID].value && refusal_concerns_id(refusal) &&
           refusal_in_key(refusal, members[ID].key);
}

static bool read_objects(struct input *input, enum entry_kind kind, struct json_member array,
                         struct refusal *refusal) {
    if (!json_check_array(array, refusal)) return false;
    bool first_has_profit = false;
    for (size_t i = 0; i < json_array_size(array.value); i++) {
        bool has_profit = false;
        if (!read_object(input, kind, json_array_get(array.value, i), &has_profit, refusal))
            return json_in_array(array, i, refusal);
        if (i == 0) first_has_profit = has_profit;
        if (has_profit != first_has_profit) {
            refusal_set(refusal, REFUSAL_MISSING_FIELD,
                        "this item has no \"profit\" though others do; give every item one, or "
                        "none to pack as much weight as fits");
            return json_in_array(array, has_profit ? 0 : i, refusal);
        }
    }
    return true;
}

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

static bool check_one_form(struct json_member objects, struct json_member numbers,
                           struct refusal *refusal) {
    if (!objects.value || !numbers.value) return true;
    refusal_set(refusal, REFUSAL_CONFLICTING_FIELDS,
                "\"%.60s\" and \"%.60s\" are two ways to say one thing; use only one", objects.key,
                numbers.key);
    return refusal_in_key(refusal, numbers.key);
}

static bool read_items(const struct json_member *members, const struct plain_items *plain,
                       struct input *input, struct refusal *refusal) {
    if (!check_one_form(members[ITEMS], members[WEIGHTS], refusal) ||
        !check_one_form(members[ITEMS], members[PROFITS], refusal))
        return false;
    if (plain && (members[ITEMS].value || members[WEIGHTS].value))
        return json_plain_read(plain, input, refusal);
    if (members[ITEMS].value) return read_objects(input, ENTRY_ITEM, members[ITEMS], refusal);
    if (!members[WEIGHTS].value)
        return json_refuse_missing("an instance", "weights\" or \"items", refusal);
    if (members[PROFITS].key && !members[PROFITS].value)
        return json_refuse_type(json_null(), "an array", refusal) ||
               refusal_in_key(refusal, members[PROFITS].key);
    return read_numbers(input, ENTRY_ITEM, members[WEIGHTS], members[PROFITS], refusal);
}

static bool read_knapsacks(const struct json_member *members, struct input *input,
                           struct refusal *refusal) {
    if (!check_one_form(members[KNAPSACKS], members[CAPACITIES], refusal)) return false;
    if (!members[KNAPSACKS].value && !members[CAPACITIES].value)
        return input->has_knapsacks ||
               json_refuse_missing("an instance", "capacities\" or \"knapsacks", refusal);
    if (!input_wants_knapsacks(input)) return true;
    if (members[KNAPSACKS].value)
        return read_objects(input, ENTRY_KNAPSACK, members[KNAPSACKS], refusal);
    return read_numbers(input, ENTRY_KNAPSACK, members[CAPACITIES], (struct json_member){0},
                        refusal);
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
    struct json_member members[INSTANCE_FIELDS] = {0};
    if (!json_read_members(root, "an instance", instance_fields, meta_advice, members, refusal))
        return false;
    if (members[NAME].value && !read_name(members[NAME].value, input, refusal))
        return refusal_in_key(refusal, members[NAME].key);
    if (members[OPTIONS].value && !json_read_options(members[OPTIONS].value, options, refusal))
        return refusal_in_key(refusal, members[OPTIONS].key);
    return read_items(members, plain, input, refusal) && read_knapsacks(members, input, refusal);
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
    bool is_plain = json_plain_find(text, &items, &rest) &&
                    json_document_parse(&document, (struct text){rest.data, rest.size},
                                        JSON_DOUBLES, budget, refusal);
    buffer_free(&rest);
    if (!is_plain) json_document_free(&document);
    bool read = (is_plain || json_document_parse(&document, text, JSON_DOUBLES, budget, refusal)) &&
                read_instance(document.root, is_plain ? &items : NULL, input, options, refusal);
    json_document_free(&document);
    return read;
}
