/* The order of a text's numbers; see layout.h. */
#include "formats/layout/layout.h"

/* ---- Its description ---- */

static const struct {
    const char *name;
    struct part part;
} simple_parts[] = {
    {"n", {PART_COUNT, ENTRY_ITEM, 1, {ROLE_COUNT}}},
    {"m", {PART_COUNT, ENTRY_KNAPSACK, 1, {ROLE_COUNT}}},
    {"skip", {PART_SINGLE, ENTRY_ITEM, 1, {ROLE_COUNT}}},
    {"selection", {PART_SELECTION, ENTRY_ITEM, 1, {ROLE_COUNT}}},
    {"capacity", {PART_SINGLE, ENTRY_KNAPSACK, 1, {ROLE_CAPACITY}}},
    {"capacities", {PART_LIST, ENTRY_KNAPSACK, 1, {ROLE_CAPACITY}}},
    {"profits", {PART_LIST, ENTRY_ITEM, 1, {ROLE_PROFIT}}},
    {"weights", {PART_LIST, ENTRY_ITEM, 1, {ROLE_WEIGHT}}},
    {"quantities", {PART_LIST, ENTRY_ITEM, 1, {ROLE_QUANTITY}}},
};

static bool parse_part(struct text name, struct part *part) {
    for (size_t i = 0; i < COUNT_OF(simple_parts); i++) {
        *part = simple_parts[i].part;
        if (name_matches(name, simple_parts[i].name)) return true;
    }
    *part = (struct part){.type = PART_LIST, .kind = ENTRY_ITEM};
    for (struct text field; text_next_field(&name, "_-", &field);) {
        enum role role = 0;
        while (role < ROLE_COUNT && !name_matches(field, role_name(role))) role++;
        if (role == ROLE_CAPACITY || (role == ROLE_COUNT && !name_matches(field, "skip")) ||
            part->width == MOST_FIELDS)
            return false;
        part->fields[part->width++] = role;
    }
    return true;
}

/* Each thing comes at most once, a count before what it counts, and there are weights. */
static bool is_coherent(const struct layout *layout) {
    bool has[ROLE_COUNT] = {false};
    bool is_counted[ENTRY_KINDS] = {false};
    for (const struct part *part = layout->parts; part < layout->parts + layout->part_count;
         part++) {
        if (part->type == PART_COUNT && is_counted[part->kind]) return false;
        if (part->type != PART_SINGLE || part->kind == ENTRY_KNAPSACK)
            is_counted[part->kind] = true;
        for (size_t i = 0; i < part->width; i++) {
            if (part->fields[i] == ROLE_COUNT) continue;
            if (has[part->fields[i]]) return false;
            has[part->fields[i]] = true;
        }
    }
    return has[ROLE_WEIGHT];
}

bool layout_parse(struct text list, struct layout *layout, struct refusal *refusal) {
    layout->part_count = 0;
    for (struct text name; text_next_field(&list, ", ", &name);) {
        if (name.size == 0) continue;
        if (layout->part_count == MOST_PARTS)
            return refuse(refusal, REFUSAL_INVALID_OPTION, "a layout has at most %d parts",
                          MOST_PARTS);
        if (!parse_part(name, &layout->parts[layout->part_count++]))
            return refuse(refusal, REFUSAL_INVALID_OPTION,
                          "a layout has no part \"%.*s\"; it takes n, m, profits, weights, "
                          "quantities, capacities, capacity, skip, selection, and rows such as "
                          "profit_weight or id_weight_profit_quantity",
                          text_shown(name), name.start);
    }
    return is_coherent(layout) ||
           refuse(refusal, REFUSAL_INVALID_OPTION,
                  "a layout needs the weights, names nothing twice, and has each count before "
                  "what it counts, as in n,m,capacities,weight_profit");
}

/* ---- Laying it over a text ---- */

struct walk {
    struct scanner scanner;
    size_t number_count;
    bool in_haste;
    bool is_counted[ENTRY_KINDS];
    bool has_line_of_items, has_wrapped_list;
    struct placing *placing;
};

/* The last line is left for any part that follows. */
static size_t count_rows(struct scanner scanner, size_t width, bool is_last) {
    size_t count = 0;
    for (; scanner_left_on_line(scanner) == width; count++) scanner_skip(&scanner, width);
    return count > 0 && !is_last && scanner.rest.size == 0 ? count - 1 : count;
}

static void pass_rows(struct walk *walk, size_t count, size_t width) {
    bool *fit = &walk->placing->lines_fit;
    for (size_t i = 1; i <= count * width && (*fit || !walk->in_haste); i++) {
        scanner_next(&walk->scanner);
        *fit = *fit && walk->scanner.ends_line == (i % width == 0);
    }
}

/* A list lies on lines in any way, except in pairs, as rows would. */
static void pass_list(struct walk *walk, const struct part *part, size_t count) {
    struct scanner *scanner = &walk->scanner;
    bool *fit = &walk->placing->lines_fit;
    bool is_wrapped = false;
    for (size_t i = 1, on_line = 1; i <= count && (*fit || !walk->in_haste); i++) {
        scanner_next(scanner);
        bool wraps = scanner->ends_line && i < count;
        bool is_flag = text_equals(scanner->word, "0") || text_equals(scanner->word, "1");
        if ((wraps && on_line == 2) || (part->type == PART_SELECTION && !is_flag)) *fit = false;
        is_wrapped |= wraps;
        on_line = scanner->ends_line ? 1 : on_line + 1;
    }
    walk->has_wrapped_list |= is_wrapped;
    walk->has_line_of_items |= part->kind == ENTRY_ITEM && count > 1 && !is_wrapped;
    if (!scanner->ends_line || (walk->has_wrapped_list && walk->has_line_of_items)) *fit = false;
}

static size_t entries_in(struct walk *walk, const struct part *part, bool is_last) {
    size_t *count = &walk->placing->reading.counts[part->kind];
    if (part->type == PART_SINGLE && part->kind == ENTRY_KNAPSACK) {
        if (walk->is_counted[ENTRY_KNAPSACK]) walk->placing->reading.knapsack_copies = *count;
        *count = 1;
    }
    if (part->type == PART_COUNT || part->type == PART_SINGLE) return 1;
    if (!walk->is_counted[part->kind])
        *count = part->width == 1 ? scanner_left_on_line(walk->scanner)
                                  : count_rows(walk->scanner, part->width, is_last);
    walk->is_counted[part->kind] = true;
    return *count;
}

/* Once the numbers have run out, it only adds up how many are needed. */
static bool pass_part(struct walk *walk, const struct part *part, bool is_last) {
    struct placing *placing = walk->placing;
    size_t count = entries_in(walk, part, is_last);
    for (size_t i = 0; i < part->width; i++) {
        if (part->fields[i] == ROLE_COUNT) continue;
        placing->reading.runs[part->fields[i]] = (struct run){walk->scanner, part->width};
        scanner_skip(&placing->reading.runs[part->fields[i]].start, i);
    }
    placing->needed += count * part->width;
    if (placing->needed > walk->number_count) return part->type != PART_COUNT;
    if (part->type == PART_COUNT || part->type == PART_SINGLE) {
        scanner_next(&walk->scanner);
        walk->is_counted[part->kind] |= part->type == PART_COUNT;
        return part->type == PART_SINGLE ||
               scanner_count(&walk->scanner, &placing->reading.counts[part->kind]);
    }
    placing->lines_fit = placing->lines_fit && walk->scanner.ends_line;
    if (part->width > 1)
        pass_rows(walk, count, part->width);
    else
        pass_list(walk, part, count);
    return true;
}

bool layout_place(const struct layout *layout, struct scanner start, size_t number_count,
                  bool in_haste, struct placing *placing) {
    struct walk walk = {start, number_count, in_haste, .placing = placing};
    *placing = (struct placing){.reading.knapsack_copies = 1, .lines_fit = true};
    for (size_t i = 0; i < layout->part_count; i++) {
        if (!pass_part(&walk, &layout->parts[i], i + 1 == layout->part_count)) {
            placing->needed = SIZE_MAX;
            return false;
        }
        if (in_haste && !placing->lines_fit) return false;
    }
    return placing->needed == number_count;
}
