/* Warnings about rules; see doubts.h. */
#include "formats/request/doubts.h"

#include <ctype.h>

enum { MOST_CLASSES_COMPARED = 10000 };

/* A misspelt limit would leave its knapsack unlimited in what was meant. */
static void doubt_limits(struct input *input) {
    const struct rules *rules = &input->rules;
    const struct term_list *uses = &rules->of[RULE_USES];
    bool is_used[MKP_MAX_RESOURCES] = {false};
    for (size_t i = 0; i < uses->count; i++)
        if (uses->at[i].subject != NO_SUBJECT) is_used[uses->at[i].subject] = true;
    for (size_t i = 0; i < rules->resources.count; i++) {
        struct text name = rules->resources.at[i]->text;
        if (!is_used[i])
            input_warn(input, "no item uses \"%.*s\", so a limit on it has no effect",
                       text_shown(name), name.start);
    }
}

/* The ASCII character that the text starts with a full-width form of, U+FF01 to U+FF5E; else 0. */
static int narrowed(struct text text) {
    const unsigned char *bytes = (const unsigned char *)text.start;
    if (text.size < 3 || bytes[0] != 0xEF || (bytes[1] != 0xBC && bytes[1] != 0xBD)) return 0;
    int character = ' ' + (bytes[1] - 0xBC) * 64 + (bytes[2] - 0x80);
    return character <= '~' ? character : 0;
}

/* Without what varies as people type one name: case, width, spacing and a last full stop. */
static struct text plainest(struct text name, char store[NAME_SIZE]) {
    size_t size = 0;
    for (name = name_folded(name, store); name.size > 0;) {
        int narrow = narrowed(name);
        store[size++] = (char)tolower(narrow ? narrow : (unsigned char)*name.start);
        name = text_after(name, narrow ? 3 : 1);
    }
    struct text plain = {store, size};
    text_take_suffix(&plain, ".");
    return plain;
}

/* Until two are alike, each class has the number of its plainest spelling. */
static void doubt_spellings(struct input *input) {
    const struct name_table *classes = &input->rules.classes;
    struct name_table spellings = {0};
    for (size_t i = 0; i < classes->count && i < MOST_CLASSES_COMPARED; i++) {
        char store[NAME_SIZE];
        struct text name = classes->at[i]->text;
        const struct name *spelling = names_add(&spellings, plainest(name, store), false);
        if (!spelling) break;
        if (spelling->number == i) continue;
        struct text earlier = classes->at[spelling->number]->text;
        input_warn(input,
                   "\"%.*s\" and \"%.*s\" count as two classes; if they are one, spell "
                   "them alike",
                   text_shown(earlier), earlier.start, text_shown(name), name.start);
        break;
    }
    names_free(&spellings);
}

static void doubt_classes(struct input *input) {
    bool has_classes = input->rules.classes.count > 0;
    bool has_maxima = input->rules.of[RULE_MAX_CLASSES].count > 0;
    if (has_classes && has_maxima)
        doubt_spellings(input);
    else if (has_classes)
        input_warn(input, "no knapsack has max_classes, so the items' classes have no effect");
    else if (has_maxima)
        input_warn(input, "no item has a class, so max_classes has no effect");
}

/* People who ask for the fewest knapsacks often give only their size. */
static void doubt_lone_knapsack(struct input *input) {
    const struct entries *knapsacks = &input->entries[ENTRY_KNAPSACK];
    if (input->rules.objective != OBJECTIVE_KNAPSACKS || knapsacks->count != 1 ||
        knapsacks->copies != 1 || knapsacks->at->is_unlimited ||
        input->entries[ENTRY_ITEM].copies < 2)
        return;
    input_warn(input,
               "there is only one knapsack; for as many as are needed, give it the quantity "
               "\"unlimited\", or set the capacities option to unlimitedx%s",
               NUMBER_TEXT(knapsacks->at->weight));
}

void doubts_warn(struct input *input) {
    doubt_limits(input);
    doubt_classes(input);
    doubt_lone_knapsack(input);
}
