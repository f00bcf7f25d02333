/* Rules as JSON; see members.h. */
#include "formats/output/members.h"

static void write_class(struct buffer *out, const struct input *input, size_t number) {
    const struct name *name = input->rules.classes.at[number];
    (name->is_integer ? buffer_add_text : buffer_add_json_string)(out, name->text.start);
}

static void write_ids(struct buffer *out, const struct input *input, enum entry_kind kind,
                      struct terms terms) {
    buffer_add_char(out, '[');
    for (size_t i = 0; i < terms.count; i++)
        member_id(out, i > 0 ? "," : "", input, kind, terms.at[i].subject);
    buffer_add_char(out, ']');
}

static void write_amounts(struct buffer *out, const struct input *input, enum rule rule,
                          struct terms terms) {
    buffer_add_char(out, '{');
    for (size_t i = 0; i < terms.count; i++) {
        char spare[NUMBER_TEXT_SIZE];
        member_string(out, i > 0 ? "," : "",
                      rule == RULE_USES || rule == RULE_LIMITS
                          ? rules_resource_name(&input->rules, terms.at[i].subject)
                          : input_id(input, ENTRY_KNAPSACK, terms.at[i].subject, spare));
        member_number(out, ":", terms.at[i].number);
    }
    buffer_add_char(out, '}');
}

void member_rule(struct buffer *out, const struct input *input, enum rule rule, size_t entry) {
    struct terms terms = rules_terms(&input->rules, rule, entry);
    if (!terms.is_given) return;
    member_string(out, ",", rule_names[rule]);
    buffer_add_char(out, ':');
    if (rule == RULE_REQUIRED)
        buffer_add_text(out, "true");
    else if (rule == RULE_ALLOWED || rule == RULE_REQUIRES)
        write_ids(out, input, rule == RULE_ALLOWED ? ENTRY_KNAPSACK : ENTRY_ITEM, terms);
    else if (rule == RULE_CLASS)
        write_class(out, input, terms.at->subject);
    else if (rule > RULE_LIMITS)
        buffer_add_number(out, terms.at->number);
    else
        write_amounts(out, input, rule, terms);
}
