/* Columns that were not read; see unread.h. */
#include "formats/table/unread.h"

#include "formats/table/rule_words.h"

enum { LONGEST_LIST = 300, MOST_LOOKALIKES = 8 };

static size_t possible_profits(const struct section *section) {
    if (section->line == 0 || section->header.kind != ENTRY_ITEM ||
        section->header.columns[ROLE_PROFIT].index != NO_COLUMN)
        return NO_COLUMN;
    const struct options *options = section->amounts->dialect.options;
    if (role_declined(options, ROLE_PROFIT) || section->amounts->input->packs_all) return NO_COLUMN;
    for (size_t i = 0; i < section->width; i++)
        if (section->has_number[i] && !section->has_rule[i]) return i;
    return NO_COLUMN;
}

bool unread_may_hold_profits(const struct section *section) {
    return possible_profits(section) != NO_COLUMN;
}

/* The rule without which this one says nothing, or RULE_COUNT. */
static enum rule counterpart(enum rule rule) {
    static const enum rule pairs[][2] = {{RULE_USES, RULE_LIMITS}, {RULE_CLASS, RULE_MAX_CLASSES}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (rule == pairs[i][0] || rule == pairs[i][1]) return pairs[i][rule == pairs[i][0]];
    return RULE_COUNT;
}

static bool warn_of_lookalike(const struct section *section, const char *name) {
    enum rule rule = rule_name_of(text_of(name), section->header.kind).looks_like;
    if (rule == RULE_COUNT) return false;
    enum rule other = counterpart(rule);
    struct buffer more = {0};
    if (other != RULE_COUNT)
        buffer_printf(&more, ", and its counterpart among the %ss in %s",
                      entry_kind_name(rule_owner(other)), rule_option_name(other));
    input_warn(section->amounts->input,
               "line %zu: the column \"%s\" looks like a rule, but was not obeyed; if it is one, "
               "name it in the %s option%s",
               section->line, name, rule_option_name(rule), buffer_text(&more));
    buffer_free(&more);
    return true;
}

static void warn_of_columns(const struct section *section) {
    struct buffer list = {0};
    size_t count = 0;
    size_t lookalikes = 0;
    for (size_t i = 0; i < section->width; i++) {
        const char *name = section_column_name(section, i);
        if (section_reads(section, i) || (!*name && !section->filled[i])) continue;
        if (lookalikes < MOST_LOOKALIKES && warn_of_lookalike(section, name)) {
            lookalikes++;
            continue;
        }
        const char *separator = count++ > 0 ? ", " : "";
        if (list.size > LONGEST_LIST) continue;
        if (*name)
            buffer_printf(&list, "%s\"%s\"", separator, name);
        else
            buffer_printf(&list, "%snumber %zu", separator, i + 1);
        if (list.size > LONGEST_LIST) buffer_add_text(&list, " and any after it");
    }
    if (count > 0)
        input_warn(section->amounts->input,
                   "line %zu: ignored the column%s %s; any limit or rule in %s was not obeyed",
                   section->line, plural(count), buffer_text(&list), count == 1 ? "it" : "them");
    buffer_free(&list);
}

bool unread_account_for(const struct section *section, struct refusal *refusal) {
    size_t column = possible_profits(section);
    if (column == NO_COLUMN) {
        warn_of_columns(section);
        return true;
    }
    refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                "no column is known to hold the profit, but column %zu (\"%s\") holds numbers; "
                "give the profit_column option a name or number, or none to pack as much "
                "weight as fits",
                column + 1, section_column_name(section, column));
    return refusal_at_line(refusal, section->line, column + 1);
}
