/* The names of an instance's parts; see vocabulary.h. None may be a word for a rule that mkpd does
 * not obey, such as "required", "class" or "limits". */
#include "formats/request/vocabulary.h"

#include "formats/text/units.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

struct names {
    const char *const *usual, *const *further; /* either may be NULL */
};

static const struct names profit_synonyms = {
    NAMES("value", "values", "val", "p", "benefit", "utility", "gain", "reward", "worth", "wert",
          "gewinn", "nutzen", "valeur", "valor", "valore", "beneficio", "waarde", "価値", "利益",
          "利得", "价值"),
    NAMES("vals", "benefits", "utilities", "gains", "rewards", "payoff", "npv", "nutzwert",
          "nutzwerte", "warenwert", "werte", "ertrag", "deckungsbeitrag", "valeurs", "bénéfice",
          "utilité", "valores", "beneficios", "benefício", "ganancia", "utilidad", "lucro",
          "valori", "profitto", "winst", "opbrengst", "värde", "verdi", "værdi", "arvo", "wartość",
          "zysk", "hodnota", "değer", "nilai", "ценность", "прибыль", "利润", "收益", "價值",
          "가치", "이익")};

static const struct names profit_guesses = {
    NAMES("price", "revenue", "score", "points", "margin", "v", "preis", "prix", "precio", "価格",
          "値段"),
    NAMES("prices", "revenues", "scores", "priority", "priorities", "importance", "income",
          "umsatz", "erlös", "punkte", "preço", "prezzo", "prijs", "pris", "cena", "fiyat", "harga",
          "цена", "стоимость", "价格", "金額", "単価", "가격")};

static const struct names weight_synonyms = {
    NAMES("wt", "wgt", "w", "mass", "gewicht", "poids", "peso", "重さ", "重量", "重み"),
    NAMES("wts", "masses", "gewichte", "stückgewicht", "einzelgewicht", "bruttogewicht", "masse",
          "masa", "massa", "pesos", "pesi", "vikt", "vekt", "vægt", "paino", "waga", "hmotnost",
          "ağırlık", "berat", "вес", "масса", "무게", "중량")};

/* Whatever else can fill a knapsack. */
static const struct names measures = {
    NAMES("size", "sizes", "volume", "サイズ"),
    NAMES("volumes", "vol", "length", "lengths", "width", "widths", "duration", "durations", "load",
          "größe", "groesse", "volumen", "länge", "taille", "tailles", "longueur", "tamaño",
          "tamanho", "dimensione", "размер", "объем", "объём", "大小", "体积", "体積", "크기")};

static const struct names costs = {NAMES("cost"),
                                   NAMES("costs", "kosten", "coût", "coste", "costo", "custo")};

static const struct names capacity_synonyms = {
    NAMES("cap", "max weight", "maximum weight", "max load", "weight limit", "payload", "kapazität",
          "kapazitaet", "capacité", "capacite", "capacidad", "capacità", "capaciteit", "容量",
          "積載量"),
    NAMES("caps", "max weights", "weight limits", "max capacity", "weight capacity",
          "load capacity", "maximum load", "load limit", "max payload", "kapazitäten", "nutzlast",
          "zuladung", "traglast", "tragfähigkeit", "ladekapazität", "maximalgewicht", "capacités",
          "charge utile", "capacidades", "capacidade", "portata", "laadvermogen", "kapacitet",
          "kapasitet", "kapacita", "pojemność", "ładowność", "kapasite", "kapasitas", "вместимость",
          "грузоподъемность", "грузоподъёмность", "最大積載量", "载重", "용량", "적재량")};

static const struct names capacity_guesses = {NAMES("limit", "budget"), NAMES("budgets")};

static const struct names quantity_synonyms = {
    NAMES("qty", "count", "copies", "anzahl", "menge", "stück", "quantité", "quantite", "cantidad",
          "quantità", "aantal", "数量", "個数", "台数"),
    NAMES("counts", "multiplicity", "stückzahl", "quantidade", "antal", "antall", "ilość", "počet",
          "adet", "jumlah", "количество", "수량", "개수")};

static const struct names quantity_guesses = {NAMES("pieces", "pcs"), NULL};

static const struct names id_synonyms = {NAMES("name", "names", "sku", "label", "nom", "nombre",
                                               "nome", "naam", "品名", "名前", "名称", "商品名"),
                                         NAMES("labels", "identifier", "namn", "navn", "nazwa",
                                               "název", "nama", "название", "наименование", "이름",
                                               "품명")};

static const struct names id_guesses = {
    NAMES("code", "key", "no", "nr", "#", "index", "description", "bezeichnung", "番号"),
    NAMES("title", "idx", "designation", "désignation", "descripción")};

static const struct names nouns[ENTRY_KINDS] = {
    [ENTRY_ITEM] = {NAMES("item", "items", "product", "article", "artikel", "品物", "商品"),
                    NAMES("products", "all items", "articles", "object", "objects", "goods",
                          "package", "packages", "parcel", "parcels", "gegenstand", "gegenstände",
                          "produkt", "objekt", "objet", "objets", "produit", "objeto", "objetos",
                          "artículo", "producto", "produto", "itens", "oggetto", "oggetti",
                          "предмет", "товар", "物品", "품목")},
    [ENTRY_KNAPSACK] = {
        NAMES("knapsack", "knapsacks", "bin", "truck", "van", "vehicle", "container", "bag"),
        NAMES("bins", "all bins", "trucks", "vans", "vehicles", "containers", "bags", "sack",
              "sacks", "backpack", "backpacks", "lorry", "lorries", "shelf", "shelves", "rucksack",
              "rucksäcke", "fahrzeug", "fahrzeuge", "transporter", "lkw", "behälter", "sac", "sacs",
              "camion", "camions", "véhicule", "conteneur", "mochila", "mochilas", "camión",
              "vehículo", "contenedor", "zaino", "zaini", "рюкзак", "トラック", "車両", "背包",
              "배낭", "트럭")}};

static const char *const role_names[ROLE_COUNT][3] = {
    [ROLE_PROFIT] = {"profit", "profits"},
    [ROLE_WEIGHT] = {"weight", "weights"},
    [ROLE_CAPACITY] = {"capacity", "capacities"},
    [ROLE_QUANTITY] = {"quantity", "quantities"},
    [ROLE_ID] = {"id", "ids"},
};

static const struct {
    const struct names *names;
    enum role role;
    enum claim_strength claim;
} other_names[] = {
    {&profit_synonyms, ROLE_PROFIT, CLAIM_SYNONYM},
    {&profit_guesses, ROLE_PROFIT, CLAIM_GUESS},
    {&weight_synonyms, ROLE_WEIGHT, CLAIM_SYNONYM},
    {&measures, ROLE_WEIGHT, CLAIM_GUESS},
    {&costs, ROLE_WEIGHT, CLAIM_GUESS},
    {&capacity_synonyms, ROLE_CAPACITY, CLAIM_SYNONYM},
    {&capacity_guesses, ROLE_CAPACITY, CLAIM_GUESS},
    {&quantity_synonyms, ROLE_QUANTITY, CLAIM_SYNONYM},
    {&quantity_guesses, ROLE_QUANTITY, CLAIM_GUESS},
    {&id_synonyms, ROLE_ID, CLAIM_SYNONYM},
    {&id_guesses, ROLE_ID, CLAIM_GUESS},
};

/* Words that may stand before a name. With REACH_FURTHER, so may any noun. */
static const char *const qualifiers[] = {"item", "unit", "product", "knapsack", "bin", NULL};
static const char *const count_prefixes[] = {"number of", "num", "nb", "no of", "n", NULL};

/* Among a name's words, these make it another thing than its other words say. */
static const char *const derived[] = {"ratio", "density", "total",   "sum", "average",
                                      "avg",   "min",     "minimum", NULL};
static const char *const maxima[] = {"max", "maximum", "maximal", "maximale", "maximales", NULL};

const char *role_name(enum role role) { return role_names[role][0]; }

bool units_note(struct units *units, enum role role, const char *unit, struct refusal *refusal) {
    const char **earlier = &units->of[role == ROLE_CAPACITY ? ROLE_WEIGHT : role];
    if (!*earlier) *earlier = unit;
    return !unit || unit == *earlier ||
           refuse(refusal, REFUSAL_AMBIGUOUS_INPUT,
                  "this %s is in %s, but earlier ones are in %s; units are not converted, so "
                  "convert the numbers to one unit",
                  role_name(role), unit, *earlier);
}

/* ---- What stands around a name ---- */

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
    size_t joint = last_of(*name, " _/,");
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

bool name_is_meant(struct text name, const char *typed) {
    char store[NAME_SIZE];
    char meant[NAME_SIZE + 1];
    meant[name_folded(text_of(typed), meant).size] = '\0';
    struct text whole = name_folded(name, store);
    struct text bare = undecorated(whole);
    take_unit(&bare);
    return whole.size > 0 && (name_matches(whole, meant) || name_matches(bare, meant));
}

/* ---- Whole names ---- */

static bool is_among(struct text name, const struct names *names, enum reach reach) {
    return name_find(name, names->usual) >= 0 ||
           (reach > REACH_USUAL && names->further && name_find(name, names->further) >= 0);
}

static enum entry_kind kind_named(struct text name, enum reach reach) {
    enum entry_kind kind = ENTRY_ITEM;
    while (kind < ENTRY_KINDS && !is_among(name, &nouns[kind], reach)) kind++;
    return kind;
}

/* False, with the meaning unchanged, if the name is in no list. */
static bool look_up(struct text name, enum reach reach, struct meaning *meaning) {
    enum role role = 0;
    enum claim_strength claim = CLAIM_NAME;
    while (role < ROLE_COUNT && name_find(name, role_names[role]) < 0) role++;
    for (size_t i = 0; role == ROLE_COUNT && i < COUNT_OF(other_names); i++) {
        if (!is_among(name, other_names[i].names, reach)) continue;
        role = other_names[i].role;
        claim = other_names[i].claim;
    }
    if (role == ROLE_COUNT) {
        enum entry_kind kind = kind_named(name, reach);
        if (kind == ENTRY_KINDS) return false;
        meaning->of = kind;
        role = ROLE_ID;
        claim = CLAIM_SYNONYM;
    }
    meaning->role = role;
    meaning->claim = claim;
    meaning->is_measure = role == ROLE_WEIGHT && !is_among(name, &costs, reach);
    return true;
}

/* What follows the prefix, or nothing. The prefix's spaces may be written in any way. */
static struct text after_prefix(struct text name, const char *prefix) {
    size_t size = strlen(prefix);
    for (size_t taken = strchr(prefix, ' ') ? size - 1 : size; taken <= size; taken++)
        if (taken < name.size && name_matches((struct text){name.start, taken}, prefix))
            return text_after(name, taken);
    return text_of("");
}

static bool look_up_qualified(struct text name, const char *const *prefixes, enum reach reach,
                              struct meaning *meaning) {
    for (; *prefixes; prefixes++) {
        struct text rest = after_prefix(name, *prefixes);
        if (rest.size == 0 || !look_up(rest, reach, meaning)) continue;
        meaning->of = kind_named(text_of(*prefixes), reach);
        meaning->is_count = meaning->of != ENTRY_KINDS && name_matches(rest, "count");
        return true;
    }
    return false;
}

static bool look_up_count(struct text name, struct meaning *meaning) {
    for (const char *const *prefix = count_prefixes; *prefix && meaning->of == ENTRY_KINDS;
         prefix++)
        meaning->of = kind_named(after_prefix(name, *prefix), REACH_FURTHER);
    if (meaning->of != ENTRY_KINDS) {
        meaning->role = ROLE_QUANTITY;
        meaning->claim = CLAIM_GUESS;
    }
    if (name_matches(name, "n")) meaning->of = ENTRY_ITEM;
    if (name_matches(name, "m")) meaning->of = ENTRY_KNAPSACK;
    meaning->is_count = meaning->of != ENTRY_KINDS;
    return meaning->is_count;
}

static bool look_further(struct text name, struct meaning *meaning) {
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        if (look_up_qualified(name, nouns[kind].usual, REACH_FURTHER, meaning) ||
            look_up_qualified(name, nouns[kind].further, REACH_FURTHER, meaning))
            return true;
    return look_up_count(name, meaning);
}

/* ---- The words of a name ---- */

static bool is_small(char character) { return character >= 'a' && character <= 'z'; }
static bool is_capital(char character) { return character >= 'A' && character <= 'Z'; }

static bool is_letter(char character) {
    return is_small(character) || is_capital(character) || (unsigned char)character >= 0x80;
}

/* A word is a run of letters, which a capital ends too, as in netWeight. */
static bool next_word(struct text *name, struct text *word) {
    while (name->size > 0 && !is_letter(*name->start)) *name = text_after(*name, 1);
    size_t size = name->size > 0;
    while (size < name->size && is_letter(name->start[size]) &&
           !(is_capital(name->start[size]) && is_small(name->start[size - 1])))
        size++;
    *word = (struct text){name->start, size};
    *name = text_after(*name, size);
    return size > 0;
}

/* A name with words for two amounts, such as "value/weight", is neither. */
static void look_at_words(struct text name, struct meaning *meaning) {
    struct meaning found = {.of = ENTRY_KINDS};
    bool has[ROLE_COUNT] = {false};
    bool has_measure = false;
    bool is_maximum = false;
    bool is_rate = false; /* "value per kg", whose unit has been taken */
    for (struct text word; next_word(&name, &word);) {
        if (name_find(word, derived) >= 0) return;
        is_maximum |= name_find(word, maxima) >= 0;
        is_rate = name_find(word, NAMES("per", "pro", "je", "par", "por")) >= 0;
        if (word.size == 1 || !look_up(word, REACH_FURTHER, &found)) continue;
        has[found.role] = true;
        has_measure |= found.is_measure;
    }
    enum role role = ROLE_PROFIT;
    while (role < ROLE_COUNT && !has[role]) role++;
    if (has[ROLE_CAPACITY] || (is_maximum && has[ROLE_WEIGHT])) role = ROLE_CAPACITY;
    if (role == ROLE_COUNT || is_rate || (has[ROLE_PROFIT] && has[ROLE_WEIGHT])) return;
    meaning->role = role;
    meaning->claim = CLAIM_WORD;
    meaning->is_measure = role == ROLE_WEIGHT && has_measure;
    meaning->of = found.of;
}

struct meaning meaning_of(struct text name, enum reach reach) {
    char store[NAME_SIZE];
    struct meaning meaning = {.role = ROLE_COUNT, .of = ENTRY_KINDS};
    name = undecorated(name_folded(name, store));
    meaning.unit = take_unit(&name);
    if (look_up(name, reach, &meaning)) {
        meaning.is_noun = meaning.of != ENTRY_KINDS;
        return meaning;
    }
    bool found = look_up_qualified(name, qualifiers, reach, &meaning) ||
                 (reach > REACH_USUAL && look_further(name, &meaning));
    if (!found && reach == REACH_WORDS) look_at_words(name, &meaning);
    return meaning;
}

struct meaning meaning_for(struct meaning meaning, enum entry_kind kind) {
    if (!meaning.is_measure || kind != ENTRY_KNAPSACK) return meaning;
    meaning.role = ROLE_CAPACITY;
    if (meaning.claim > CLAIM_GUESS) meaning.claim = CLAIM_GUESS;
    return meaning;
}
