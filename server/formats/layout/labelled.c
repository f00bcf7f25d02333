/* Labelled lists; see labelled.h. */
#include "formats/layout/labelled.h"

#include "formats/layout/commas.h"
#include "formats/layout/reading.h"

enum { MOST_LISTS = 24 };

struct list {
    struct text label;
    struct meaning meaning;
    struct scanner start;
    size_t count, line_count; /* of its words */
    bool is_numeric, is_below_label;
};

struct lists {
    struct list at[MOST_LISTS];
    size_t count;
    const struct list *of_role[ROLE_COUNT]; /* the first with the best claim */
};

/* ---- Finding the lists ---- */

static bool starts_number(struct text text) {
    if (text.size > 1 && strchr("+-.", *text.start)) text = text_after(text, 1);
    return text_leading_digits(text) > 0;
}

/* A label ends at a colon, an equals sign or a delimiter, or else before a number. */
static struct text take_label(struct text *line) {
    size_t size = 0;
    while (size < line->size && !strchr(":=,;|\t#", line->start[size])) size++;
    bool is_marked = size < line->size && strchr(":=", line->start[size]);
    for (size_t i = 1; !is_marked && i < size; i++) {
        struct text next = text_after(*line, i + 1);
        if (strchr(" [", line->start[i]) && starts_number(next)) size = i;
    }
    struct text label = text_trim((struct text){line->start, size});
    *line = text_after(*line, size + is_marked);
    return label;
}

/* In a program, the name is the last word before the equals sign: data["weights"], int[] values. */
static struct text name_in_code(struct text label) {
    static const char *const keywords[] = {"const", "let",    "var",   "int",
                                           "long",  "double", "param", NULL};
    struct scanner scanner = scanner_of(label, label, COMMA_SEPARATES);
    scanner_next(&scanner);
    bool is_indexed = label.size > 0 && memchr(label.start, '[', label.size);
    if (!is_indexed && name_find(scanner.word, keywords) < 0) return label;
    while (scanner.rest.size > 0) scanner_next(&scanner);
    if (text_take_prefix(&scanner.word, "'")) text_take_suffix(&scanner.word, "'");
    return scanner.word;
}

/* Formulas call a capacity W or c. */
static struct meaning meaning_of_label(struct text label) {
    struct meaning meaning = meaning_of(label, REACH_FURTHER);
    if (meaning.role == ROLE_COUNT && !meaning.is_count)
        meaning = meaning_of(name_in_code(label), REACH_WORDS);
    if (text_equals(label, "W") || name_matches(label, "c"))
        meaning = (struct meaning){ROLE_CAPACITY, CLAIM_GUESS, .of = ENTRY_KINDS};
    return meaning_for(meaning, meaning.of);
}

/* Counts the list's words, which end at `end`. */
static void close_list(struct list *list, const char *end) {
    struct scanner scanner = list->start;
    scanner.rest.size = end > scanner.rest.start ? (size_t)(end - scanner.rest.start) : 0;
    list->is_numeric = true;
    for (; scanner_next(&scanner); list->count++) {
        list->is_numeric &= starts_number(scanner.word);
        list->line_count += scanner.ends_line;
    }
}

/* False if there are too many, or numbers come before any label. */
static bool find_lists(struct text text, enum comma comma, struct lists *lists) {
    struct list *list = NULL;
    *lists = (struct lists){0};
    for (struct text line, rest = text; text_next_line(&rest, &line);) {
        struct scanner words = scanner_of(text, line, comma);
        if (words.rest.size == 0) continue;
        if (starts_number(words.rest)) {
            if (!list) return false;
            continue;
        }
        if (lists->count == MOST_LISTS) return false;
        if (list) close_list(list, line.start);
        line = words.rest;
        list = &lists->at[lists->count++];
        list->label = take_label(&line);
        text_take_suffix(&list->label, "\"");
        list->meaning = meaning_of_label(list->label);
        list->is_below_label = scanner_of(text, line, comma).rest.size == 0;
        list->start = scanner_of(text, text_after(text, (size_t)(line.start - text.start)), comma);
    }
    if (list) close_list(list, text.start + text.size);
    return list != NULL;
}

/* "Items: 5" and "number of bins: 2". */
static bool is_count(const struct list *list) {
    return (list->meaning.is_count || list->meaning.is_noun) && list->count == 1 &&
           list->is_numeric;
}

/* "Items: 5 7 4" are weights, unless another list has those. */
static void take_nouns_for_sizes(struct lists *lists) {
    for (struct list *list = lists->at; list < lists->at + lists->count; list++) {
        if (!list->meaning.is_noun || !list->is_numeric || list->count < 2) continue;
        enum role role = size_role(list->meaning.of);
        if (lists->of_role[role]) continue;
        if (lists->of_role[ROLE_ID] == list) lists->of_role[ROLE_ID] = NULL;
        list->meaning.role = role;
        list->meaning.claim = CLAIM_GUESS;
        lists->of_role[role] = list;
    }
}

static void assign_roles(struct lists *lists) {
    for (const struct list *list = lists->at; list < lists->at + lists->count; list++) {
        enum role role = list->meaning.role;
        bool of_knapsacks = list->meaning.of == ENTRY_KNAPSACK;
        if (role == ROLE_COUNT || list->count == 0 || is_count(list) ||
            (of_knapsacks && role != ROLE_CAPACITY) || (role != ROLE_ID && !list->is_numeric))
            continue;
        const struct list **held = &lists->of_role[role];
        if (!*held || list->meaning.claim > (*held)->meaning.claim) *held = list;
    }
    take_nouns_for_sizes(lists);
}

/* As are the rows of a table with no header, of which a few may be named p or w. */
static bool is_mostly_unknown(const struct lists *lists) {
    size_t known = 0;
    size_t unknown = 0;
    for (const struct list *list = lists->at; list < lists->at + lists->count; list++) {
        bool is_known = list->meaning.role < ROLE_COUNT || list->meaning.is_count;
        known += list->count > 0 && is_known;
        unknown += list->count > 0 && !is_known;
    }
    return unknown > known;
}

enum labelled_likeness labelled_likeness(struct text text) {
    struct lists lists;
    if (!find_lists(text, COMMA_SEPARATES, &lists)) return LABELLED_UNLIKE;
    assign_roles(&lists);
    const struct list *weights = lists.of_role[ROLE_WEIGHT];
    const struct list *profits = lists.of_role[ROLE_PROFIT];
    if (!weights || is_mostly_unknown(&lists)) return LABELLED_UNLIKE;
    bool is_sure =
        profits ? profits->is_below_label && profits->count == weights->count
                : weights->line_count == 1 && (weights->count > 2 || weights->meaning.is_noun);
    bool is_named =
        weights->meaning.claim > CLAIM_WORD && (!profits || profits->meaning.claim > CLAIM_WORD);
    return is_sure && is_named && weights->is_below_label ? LABELLED_SURE : LABELLED_LIKE;
}

/* ---- Checking them ---- */

static bool blame_label(const struct list *list, struct refusal *refusal) {
    struct scanner at = list->start;
    at.word = list->label;
    return scanner_blame(&at, refusal);
}

static bool check_count(const struct list *list, struct reading *reading, struct refusal *refusal) {
    struct scanner scanner = list->start;
    enum entry_kind kind = list->meaning.of;
    size_t count = 0;
    scanner_next(&scanner);
    bool is_whole = scanner_count(&scanner, &count);
    if (!reading_has(reading, size_role(kind)) || (is_whole && count == reading->counts[kind]))
        return true;
    if (is_whole && kind == ENTRY_KNAPSACK && reading->counts[kind] == 1) {
        reading->knapsack_copies = count;
        return true;
    }
    refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                "this counts %.*s %ss, but %zu are listed; mend whichever is wrong",
                text_shown(scanner.word), scanner.word.start, entry_kind_name(kind),
                reading->counts[kind]);
    return scanner_blame(&scanner, refusal);
}

static bool check_unused(const struct lists *lists, const struct list *list, struct input *input,
                         struct refusal *refusal) {
    struct text label = list->label;
    enum role role = list->meaning.role;
    const struct list *used = role < ROLE_ID ? lists->of_role[role] : NULL;
    if (list->count == 0) return true;
    if (role < ROLE_ID && !list->is_numeric) {
        struct scanner scanner = list->start;
        while (scanner_next(&scanner) && starts_number(scanner.word)) continue;
        return scanner_refuse_word(&scanner, refusal);
    }
    if (used && used->meaning.claim == list->meaning.claim) {
        refusal_set(
            refusal, REFUSAL_AMBIGUOUS_INPUT,
            "\"%.*s\" and \"%.*s\" both give the %s; join them into one list, or delete one",
            text_shown(used->label), used->label.start, text_shown(label), label.start,
            role_name(role));
        return blame_label(list, refusal);
    }
    if (!lists->of_role[ROLE_PROFIT] && list->is_numeric && role != ROLE_ID &&
        list->count == lists->of_role[ROLE_WEIGHT]->count) {
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "no list is known to hold the profits, but \"%.*s\" has a number for each "
                    "item; label it \"profits\", or delete it to pack as much weight as fits",
                    text_shown(label), label.start);
        return blame_label(list, refusal);
    }
    input_warn(input, "ignored the list \"%.*s\"; any limit or rule in it was not obeyed",
               text_shown(label), label.start);
    return true;
}

static bool take_list(const struct lists *lists, enum role role, struct reading *reading,
                      struct input *input, struct refusal *refusal) {
    const struct list *list = lists->of_role[role];
    const struct list *weights = lists->of_role[ROLE_WEIGHT];
    struct text label = list->label;
    struct units units = {.of[ROLE_WEIGHT] = weights->meaning.unit};
    if (role != ROLE_CAPACITY && list->count != weights->count) {
        if (role == ROLE_ID) return check_unused(lists, list, input, refusal);
        refusal_set(refusal, REFUSAL_LENGTH_MISMATCH,
                    "\"%.*s\" has %zu numbers, but there are %zu weights; each item needs one of "
                    "each",
                    text_shown(label), label.start, list->count, weights->count);
        return blame_label(list, refusal);
    }
    if (role == ROLE_CAPACITY && !units_note(&units, role, list->meaning.unit, refusal))
        return blame_label(list, refusal);
    if (role == ROLE_ID ? list->is_numeric && list->meaning.is_noun
                        : list->meaning.claim <= CLAIM_GUESS)
        input_warn(input, "the list \"%.*s\" was read as the %s; label it otherwise if it is not",
                   text_shown(label), label.start, role_name(role));
    reading->runs[role] = (struct run){list->start, 1};
    reading->counts[role == ROLE_CAPACITY ? ENTRY_KNAPSACK : ENTRY_ITEM] = list->count;
    return true;
}

static bool take_lists(const struct lists *lists, struct reading *reading, struct input *input,
                       struct refusal *refusal) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (lists->of_role[role] && !take_list(lists, role, reading, input, refusal)) return false;
    for (const struct list *list = lists->at; list < lists->at + lists->count; list++) {
        if (list->meaning.role < ROLE_COUNT && lists->of_role[list->meaning.role] == list) continue;
        if (is_count(list) ? !check_count(list, reading, refusal)
                           : !check_unused(lists, list, input, refusal))
            return false;
    }
    return true;
}

bool labelled_read(struct text text, const struct options *options, struct input *input,
                   struct refusal *refusal) {
    struct commas commas = commas_survey(text, options);
    struct lists lists;
    struct reading reading = {.knapsack_copies = 1};
    if (!commas_check(&commas, input, refusal)) return false;
    find_lists(text, commas.meaning, &lists);
    assign_roles(&lists);
    if (!lists.of_role[ROLE_WEIGHT]) {
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "the weights were read as one number with a comma in it; put a space after "
                    "each comma that separates two");
        return scanner_blame(&commas.example, refusal);
    }
    if (!take_lists(&lists, &reading, input, refusal)) {
        commas_explain(&commas, refusal);
        return false;
    }
    if (!input->has_knapsacks && !reading_has(&reading, ROLE_PROFIT) &&
        reading.counts[ENTRY_KNAPSACK] == 1 && reading.knapsack_copies == 1)
        input_warn(input, "as much weight as fits is packed into one knapsack; for several bins, "
                          "give the capacities option, as in 3x100");
    return reading_check_knapsacks(&reading, input, refusal) &&
           reading_add(&reading, input, refusal);
}
