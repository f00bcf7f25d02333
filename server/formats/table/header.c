/* Headers and the roles of their columns; see header.h. */
#include "formats/table/header.h"

#include "formats/table/cell.h"
#include "formats/table/rule_words.h"

enum option_id role_option(enum role role) {
    static const enum option_id options[ROLE_COUNT] = {[ROLE_PROFIT] = OPTION_PROFIT_COLUMN,
                                                       [ROLE_WEIGHT] = OPTION_WEIGHT_COLUMN,
                                                       [ROLE_CAPACITY] = OPTION_CAPACITY_COLUMN,
                                                       [ROLE_QUANTITY] = OPTION_QUANTITY_COLUMN,
                                                       [ROLE_ID] = OPTION_ID_COLUMN};
    return options[role];
}

bool role_declined(const struct options *options, enum role role) {
    const char *named = options->of[role_option(role)].text;
    return named && name_matches(text_of(named), "none");
}

struct search {
    const struct row *row;
    const struct options *options;
    enum reach reach;
    bool by_number;
    struct meaning *meanings; /* of each cell */
    bool names_items;         /* so plainly that a number in capacity_column is not meant for it */
};

static bool is_numbered(const char *named, size_t index) {
    return strcmp(named, NUMBER_TEXT(((mkp_number){(int64_t)index + 1, 0}))) == 0;
}

static bool is_named_by_option(const struct search *search, size_t index, enum role role) {
    const char *named = search->options->of[role_option(role)].text;
    if (!named) return false;
    bool by_number = role == ROLE_CAPACITY ? !search->names_items : search->by_number;
    if (text_is_digits(text_of(named))) return by_number && is_numbered(named, index);
    return name_is_meant(search->row->cells[index], named);
}

static bool is_named_as_rule(const struct search *search, size_t index, enum entry_kind kind) {
    bool by_number = kind == ENTRY_ITEM ? search->by_number : !search->names_items;
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        struct text list = rule_named(search->options, rule);
        for (struct text typed; rule_owner(rule) == kind && rule_next_named(rule, &list, &typed);)
            if ((by_number || !text_is_digits(typed)) &&
                column_is_meant(typed, search->row->cells[index], index))
                return true;
    }
    return false;
}

/* The roles' options other than capacity_column speak of items, so knapsacks go by their names. The
 * name in capacity_column may be that of the items' weights too. */
static enum claim_strength claim_of(const struct search *search, size_t index, enum role role,
                                    enum entry_kind kind) {
    if ((kind == ENTRY_ITEM || role == ROLE_CAPACITY) &&
        option_given(search->options, role_option(role)))
        return is_named_by_option(search, index, role) ? CLAIM_OPTION : CLAIM_NONE;
    for (enum role other = 0; kind == ENTRY_ITEM && other < ROLE_COUNT; other++)
        if ((other != ROLE_CAPACITY || search->reach == REACH_USUAL) &&
            is_named_by_option(search, index, other))
            return CLAIM_NONE;
    const struct meaning *meaning = &search->meanings[index];
    return meaning->role == role && !is_named_as_rule(search, index, kind) ? meaning->claim
                                                                           : CLAIM_NONE;
}

static enum claim_strength find_column(const struct search *search, enum role role,
                                       enum entry_kind kind, struct column *column) {
    enum claim_strength best = CLAIM_NONE;
    *column = (struct column){NO_COLUMN, NO_COLUMN, false, NULL};
    for (size_t index = 0; index < search->row->count; index++) {
        enum claim_strength claim = claim_of(search, index, role, kind);
        if (claim == best && claim != CLAIM_NONE && role != ROLE_ID) column->rival = index;
        if (claim <= best) continue;
        *column = (struct column){index, NO_COLUMN, claim <= CLAIM_GUESS && role != ROLE_ID,
                                  search->meanings[index].unit};
        best = claim;
    }
    return best;
}

static bool names_items(const struct search *search) {
    bool has_weight = false;
    bool has_other = false;
    for (size_t i = 0; i < search->row->count; i++) {
        const struct meaning *meaning = &search->meanings[i];
        if (is_named_by_option(search, i, ROLE_WEIGHT)) return true;
        has_weight |= meaning->role == ROLE_WEIGHT;
        has_other |= meaning->role == ROLE_PROFIT || meaning->of == ENTRY_ITEM;
    }
    return has_weight && has_other;
}

/* What the header says it lists, in its first name or in that of its sizes; else ENTRY_KINDS. */
static enum entry_kind kind_announced(const struct search *search, size_t size_column) {
    size_t first = 0;
    while (first + 1 < search->row->count && search->row->cells[first].size == 0) first++;
    if (search->reach == REACH_USUAL) return ENTRY_KINDS;
    enum entry_kind kind = search->meanings[first].of;
    return kind != ENTRY_KINDS ? kind : search->meanings[size_column].of;
}

/* Finds the sizes and the profits, and so the kind. False if there are no sizes. */
static bool find_kind(const struct search *search, struct header *header) {
    struct column *weights = &header->columns[ROLE_WEIGHT];
    struct column *capacities = &header->columns[ROLE_CAPACITY];
    enum claim_strength weight = find_column(search, ROLE_WEIGHT, ENTRY_ITEM, weights);
    enum claim_strength capacity = find_column(search, ROLE_CAPACITY, ENTRY_KNAPSACK, capacities);
    enum claim_strength least = search->row->filled_count > 1 ? CLAIM_WORD : CLAIM_GUESS;
    if (weight < least && capacity < least) return false;
    enum claim_strength profit =
        find_column(search, ROLE_PROFIT, ENTRY_ITEM, &header->columns[ROLE_PROFIT]);
    bool of_items = weight > CLAIM_NONE && (weight >= capacity || profit > CLAIM_GUESS);

    /* As with machines and their hosts, which both have "RAM". */
    bool is_named_twice = search->reach > REACH_USUAL && weight == CLAIM_OPTION &&
                          capacity == CLAIM_OPTION && weights->index == capacities->index;
    bool is_open =
        weight > CLAIM_NONE && (weight < CLAIM_OPTION || is_named_twice) && profit <= CLAIM_GUESS;
    enum entry_kind announced = is_open ? kind_announced(search, weights->index) : ENTRY_KINDS;
    header->goes_by_order =
        is_open && is_named_twice && announced == ENTRY_KINDS && !search->by_number;
    if (header->goes_by_order) announced = ENTRY_KNAPSACK;
    if (announced == ENTRY_KNAPSACK && capacity == CLAIM_NONE &&
        search->meanings[weights->index].is_measure) {
        *capacities = *weights;
        capacities->guessed = true;
    }
    if (announced == ENTRY_ITEM) of_items = true;
    if (announced == ENTRY_KNAPSACK && capacities->index != NO_COLUMN) of_items = false;
    header->kind = of_items ? ENTRY_ITEM : ENTRY_KNAPSACK;
    return true;
}

/* The named columns around the capacities, or if the weights are among those, only the neighbours
 * that speak of knapsacks. */
static struct span span_beside(const struct search *search, size_t capacities, size_t weights) {
    const struct row *row = search->row;
    struct span span = {capacities, capacities + 1, true};
    while (span.first > 0 && row->cells[span.first - 1].size > 0) span.first--;
    while (span.end < row->count && row->cells[span.end].size > 0) span.end++;
    if (weights < span.first || weights >= span.end) return span;
    span = (struct span){capacities, capacities + 1, false};
    while (span.first > 0 && search->meanings[span.first - 1].of == ENTRY_KNAPSACK) span.first--;
    while (span.end < row->count && search->meanings[span.end].of == ENTRY_KNAPSACK) span.end++;
    return span;
}

/* Every row of data has a number, so a row with one is a header only if it names two roles. */
static bool looks_like_data(const struct search *search, const struct header *header) {
    size_t named_count = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        const char *named = search->options->of[role_option(role)].text;
        named_count +=
            header->columns[role].index != NO_COLUMN && !(named && text_is_digits(text_of(named)));
    }
    return named_count < 2 && row_holds_number(search->row);
}

/* With no names to go by, a column has a role only if an option numbers it. */
static void keep_numbered_columns(const struct options *options, struct header *header) {
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (!option_given(options, role_option(role))) header->columns[role].index = NO_COLUMN;
        header->columns[role] =
            (struct column){header->columns[role].index, NO_COLUMN, false, NULL};
    }
}

bool header_read(const struct row *row, const struct options *options, enum reach reach,
                 bool by_number, struct header *header) {
    struct meaning meanings[MOST_CELLS];
    struct search search = {row, options, reach, by_number, .meanings = meanings};
    struct column *columns = header->columns;
    if (row->filled_count == 0) return false;
    for (size_t i = 0; i < row->count; i++) meanings[i] = meaning_of(row->cells[i], reach);
    search.names_items = names_items(&search);
    if (!find_kind(&search, header)) return false;

    bool of_items = header->kind == ENTRY_ITEM;
    size_t capacities = columns[ROLE_CAPACITY].index;
    find_column(&search, ROLE_QUANTITY, header->kind, &columns[ROLE_QUANTITY]);
    find_column(&search, ROLE_ID, header->kind, &columns[ROLE_ID]);
    header->beside = (struct span){0};
    if (of_items && capacities != NO_COLUMN && capacities != columns[ROLE_WEIGHT].index)
        header->beside = span_beside(&search, capacities, columns[ROLE_WEIGHT].index);
    if (of_items)
        columns[ROLE_CAPACITY].index = NO_COLUMN;
    else
        columns[ROLE_WEIGHT].index = columns[ROLE_PROFIT].index = NO_COLUMN;

    struct text size = row->cells[columns[header_size_role(header)].index];
    header->is_data = of_items && cell_is_number(size);
    if (header->is_data) keep_numbered_columns(options, header);
    header->known_count = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        header->known_count += columns[role].index != NO_COLUMN;
    return header->is_data || (size.size > 0 && !looks_like_data(&search, header));
}
