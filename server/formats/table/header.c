/* Headers and the roles of their columns; see header.h. */
#include "formats/table/header.h"

#include "formats/table/cell.h"
#include "formats/table/units.h"

/* How well a column's name claims a role. The best claim wins. */
enum claim { CLAIM_NONE, CLAIM_GUESS, CLAIM_SYNONYM, CLAIM_NAME, CLAIM_OPTION };

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static const struct {
    enum option_id option;
    const char *const *names[CLAIM_OPTION]; /* by claim */
} roles[ROLE_COUNT] = {
    [ROLE_PROFIT] = {OPTION_PROFIT_COLUMN,
                     {[CLAIM_NAME] = NAMES("profit", "profits"),
                      [CLAIM_SYNONYM] =
                          NAMES("value", "values", "val", "p", "benefit", "utility", "gain",
                                "reward", "worth", "wert", "gewinn", "nutzen", "valeur", "valor",
                                "valore", "beneficio", "waarde", "価値", "利益", "利得", "价值"),
                      [CLAIM_GUESS] = NAMES("price", "revenue", "score", "points", "margin", "v",
                                            "preis", "prix", "precio", "価格", "値段")}},
    [ROLE_WEIGHT] = {OPTION_WEIGHT_COLUMN,
                     {[CLAIM_NAME] = NAMES("weight", "weights"),
                      [CLAIM_SYNONYM] = NAMES("wt", "wgt", "w", "mass", "gewicht", "poids", "peso",
                                              "重さ", "重量", "重み"),
                      [CLAIM_GUESS] = NAMES("size", "sizes", "volume", "cost", "サイズ")}},
    [ROLE_CAPACITY] = {OPTION_CAPACITY_COLUMN,
                       {[CLAIM_NAME] = NAMES("capacity", "capacities"),
                        [CLAIM_SYNONYM] =
                            NAMES("cap", "max weight", "maximum weight", "max load", "weight limit",
                                  "payload", "kapazität", "kapazitaet", "capacité", "capacite",
                                  "capacidad", "capacità", "capaciteit", "容量", "積載量"),
                        [CLAIM_GUESS] = NAMES("limit", "budget")}},
    [ROLE_QUANTITY] = {OPTION_QUANTITY_COLUMN,
                       {[CLAIM_NAME] = NAMES("quantity", "quantities"),
                        [CLAIM_SYNONYM] = NAMES("qty", "count", "copies", "anzahl", "menge",
                                                "stück", "quantité", "quantite", "cantidad",
                                                "quantità", "aantal", "数量", "個数", "台数"),
                        [CLAIM_GUESS] = NAMES("pieces", "pcs")}},
    [ROLE_ID] = {OPTION_ID_COLUMN,
                 {[CLAIM_NAME] = NAMES("id", "ids"),
                  [CLAIM_SYNONYM] =
                      NAMES("name", "names", "item", "items", "sku", "label", "product", "article",
                            "artikel", "nom", "nombre", "nome", "naam", "knapsack", "knapsacks",
                            "bin", "truck", "van", "vehicle", "container", "bag", "品名", "名前",
                            "名称", "品物", "商品", "商品名"),
                  [CLAIM_GUESS] = NAMES("code", "key", "no", "nr", "#", "index", "description",
                                        "bezeichnung", "番号")}},
};

const char *role_name(enum role role) { return roles[role].names[CLAIM_NAME][0]; }
enum option_id role_option(enum role role) { return roles[role].option; }

bool role_declined(const struct options *options, enum role role) {
    const char *named = options->of[roles[role].option].text;
    return named && name_matches(text_of(named), "none");
}

/* Where the last of these marks is in the name, after its first byte; 0 if nowhere. */
static size_t last_of(struct text name, const char *marks) {
    size_t at = name.size;
    while (at > 0 && !strchr(marks, name.start[--at])) continue;
    return at;
}

/* Takes the unit from "Weight (kg)", "weight_kg" or "Weight in kg". Brackets go whatever they hold.
 */
static const char *take_unit(struct text *name) {
    static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"}, {"（", "）"}};
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        const char *open = memmem(name->start, name->size, brackets[i][0], strlen(brackets[i][0]));
        struct text inside = open ? text_after(*name, (size_t)(open - name->start)) : text_of("");
        if (!text_take_prefix(&inside, brackets[i][0]) ||
            !text_take_suffix(&inside, brackets[i][1]))
            continue;
        name->size = (size_t)(open - name->start);
        text_take_prefix(&inside, "in ");
        return unit_in_brackets(text_trim(inside));
    }
    size_t joint = last_of(*name, " _/,\n");
    const char *unit = joint > 0 ? unit_find(text_after(*name, joint + 1)) : NULL;
    if (!unit) return NULL;
    *name = text_trim((struct text){name->start, joint});
    (void)(text_take_suffix(name, " in") || text_take_suffix(name, "_in") ||
           text_take_suffix(name, ",") || text_take_suffix(name, "/"));
    return unit;
}

/* Without the marks that forms and comments put around it. */
static struct text undecorated(struct text name) {
    while (text_take_suffix(&name, ":") || text_take_suffix(&name, "*") ||
           text_take_suffix(&name, "."))
        name = text_trim(name);
    if (name.size > 1) text_take_prefix(&name, "#");
    return name;
}

static enum claim claim_by_name(struct text name, enum role role) {
    static const char *const qualifiers[] = {"item", "unit", "product", "knapsack", "bin"};
    for (enum claim claim = CLAIM_NAME; claim > CLAIM_NONE; claim--)
        if (name_find(name, roles[role].names[claim]) >= 0) return claim;
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++) {
        size_t size = strlen(qualifiers[i]);
        if (name.size <= size || !name_matches((struct text){name.start, size}, qualifiers[i]))
            continue;
        for (enum claim claim = CLAIM_NAME; claim > CLAIM_NONE; claim--)
            if (name_find(text_after(name, size), roles[role].names[claim]) >= 0) return claim;
    }
    return CLAIM_NONE;
}

struct search {
    const struct row *row;
    const struct options *options;
    bool by_number;
};

static bool is_numbered(const char *named, size_t index) {
    return strcmp(named, NUMBER_TEXT(((mkp_number){(int64_t)index + 1, 0}))) == 0;
}

static bool is_named_by_option(const struct search *search, size_t index, enum role role) {
    const char *named = search->options->of[roles[role].option].text;
    if (!named) return false;
    struct text cell = search->row->cells[index];
    if (text_is_digits(text_of(named))) return search->by_number && is_numbered(named, index);
    struct text name = undecorated(cell);
    take_unit(&name);
    return cell.size > 0 && (name_matches(cell, named) || name_matches(name, named));
}

/* The options other than capacity_column speak of items, so knapsacks go by the usual names. */
static enum claim claim_of(const struct search *search, size_t index, enum role role,
                           enum entry_kind kind) {
    if ((kind == ENTRY_ITEM || role == ROLE_CAPACITY) &&
        option_given(search->options, roles[role].option))
        return is_named_by_option(search, index, role) ? CLAIM_OPTION : CLAIM_NONE;
    for (enum role other = 0; kind == ENTRY_ITEM && other < ROLE_COUNT; other++)
        if (is_named_by_option(search, index, other)) return CLAIM_NONE;
    struct text name = undecorated(search->row->cells[index]);
    take_unit(&name);
    return claim_by_name(name, role);
}

static enum claim find_column(const struct search *search, enum role role, enum entry_kind kind,
                              struct column *column) {
    enum claim best = CLAIM_NONE;
    *column = (struct column){NO_COLUMN, NO_COLUMN, false, NULL};
    for (size_t index = 0; index < search->row->count; index++) {
        enum claim claim = claim_of(search, index, role, kind);
        if (claim == best && claim != CLAIM_NONE && role != ROLE_ID) column->rival = index;
        if (claim <= best) continue;
        struct text name = undecorated(search->row->cells[index]);
        *column = (struct column){index, NO_COLUMN, claim == CLAIM_GUESS && role != ROLE_ID,
                                  take_unit(&name)};
        best = claim;
    }
    return best;
}

/* Every row of data has a number, so a row with one is a header only if it names two roles. */
static bool looks_like_data(const struct search *search, const struct header *header) {
    size_t named_count = 0;
    bool has_number = false;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        const char *named = search->options->of[roles[role].option].text;
        named_count +=
            header->columns[role].index != NO_COLUMN && !(named && text_is_digits(text_of(named)));
    }
    for (size_t i = 0; i < search->row->count; i++)
        has_number = has_number || cell_is_number(search->row->cells[i]);
    return has_number && named_count < 2;
}

/* With no names to go by, a column has a role only if an option numbers it. */
static void keep_numbered_columns(const struct options *options, struct header *header) {
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (!option_given(options, roles[role].option)) header->columns[role].index = NO_COLUMN;
        header->columns[role] =
            (struct column){header->columns[role].index, NO_COLUMN, false, NULL};
    }
}

bool header_read(const struct row *row, const struct options *options, bool by_number,
                 struct header *header) {
    struct search search = {row, options, by_number};
    struct column *columns = header->columns;
    enum claim weight = find_column(&search, ROLE_WEIGHT, ENTRY_ITEM, &columns[ROLE_WEIGHT]);
    enum claim capacity =
        find_column(&search, ROLE_CAPACITY, ENTRY_KNAPSACK, &columns[ROLE_CAPACITY]);
    if (weight == CLAIM_NONE && capacity == CLAIM_NONE) return false;
    enum claim profit = find_column(&search, ROLE_PROFIT, ENTRY_ITEM, &columns[ROLE_PROFIT]);

    bool of_items = weight > CLAIM_NONE && (weight >= capacity || profit > CLAIM_GUESS);
    header->kind = of_items ? ENTRY_ITEM : ENTRY_KNAPSACK;
    find_column(&search, ROLE_QUANTITY, header->kind, &columns[ROLE_QUANTITY]);
    find_column(&search, ROLE_ID, header->kind, &columns[ROLE_ID]);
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
