/* The words for rules; see rule_words.h. */
#include "formats/table/rule_words.h"

#include <strings.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const enum option_id rule_options[RULE_COUNT] = {
    [RULE_REQUIRED] = OPTION_REQUIRED_COLUMN,   [RULE_ALLOWED] = OPTION_ALLOWED_COLUMN,
    [RULE_PROFITS] = OPTION_PROFIT_COLUMN,      [RULE_WEIGHTS] = OPTION_WEIGHT_COLUMN,
    [RULE_REQUIRES] = OPTION_REQUIRES_COLUMN,   [RULE_CLASS] = OPTION_CLASS_COLUMN,
    [RULE_USES] = OPTION_USES_COLUMN,           [RULE_LIMITS] = OPTION_LIMITS_COLUMN,
    [RULE_MAX_ITEMS] = OPTION_MAX_ITEMS_COLUMN, [RULE_MAX_CLASSES] = OPTION_MAX_CLASSES_COLUMN,
    [RULE_COST] = OPTION_COST_COLUMN,
};

/* A word comes before any that it starts with. */
static const char *const maxima[] = {"maximales", "maximale", "maximal", "maximum", "max",
                                     "limit",     "capacity", "最大",    "上限",    NULL};
static const char *const counts[] = {"number of ", NULL};
static const char *const of_one_item[] = {"item ", "unit ", "item_", "unit_", NULL};

static const char *const sums[] = {"volume", "vol",  "volumen", "cube",  "cbm",   "m3",   "litres",
                                   "liters", "area", "pallets", "slots", "hours", "cpu",  "cpus",
                                   "cores",  "ram",  "memory",  "disk",  "gpu",   "gpus", "power",
                                   "fläche", "体積", "容積",    NULL};

static const char *const classes[] = {"class",      "classes", "group",    "groups", "category",
                                      "categories", "family",  "families", "klasse", "klassen",
                                      "gruppe",     "gruppen", NULL};

/* Any one word of a name makes it look like the rule. */
static const char *const *const hints[RULE_COUNT] = {
    [RULE_REQUIRED] = WORDS("required", "mandatory", "must", "compulsory", "essential", "pflicht",
                            "obligatoire", "obligatorio", "必須"),
    [RULE_ALLOWED] = WORDS("allowed", "eligible", "permitted", "compatible", "only", "erlaubt"),
    [RULE_REQUIRES] = WORDS("requires", "needs", "depends", "dependency", "dependencies",
                            "prerequisite", "prerequisites", "benötigt"),
    [RULE_CLASS] = classes,
    [RULE_USES] = sums,
    [RULE_LIMITS] = sums,
    [RULE_MAX_ITEMS] = WORDS("items", "item", "pieces", "count", "qty", "quantity", "units",
                             "parcels", "packages"),
    [RULE_MAX_CLASSES] = classes,
    [RULE_COST] = WORDS("cost", "costs", "price", "fee", "rent", "kosten", "preis", "coût", "prix",
                        "coste", "costo", "費用"),
};

/* ---- Options ---- */

const char *rule_option_name(enum rule rule) { return option_table[rule_options[rule]].name; }

bool rule_option_given(const struct options *options, enum rule rule) {
    return rule != RULE_PROFITS && rule != RULE_WEIGHTS &&
           option_given(options, rule_options[rule]);
}

struct text rule_named(const struct options *options, enum rule rule) {
    if (!rule_option_given(options, rule)) return (struct text){0};
    struct text named = text_of(options->of[rule_options[rule]].text);
    return name_matches(named, "none") ? (struct text){0} : named;
}

bool rule_next_named(enum rule rule, struct text *list, struct text *typed) {
    return text_next_field(list, rule == RULE_USES || rule == RULE_LIMITS ? "," : "", typed);
}

bool column_is_meant(struct text typed, struct text name, size_t index) {
    if (text_is_digits(typed))
        return text_equals(typed, NUMBER_TEXT(((mkp_number){(int64_t)index + 1, 0})));
    char meant[NAME_SIZE + 1];
    meant[name_tidied(typed, meant).size] = '\0';
    return name_is_meant(name, meant);
}

/* ---- Names ---- */

static struct text without_joiners(struct text name) {
    while (name.size > 0 && strchr(" _-.", *name.start)) name = text_after(name, 1);
    while (name.size > 0 && strchr(" _-.", name.start[name.size - 1])) name.size--;
    return name;
}

static bool take_first(struct text *name, const char *const *words) {
    for (; *words; words++) {
        size_t size = strlen(*words);
        if (size >= name->size || strncasecmp(name->start, *words, size) != 0) continue;
        *name = without_joiners(text_after(*name, size));
        return true;
    }
    return false;
}

static bool take_last(struct text *name, const char *const *words) {
    for (; *words; words++) {
        size_t size = strlen(*words);
        if (size >= name->size || strncasecmp(name->start + name->size - size, *words, size) != 0)
            continue;
        *name = without_joiners((struct text){name->start, name->size - size});
        return true;
    }
    return false;
}

static bool has_word(struct text name, const char *const *words) {
    for (struct text word; text_next_field(&name, " _-?", &word);)
        if (name_find(word, words) >= 0) return true;
    return false;
}

static enum rule likeness(const struct rule_name *name, enum entry_kind kind) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        bool needs_maximum = rule == RULE_MAX_ITEMS || rule == RULE_MAX_CLASSES;
        if (rule_owner(rule) != kind || (needs_maximum && !name->is_maximum) ||
            (rule == RULE_COST && name->is_maximum))
            continue;
        if (hints[rule] && has_word(name->subject, hints[rule])) return rule;
    }
    bool is_limit = name->is_maximum || name_matches(name->subject, "budget");
    return kind == ENTRY_KNAPSACK && is_limit ? RULE_LIMITS : RULE_COUNT;
}

/* A leading "max" goes before the unit does, or "Max hours" would be left with no subject. */
struct rule_name rule_name_of(struct text name, enum entry_kind kind) {
    struct rule_name read = {.is_maximum = kind == ENTRY_KNAPSACK && take_first(&name, maxima)};
    take_first(&name, counts);
    if (kind == ENTRY_ITEM) take_first(&name, of_one_item);
    read.subject = without_joiners(name_bare(name, &read.unit));
    read.is_maximum |= kind == ENTRY_KNAPSACK && take_last(&read.subject, maxima);
    read.looks_like = likeness(&read, kind);
    return read;
}

bool rule_name_adds_up(const struct rule_name *name) { return name_find(name->subject, sums) >= 0; }

bool rule_name_is_class(const struct rule_name *name) {
    return name_find(name->subject, classes) >= 0;
}
