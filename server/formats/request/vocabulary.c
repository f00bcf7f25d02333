/* What a name means; see vocabulary.h. */
#include "formats/request/vocabulary.h"

#include "formats/text/units.h"

enum { LONGEST_NOUN = 16 }; /* bytes */

/* Words that may stand before a name. With REACH_FURTHER, so may any noun. */
static const char *const qualifiers[] = {"item", "unit", "product", "knapsack", "bin", NULL};
static const char *const count_prefixes[] = {"number of", "num", "nb", "no of", "n", NULL};

/* Among a name's words, these make it another thing than its other words say. */
static const char *const derived[] = {"ratio", "density", "total",   "sum", "average",
                                      "avg",   "min",     "minimum", NULL};
static const char *const rates[] = {"per", "pro", "je", "par", "por", NULL};
static const char *const maxima[] = {"max", "maximum", "maximal", "maximale", "maximales", NULL};

bool unit_note(const char **earlier, const char *what, const char *unit, struct refusal *refusal) {
    if (!*earlier) *earlier = unit;
    return !unit || unit == *earlier ||
           refuse(refusal, REFUSAL_AMBIGUOUS_INPUT,
                  "this %s is in %s, but earlier ones are in %s; units are not converted, so "
                  "convert the numbers to one unit",
                  what, unit, *earlier);
}

bool units_note(struct units *units, enum role role, const char *unit, struct refusal *refusal) {
    return unit_note(&units->of[role == ROLE_CAPACITY ? ROLE_WEIGHT : role], role_name(role), unit,
                     refusal);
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

struct text name_bare(struct text name, const char **unit) {
    name = undecorated(name);
    *unit = take_unit(&name);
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

static enum entry_kind kind_named(struct text name, enum reach reach) {
    const struct lexeme *found = lexicon_find(name, reach);
    return found ? found->noun_of : ENTRY_KINDS;
}

/* False, with the meaning unchanged, if the name is unknown. */
static bool look_up(struct text name, enum reach reach, struct meaning *meaning) {
    const struct lexeme *found = lexicon_find(name, reach);
    if (!found) return false;
    meaning->role = found->role;
    meaning->claim = found->claim;
    meaning->is_measure = found->is_measure;
    if (found->noun_of != ENTRY_KINDS) meaning->of = found->noun_of;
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

/* `of` is what the word before `rest` names. */
static bool look_up_rest(struct text rest, enum entry_kind of, enum reach reach,
                         struct meaning *meaning) {
    if (!look_up(rest, reach, meaning)) return false;
    meaning->of = of;
    meaning->is_count = of != ENTRY_KINDS && name_matches(rest, "count");
    return true;
}

static bool look_up_qualified(struct text name, enum reach reach, struct meaning *meaning) {
    for (const char *const *prefix = qualifiers; *prefix; prefix++) {
        struct text rest = after_prefix(name, *prefix);
        if (rest.size > 0 &&
            look_up_rest(rest, kind_named(text_of(*prefix), reach), reach, meaning))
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
    for (size_t size = 1; size < name.size && size <= LONGEST_NOUN; size++) {
        enum entry_kind of = kind_named((struct text){name.start, size}, REACH_FURTHER);
        if (of != ENTRY_KINDS && look_up_rest(text_after(name, size), of, REACH_FURTHER, meaning))
            return true;
    }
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
        is_rate = name_find(word, rates) >= 0;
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
    name = name_bare(name_folded(name, store), &meaning.unit);
    if (look_up(name, reach, &meaning)) {
        meaning.is_noun = meaning.of != ENTRY_KINDS;
        return meaning;
    }
    bool found = look_up_qualified(name, reach, &meaning) ||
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
