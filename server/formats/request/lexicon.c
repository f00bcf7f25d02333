/* The known names; see lexicon.h. None may be a word for a rule that mkpd does not obey, such as
 * "required", "class" or "limits". */
#include "formats/request/lexicon.h"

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

const char *role_name(enum role role) { return role_names[role][0]; }

/* ---- The index. A file can have 250,000 cells to look up, each a word at a time. ---- */

enum { SLOT_COUNT = 2048 }; /* a power of two, and well above the number of names */

static struct lexeme slots[SLOT_COUNT];

static struct lexeme *slot_of(struct text name) {
    for (size_t probe = name_hash(name);; probe++) {
        struct lexeme *slot = &slots[probe % SLOT_COUNT];
        if (!slot->name || name_matches(name, slot->name)) return slot;
    }
}

static void file_list(const char *const *list, struct lexeme lexeme) {
    for (; list && *list; list++) {
        lexeme.name = *list;
        *slot_of(text_of(*list)) = lexeme;
    }
}

static void file_names(const struct names *names, struct lexeme lexeme) {
    file_list(names->usual, lexeme);
    lexeme.reach = REACH_FURTHER;
    file_list(names->further, lexeme);
}

__attribute__((constructor)) static void build_index(void) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        file_list(role_names[role], (struct lexeme){role, CLAIM_NAME, ENTRY_KINDS,
                                                    .is_measure = role == ROLE_WEIGHT});
    for (size_t i = 0; i < COUNT_OF(other_names); i++) {
        const struct names *names = other_names[i].names;
        enum role role = other_names[i].role;
        file_names(names, (struct lexeme){role, other_names[i].claim, ENTRY_KINDS,
                                          .is_measure = role == ROLE_WEIGHT && names != &costs});
    }
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        file_names(&nouns[kind], (struct lexeme){ROLE_ID, CLAIM_SYNONYM, .noun_of = kind});
}

const struct lexeme *lexicon_find(struct text name, enum reach reach) {
    const struct lexeme *found = slot_of(name);
    return found->name && found->reach <= reach ? found : NULL;
}
