/* A request's options; see options.h. */
#include "formats/request/options.h"

#include <math.h>

#include "formats/text/number.h"

const char *const method_names[] = {"linear",   "surrogate", "lagrangian", "column_generation",
                                    "combined", NULL};

static const char *const tasks[] = {"bounds", "solve", NULL};
static const char *const formats[] = {"auto", "json",          "csv",           "tsv",
                                      "text", "weight_profit", "profit_weight", "capacities_first",
                                      NULL};
static const char *const delimiters[] = {"comma", "semicolon", "tab", "bar", "space", NULL};
static const char *const decimal_marks[] = {"point", "comma", NULL};
static const char *const switch_words[] = {"false", "true", "0",  "1", "no",
                                           "yes",   "off",  "on", NULL};

const struct option_row option_table[OPTION_COUNT] = {
    [OPTION_METHODS] = {"methods", TYPE_SET, "LIST", .help = "the bounds to compute (default all)",
                        .choices = method_names},
    [OPTION_TIME_LIMIT] = {"time_limit", TYPE_NUMBER, "SECONDS",
                           .help = "wall-clock time for computing (default 10)", .preset = 10,
                           .most = INFINITY},
    [OPTION_GAP_LIMIT] = {"gap_limit", TYPE_NUMBER, "FRACTION",
                          .help = "solve stops at this relative gap (default 0)", .preset = 0,
                          .most = 1},
    [OPTION_TOLERANCE] = {"tolerance", TYPE_NUMBER, "FRACTION",
                          .help = "relative width of a converged bound (default 1e-6)",
                          .preset = 1e-6, .least = 1e-12, .most = 1},
    [OPTION_CERTIFICATE] = {"certificate", TYPE_SWITCH, NULL,
                            .help = "include multipliers that let anyone check the bound"},
    [OPTION_STATISTICS] = {"statistics", TYPE_SWITCH, NULL,
                           .help = "include counters, and the time of each technique"},
    [OPTION_PACK_ALL] = {"pack_all", TYPE_SWITCH, NULL,
                         .help = "pack every item, by default in the fewest knapsacks"},
    [OPTION_TASK] = {"task", TYPE_CHOICE, "NAME", .help = "what a job does", .choices = tasks},
    [OPTION_FORMAT] = {"format", TYPE_CHOICE, "NAME", .help = "the input's format",
                       .choices = formats},
    [OPTION_CHARSET] = {"charset", TYPE_TEXT, "NAME",
                        .help = "the input's encoding, such as shift_jis"},
    [OPTION_CAPACITIES] =
        {"capacities", TYPE_TEXT, "LIST",
         .help = "the knapsacks, as 100,80 or, for several alike, 3x100 or unlimitedx100"},
    [OPTION_LAYOUT] = {"layout", TYPE_TEXT, "LIST",
                       .help = "the order of a text's numbers, as n,m,capacities,weight_profit or "
                               "weights,profits,capacities"},
    [OPTION_DELIMITER] = {"delimiter", TYPE_CHOICE, "NAME",
                          .help = "what separates a table's cells", .choices = delimiters},
    [OPTION_DECIMAL] = {"decimal", TYPE_CHOICE, "NAME",
                        .help = "the decimal mark of a table or text", .choices = decimal_marks},
    [OPTION_ID_COLUMN] = {"id_column", TYPE_TEXT, "NAME",
                          .help = "the column of item ids, by name or by number from 1, or none"},
    [OPTION_PROFIT_COLUMN] = {"profit_column", TYPE_TEXT, "NAME", .help = "the column of profits"},
    [OPTION_WEIGHT_COLUMN] = {"weight_column", TYPE_TEXT, "NAME", .help = "the column of weights"},
    [OPTION_QUANTITY_COLUMN] = {"quantity_column", TYPE_TEXT, "NAME",
                                .help = "the column of item quantities"},
    [OPTION_CAPACITY_COLUMN] = {"capacity_column", TYPE_TEXT, "NAME",
                                .help = "the column of capacities, in a table of knapsacks"},
    [OPTION_REQUIRED_COLUMN] = {"required_column", TYPE_TEXT, "NAME",
                                .help = "the column that says yes for an item that must be packed"},
    [OPTION_ALLOWED_COLUMN] = {"allowed_column", TYPE_TEXT, "NAME",
                               .help = "the column of the knapsacks that may take an item"},
    [OPTION_REQUIRES_COLUMN] = {"requires_column", TYPE_TEXT, "NAME",
                                .help = "the column of the items that an item needs"},
    [OPTION_CLASS_COLUMN] = {"class_column", TYPE_TEXT, "NAME",
                             .help = "the column of item classes"},
    [OPTION_USES_COLUMN] = {"uses_column", TYPE_TEXT, "LIST",
                            .help = "the columns of what else items use, such as volume"},
    [OPTION_LIMITS_COLUMN] = {"limits_column", TYPE_TEXT, "LIST",
                              .help = "the columns of the knapsacks' limits on those"},
    [OPTION_MAX_ITEMS_COLUMN] = {"max_items_column", TYPE_TEXT, "NAME",
                                 .help = "the column of the most items in a knapsack"},
    [OPTION_MAX_CLASSES_COLUMN] = {"max_classes_column", TYPE_TEXT, "NAME",
                                   .help = "the column of the most classes in a knapsack"},
    [OPTION_COST_COLUMN] = {"cost_column", TYPE_TEXT, "NAME",
                            .help = "the column of what it costs to use a knapsack"},
};

void options_init(struct options *options, double max_seconds) {
    *options = (struct options){.max_seconds = max_seconds};
    for (size_t id = 0; id < OPTION_COUNT; id++) options->of[id].number = option_table[id].preset;
    options->of[OPTION_METHODS].choice = (1U << METHOD_COUNT) - 1;
    options->of[OPTION_TIME_LIMIT].number =
        fmin(options->of[OPTION_TIME_LIMIT].number, max_seconds);
}

bool option_find(const char *name, enum option_id *id, struct refusal *refusal) {
    const char *names[OPTION_COUNT + 1] = {0};
    for (size_t i = 0; i < OPTION_COUNT; i++) names[i] = option_table[i].name;
    struct text text = text_of(name);
    int found = name_find(text, names);
    if (found < 0)
        return refuse(refusal, REFUSAL_UNKNOWN_OPTION,
                      "unknown option \"%.*s\"; the nearest known one is \"%s\"", text_shown(text),
                      name, name_nearest(text, names));
    *id = (enum option_id)found;
    return true;
}

static bool read_number(const struct option_row *row, struct text text, double *value,
                        struct refusal *refusal) {
    mkp_number number;
    bool is_number = number_parse(text, &number);
    *value = is_number ? mkp_number_to_double(number) : -1;
    if (*value >= row->least && *value <= row->most) return true;
    if (isinf(row->most))
        return refuse(refusal, REFUSAL_INVALID_OPTION,
                      "%s must be a number of seconds, 0 or more, not \"%.*s\"", row->name,
                      text_shown(text), text.start);
    return refuse(refusal, REFUSAL_INVALID_OPTION,
                  "%s must be a number from %g to %g (0.01 is 1%%), not \"%.*s\"", row->name,
                  row->least, row->most, text_shown(text), text.start);
}

static bool read_choice(const struct option_row *row, struct text text, unsigned *choice,
                        struct refusal *refusal) {
    int found = name_find(text, row->choices);
    *choice = (unsigned)found;
    if (found >= 0) return true;
    struct buffer names = {0};
    for (const char *const *name = row->choices; *name; name++)
        buffer_printf(&names, "%s%s", name == row->choices ? "" : ", ", *name);
    refusal_set(refusal, REFUSAL_INVALID_OPTION, "%s has no value \"%.*s\"; it takes %s", row->name,
                text_shown(text), text.start, names.failed ? "other values" : names.data);
    buffer_free(&names);
    return false;
}

static bool read_set(const struct option_row *row, struct text list, struct option_value *set,
                     struct refusal *refusal) {
    for (struct text name; text_next_field(&list, ",", &name);) {
        unsigned choice = 0;
        if (name_matches(name, "all")) {
            while (row->choices[choice]) set->choice |= 1U << choice++;
            continue;
        }
        if (!read_choice(row, name, &choice, refusal)) return false;
        set->choice |= 1U << choice;
        set->named |= 1U << choice;
    }
    return true;
}

static bool read_switch(const struct option_row *row, struct text text, unsigned *on,
                        struct refusal *refusal) {
    int found = text.size == 0 ? 1 : name_find(text, switch_words);
    *on = (unsigned)found % 2;
    return (found >= 0 && !text_take_prefix(&text, "-")) ||
           refuse(refusal, REFUSAL_INVALID_OPTION, "%s must be true or false", row->name);
}

static bool read_value(const struct option_row *row, struct option_value *value,
                       struct refusal *refusal) {
    struct text text = text_trim(text_of(value->text));
    if (row->type == TYPE_SWITCH) return read_switch(row, text, &value->choice, refusal);
    if (text.size == 0)
        return refuse(refusal, REFUSAL_INVALID_OPTION, "%s needs a value", row->name);
    if (row->type == TYPE_NUMBER) return read_number(row, text, &value->number, refusal);
    if (row->type == TYPE_CHOICE) return read_choice(row, text, &value->choice, refusal);
    return row->type == TYPE_TEXT || read_set(row, text, value, refusal);
}

/* People type a delimiter or a decimal mark as often as they name it. */
static const char *spelled_out(enum option_id id, const char *value) {
    static const char *const marks[][2] = {{",", "comma"}, {";", "semicolon"}, {"\t", "tab"},
                                           {"\\t", "tab"}, {"|", "bar"},       {" ", "space"},
                                           {".", "point"}};
    if (id != OPTION_DELIMITER && id != OPTION_DECIMAL) return value;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strcmp(value, marks[i][0]) == 0) return marks[i][1];
    return value;
}

bool options_set(struct options *options, enum option_id id, const char *value,
                 enum option_source source, struct refusal *refusal) {
    const struct option_row *row = &option_table[id];
    struct option_value *held = &options->of[id];
    struct option_value read = {.source = source, .text = spelled_out(id, value ? value : "")};
    if (source == SOURCE_BODY && id >= OPTION_FIRST_READING)
        return refuse(refusal, REFUSAL_INVALID_OPTION,
                      "%s says how to read the body, so it belongs in the query string or a flag",
                      row->name);
    if (held->source == source && row->type != TYPE_SET)
        return refuse(refusal, REFUSAL_INVALID_OPTION, "%s is given twice", row->name);
    if (held->source == source) {
        read.choice = held->choice;
        read.named = held->named;
    }
    if (!read_value(row, &read, refusal)) return false;
    if (source < held->source) return true;
    if (id == OPTION_TIME_LIMIT && read.number > options->max_seconds)
        return refuse(refusal, REFUSAL_LIMIT_EXCEEDED,
                      "time_limit is past the limit of %g seconds (--max-time-limit raises it)",
                      options->max_seconds);
    if (row->type != TYPE_TEXT) read.text = NULL;
    *held = read;
    return true;
}
