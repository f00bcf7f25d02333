/* One way to read a plain text; see reading.h. */
#include "formats/layout/reading.h"

static enum entry_kind kind_of(enum role role) {
    return role == ROLE_CAPACITY ? ENTRY_KNAPSACK : ENTRY_ITEM;
}

/* Moves run->start to the word of the entry with this index, from that of the one before. */
static void advance(struct run *run, size_t index) {
    scanner_skip(&run->start, index == 0 ? 1 : run->stride);
}

static bool runs_agree(struct run a, struct run b, size_t count) {
    if (a.stride == 0 || b.stride == 0) return a.stride == b.stride;
    for (size_t i = 0; i < count; i++) {
        advance(&a, i);
        advance(&b, i);
        if (a.start.word.size != b.start.word.size ||
            memcmp(a.start.word.start, b.start.word.start, a.start.word.size) != 0)
            return false;
    }
    return true;
}

bool readings_agree(const struct reading *a, const struct reading *b, bool on_knapsacks) {
    for (enum role role = 0; role < ROLE_ID; role++) {
        size_t count = a->counts[kind_of(role)];
        if (role == ROLE_CAPACITY && !on_knapsacks) continue;
        if (count != b->counts[kind_of(role)] || !runs_agree(a->runs[role], b->runs[role], count))
            return false;
    }
    return true;
}

static bool read_amount(const struct scanner *scanner, enum role role, mkp_number *number,
                        struct input *input, struct refusal *refusal) {
    if (!scanner_number(scanner, number)) return scanner_refuse_word(scanner, refusal);
    if (role == ROLE_QUANTITY) input_tidy(input, AMOUNT_QUANTITY, number);
    return amount_check((enum amount)role, *number, refusal) || scanner_blame(scanner, refusal);
}

static bool add_entry(struct reading *reading, enum entry_kind kind, size_t index,
                      struct input *input, struct refusal *refusal) {
    size_t copies = kind == ENTRY_KNAPSACK ? reading->knapsack_copies : 1;
    mkp_number values[ROLE_ID] = {[ROLE_QUANTITY] = {(int64_t)copies, 0}};
    struct new_entry entry = {.id_is_text = true};
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        struct run *run = &reading->runs[role];
        if (kind_of(role) != kind || run->stride == 0) continue;
        advance(run, index);
        if (role == ROLE_ID) entry.id = run->start.word;
        if (role != ROLE_ID && !read_amount(&run->start, role, &values[role], input, refusal))
            return false;
    }
    if (entry.id.size > 2 && *entry.id.start == '\'' && text_take_suffix(&entry.id, "'"))
        entry.id = text_after(entry.id, 1);
    entry.weight = values[size_role(kind)];
    entry.profit = reading_has(reading, ROLE_PROFIT) ? values[ROLE_PROFIT]
                                                     : input_default_profit(input, entry.weight);
    entry.quantity = values[ROLE_QUANTITY].digits;
    return input_add_distinct(input, kind, &entry, "number", index + 1, refusal) ||
           scanner_blame(&reading->runs[size_role(kind)].start, refusal);
}

bool reading_add(const struct reading *reading, struct input *input, struct refusal *refusal) {
    struct reading rest = *reading;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++) {
        if (!reading_has(reading, size_role(kind)) ||
            (kind == ENTRY_KNAPSACK && !input_wants_knapsacks(input)))
            continue;
        for (size_t i = 0; i < reading->counts[kind]; i++)
            if (!add_entry(&rest, kind, i, input, refusal)) return false;
    }
    return true;
}

bool reading_check_knapsacks(const struct reading *reading, const struct input *input,
                             struct refusal *refusal) {
    if (input->has_knapsacks || reading_has(reading, ROLE_CAPACITY)) return true;
    return refuse_for_no_knapsacks(refusal, "");
}
