/* Rules in JSON; see rule_fields.h. */
#include "formats/json/rule_fields.h"

#include "formats/request/ruling.h"

bool json_is_unlimited(const json_t *quantity) {
    return json_is_string(quantity) && name_matches(json_text(quantity), "unlimited");
}

static bool read_ids(struct input *input, enum rule rule, size_t item, const json_t *ids,
                     struct refusal *refusal) {
    if (!json_is_array(ids)) return json_refuse_type(ids, "an array of ids", refusal);
    for (size_t i = 0; i < json_array_size(ids); i++) {
        struct text id;
        char spare[NUMBER_TEXT_SIZE];
        if (!json_read_id(json_array_get(ids, i), &id, spare, refusal) ||
            !ruling_add_id(input, rule, item, id, refusal))
            return refusal_in_element(refusal, i);
    }
    return json_array_size(ids) > 0 || ruling_give(input, rule, item, refusal);
}

static bool read_amounts(struct input *input, enum rule rule, size_t entry, json_t *amounts,
                         struct refusal *refusal) {
    if (!json_is_object(amounts))
        return json_refuse_type(amounts, "an object such as {\"volume\": 1.5}", refusal);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(amounts, key, value) {
        mkp_number amount;
        if (!json_read_number(value, &amount, refusal) ||
            !ruling_add_amount(input, rule, entry, text_of(key), amount, refusal) ||
            (rule == RULE_USES && !ruling_check_limited(input, text_of(key), refusal)))
            return refusal_in_key(refusal, key);
    }
    return json_object_size(amounts) > 0 || ruling_give(input, rule, entry, refusal);
}

static bool read_rule(struct input *input, enum rule rule, size_t entry, json_t *value,
                      struct refusal *refusal) {
    struct text name;
    char spare[NUMBER_TEXT_SIZE];
    mkp_number number;
    switch (rule) {
    case RULE_REQUIRED:
        if (!json_is_boolean(value)) return json_refuse_type(value, "true or false", refusal);
        return json_is_false(value) || ruling_give(input, rule, entry, refusal);
    case RULE_ALLOWED:
    case RULE_REQUIRES:
        return read_ids(input, rule, entry, value, refusal);
    case RULE_CLASS:
        return json_read_id(value, &name, spare, refusal) &&
               ruling_set_class(input, entry, name, !json_is_string(value), refusal);
    case RULE_MAX_ITEMS:
    case RULE_MAX_CLASSES:
    case RULE_COST:
        return json_read_number(value, &number, refusal) &&
               ruling_set_number(input, rule, entry, number, refusal);
    default:
        return read_amounts(input, rule, entry, value, refusal);
    }
}

/* An item without a profit earns its weight, in each knapsack. */
static struct json_member member_for(const struct input *input, enum rule rule,
                                     const struct json_fields *fields) {
    const struct json_member *amounts = fields->of[ENTRY_ITEM];
    if (rule != RULE_PROFITS && rule != RULE_WEIGHTS) return fields->rules[rule];
    bool is_weight = rule == RULE_WEIGHTS || (!amounts[ROLE_PROFIT].key && !input->packs_all);
    struct json_member member = amounts[is_weight ? ROLE_WEIGHT : ROLE_PROFIT];
    return json_is_object(member.value) ? member : (struct json_member){0};
}

bool json_read_rules(struct input *input, enum entry_kind kind, size_t entry,
                     const struct json_fields *fields, struct refusal *refusal) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        struct json_member member = member_for(input, rule, fields);
        if (rule_owner(rule) == kind && member.value &&
            !read_rule(input, rule, entry, member.value, refusal))
            return refusal_in_key(refusal, member.key);
    }
    return true;
}
