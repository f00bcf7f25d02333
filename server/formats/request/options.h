/* A request's options. One table serves the query string, the body's `options`, the command line's
 * flags and its help, so they cannot drift apart. */
#ifndef MKPD_OPTIONS_H
#define MKPD_OPTIONS_H

#include "formats/request/refusal.h"

enum option_id {
    OPTION_METHODS,
    OPTION_TIME_LIMIT,
    OPTION_GAP_LIMIT,
    OPTION_TOLERANCE,
    OPTION_CERTIFICATE,
    OPTION_STATISTICS,
    OPTION_PACK_ALL,
    OPTION_TASK,
    /* From here on they say how to read the body, and so cannot be inside it. */
    OPTION_FORMAT,
    OPTION_CHARSET,
    OPTION_CAPACITIES,
    OPTION_LAYOUT,
    OPTION_DECIMAL,
    OPTION_DELIMITER,
    OPTION_ID_COLUMN,
    OPTION_PROFIT_COLUMN,
    OPTION_WEIGHT_COLUMN,
    OPTION_QUANTITY_COLUMN,
    OPTION_CAPACITY_COLUMN,
    OPTION_REQUIRED_COLUMN,
    OPTION_ALLOWED_COLUMN,
    OPTION_REQUIRES_COLUMN,
    OPTION_CLASS_COLUMN,
    OPTION_USES_COLUMN,
    OPTION_LIMITS_COLUMN,
    OPTION_MAX_ITEMS_COLUMN,
    OPTION_MAX_CLASSES_COLUMN,
    OPTION_COST_COLUMN,
    OPTION_COUNT,
    OPTION_FIRST_READING = OPTION_FORMAT,
    OPTION_FIRST_OF_ONE_READER = OPTION_LAYOUT,
    OPTION_FIRST_OF_RULES = OPTION_REQUIRED_COLUMN
};

/* The values of the options that are a choice, in the order of their names in the table. */
enum task_choice { CHOICE_BOUNDS, CHOICE_SOLVE };
enum delimiter {
    DELIMITER_COMMA,
    DELIMITER_SEMICOLON,
    DELIMITER_TAB,
    DELIMITER_BAR,
    DELIMITER_SPACE
};
enum decimal_mark { DECIMAL_POINT, DECIMAL_COMMA };
enum format {
    FORMAT_AUTO,
    FORMAT_JSON,
    FORMAT_CSV,
    FORMAT_TSV,
    FORMAT_TEXT,
    FORMAT_WEIGHT_PROFIT,
    FORMAT_PROFIT_WEIGHT,
    FORMAT_CAPACITIES_FIRST
};

enum option_type { TYPE_NUMBER, TYPE_SWITCH, TYPE_CHOICE, TYPE_SET, TYPE_TEXT };

struct option_row {
    const char *name;
    enum option_type type;
    const char *placeholder; /* for the value, in help */
    const char *help;
    const char *const *choices; /* NULL-terminated, for a choice or a set */
    double preset, least, most; /* a number's default and range */
};

extern const struct option_row option_table[OPTION_COUNT];

/* The five bounds, indexed by mkp_method, and NULL. */
extern const char *const method_names[];
enum { METHOD_COUNT = MKP_COMBINED + 1 };

enum option_source { SOURCE_DEFAULT, SOURCE_BODY, SOURCE_PARAMETER };

struct option_value {
    enum option_source source;
    double number;
    unsigned choice;  /* an index into the choices, a set of them as bits, or a switch's 0 or 1 */
    unsigned named;   /* those of a set that were asked for by name, and not as "all" */
    const char *text; /* borrowed from the parameter */
};

struct options {
    struct option_value of[OPTION_COUNT];
    double max_seconds;
};

void options_init(struct options *options, double max_seconds);

/* Refuses an unknown name, suggesting the nearest. */
bool option_find(const char *name, enum option_id *id, struct refusal *refusal);

/* Checks a value given as text and keeps it, unless it comes from the body and a parameter has
 * already set the option. NULL turns a switch on. */
bool options_set(struct options *options, enum option_id id, const char *value,
                 enum option_source source, struct refusal *refusal);

static inline bool option_given(const struct options *options, enum option_id id) {
    return options->of[id].source != SOURCE_DEFAULT;
}

#endif
