/* Reads a table in the plainest way that works; see table.h.
 *
 * The first reading takes the usual names, and knapsacks from a table above or below the items.
 * Only a table that it refuses for want of something is read again, with looser names, or with
 * knapsacks from elsewhere. So no leniency can change the reading of a table that needs none.
 */
#include "formats/table/table.h"

#include "formats/table/rule_cells.h"
#include "formats/table/sorter.h"
#include "formats/table/unread.h"

struct attempts {
    struct dialect dialect;
    char usual_delimiter;
    struct sorting sorting;
    struct input *input;
    struct refusal *refusal; /* the most telling so far */
    enum lack lack;          /* behind that refusal */
};

/* A capacity on every item's row may be one knapsack's, repeated. */
static bool read_side_by_side(struct amounts *amounts, struct section tables[ENTRY_KINDS],
                              struct sorting *sorting, struct refusal *refusal) {
    const struct entries *entries = amounts->input->entries;
    bool had_knapsacks = amounts->input->has_knapsacks;
    if (!sorter_read(amounts, tables, sorting, refusal)) return false;
    if (amounts->input->has_knapsacks && !had_knapsacks) {
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "there are capacities both beside the items and in a table of their own; "
                    "delete one or the other");
        return refusal_at_line(refusal, 1, 1);
    }
    sorting->part = PART_BESIDE;
    if (!sorter_read(amounts, tables, sorting, refusal)) return false;
    if (had_knapsacks || sorting->beside.is_set_apart ||
        entries[ENTRY_KNAPSACK].count < entries[ENTRY_ITEM].count)
        return true;
    refusal_set(refusal, REFUSAL_MISSING_FIELD,
                "every item's row has a capacity, so they may repeat the same knapsacks; list the "
                "knapsacks in the capacities option, or if each row gives another, put an empty "
                "column between the items and them");
    return refusal_in_parameter(refusal, "capacities");
}

static bool read_entries_and_rules(struct amounts *amounts, struct sorting *sorting,
                                   struct refusal *refusal) {
    struct section tables[ENTRY_KINDS] = {0};
    struct rule_columns columns;
    bool read = (sorting->part == PART_ITEMS ? read_side_by_side : sorter_read)(amounts, tables,
                                                                                sorting, refusal) &&
                rule_columns_find(tables, amounts, &columns, refusal) &&
                unread_account_for(&tables[ENTRY_ITEM], refusal) &&
                unread_account_for(&tables[ENTRY_KNAPSACK], refusal) &&
                rule_cells_read(tables, &columns, amounts, refusal);
    if (!read && sorting->lack == LACK_NOTHING && unread_may_hold_profits(&tables[ENTRY_ITEM]))
        sorting->lack = LACK_NAME;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++) section_free(&tables[kind]);
    return read;
}

static bool attempt(struct attempts *attempts, enum table_part part, enum reach reach) {
    struct input tried;
    struct refusal refusal;
    struct amounts amounts = {attempts->dialect, .input = &tried};
    struct sorting *sorting = &attempts->sorting;
    amounts.dialect.reach = reach;
    dialect_choose_delimiter(&amounts.dialect, attempts->usual_delimiter);
    sorting->part = part;
    sorting->lack = LACK_NOTHING;
    bool read = input_copy(&tried, attempts->input, &refusal) &&
                read_entries_and_rules(&amounts, sorting, &refusal);
    input_free(read ? attempts->input : &tried);
    if (read) {
        *attempts->input = tried;
    } else if (attempts->lack == LACK_HEADER ||
               (part == PART_ITEMS && sorting->beside.is_set_apart) ||
               (attempts->lack != LACK_NOTHING && sorting->lack != LACK_HEADER)) {
        *attempts->refusal = refusal;
        attempts->lack = sorting->lack;
    }
    return read;
}

static bool attempt_with_any_names(struct attempts *attempts, enum table_part part) {
    return attempt(attempts, part, REACH_USUAL) ||
           (attempts->sorting.lack != LACK_NOTHING && attempt(attempts, part, REACH_WORDS));
}

bool table_read(struct text text, char usual_delimiter, const struct options *options,
                struct input *input, struct refusal *refusal) {
    struct attempts attempts = {{.text = text, .options = options},
                                usual_delimiter,
                                .input = input,
                                .refusal = refusal,
                                .lack = LACK_HEADER};
    const struct sorting *found = &attempts.sorting;
    return attempt_with_any_names(&attempts, PART_WHOLE) ||
           (found->lack == LACK_KNAPSACKS && found->saw_capacity_line && !input->has_knapsacks &&
            attempt_with_any_names(&attempts, PART_WITH_CAPACITY_LINES)) ||
           (found->beside.end > 0 && attempt_with_any_names(&attempts, PART_ITEMS));
}

bool table_has_header(struct text text, char usual_delimiter, const struct options *options) {
    for (size_t i = 0; i < 2; i++) {
        struct dialect dialect = {text, options, .reach = i == 0 ? REACH_USUAL : REACH_WORDS};
        dialect_choose_delimiter(&dialect, usual_delimiter);
        if (dialect_has_items_header(&dialect)) return true;
    }
    return false;
}
