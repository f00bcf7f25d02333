/* A command's flags; see flags.h. */
#include "cli/flags.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"

enum { SPELLING_SIZE = 48, HELP_COLUMN = 27, LINE_WIDTH = 80 };

/* The flag as it is typed: --time-limit. */
static const char *spelling(const char *name, char text[SPELLING_SIZE]) {
    (void)snprintf(text, SPELLING_SIZE, "--%s", name);
    for (char *joiner = text; (joiner = strchr(joiner, '_'));) *joiner = '-';
    return text;
}
#define SPELLING(name) spelling(name, (char[SPELLING_SIZE]){0})

static void add_choices(const struct flag *flag, struct buffer *out) {
    for (const char *const *choice = flag->choices; choice && *choice; choice++)
        buffer_printf(out, "%s%s", choice == flag->choices ? ": " : ", ", *choice);
}

static void print_flag(const struct flag *flag) {
    struct buffer help = {0};
    buffer_add_text(&help, flag->help);
    add_choices(flag, &help);
    int column =
        printf("  %s %s", SPELLING(flag->name), flag->placeholder ? flag->placeholder : "");
    struct text words = {help.data, help.size};
    for (struct text word; text_next_field(&words, " ", &word);) {
        if (column + 1 + (int)word.size > LINE_WIDTH) column = printf("\n") - 1;
        column += printf("%*s %.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 0, "",
                         (int)word.size, word.start);
    }
    putchar('\n');
    buffer_free(&help);
}

static void print_help(const struct usage *usage, const char *command) {
    printf("Usage: mkpd %s [OPTION]...%s%s\n%s\n\nOptions:\n", command,
           usage->operand_count > 0 ? " " : "", usage->operands, usage->purpose);
    for (const struct flag *flag = usage->flags; flag->name; flag++) print_flag(flag);
    printf("\nExamples:\n%s", usage->examples);
}

static const struct flag *find_flag(const struct usage *usage, struct text name,
                                    const char *command) {
    const char *names[MOST_FLAGS] = {0};
    for (size_t i = 0; usage->flags[i].name; i++) names[i] = usage->flags[i].name;
    int found = name_find(name, names);
    if (found >= 0) return &usage->flags[found];
    console_say("unknown flag %.*s; the nearest is %s (see mkpd %s --help)", text_shown(name),
                name.start, SPELLING(name_nearest(name, names)), command);
    return NULL;
}

/* Takes the flag at argv[*index], and its value. */
static bool take_flag(const struct usage *usage, char **argv, int *index,
                      struct arguments *arguments) {
    const char *word = argv[*index];
    const char *equals = strchrnul(word, '=');
    const struct flag *flag =
        find_flag(usage, (struct text){word, (size_t)(equals - word)}, argv[0]);
    if (!flag) return false;
    const char *value = *equals ? equals + 1 : NULL;
    if (flag->placeholder && !value) value = argv[++*index];
    if (flag->placeholder && !value) {
        console_say("%s needs a value: %s", word, flag->placeholder);
        return false;
    }
    if (arguments->given_count == MOST_GIVEN) {
        console_say("more than %d flags", MOST_GIVEN);
        return false;
    }
    arguments->given[arguments->given_count++] = (struct given_flag){flag, value};
    return true;
}

bool flags_parse(const struct usage *usage, int argc, char **argv, struct arguments *arguments) {
    *arguments = (struct arguments){.exit_status = EXIT_USAGE};
    size_t operand_count = 0;
    bool flags_ended = false;
    for (int i = 1; i < argc; i++) {
        if (flags_ended || argv[i][0] != '-' || argv[i][1] == '\0') {
            if (operand_count == usage->operand_count) {
                console_say("unexpected argument \"%s\" (see mkpd %s --help)", argv[i], argv[0]);
                return false;
            }
            arguments->operands[operand_count++] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            flags_ended = true;
        } else if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            print_help(usage, argv[0]);
            arguments->exit_status = console_finish();
            return false;
        } else if (!take_flag(usage, argv, &i, arguments)) {
            return false;
        }
    }
    if (operand_count == usage->operand_count) return true;
    console_say("%s needs %s, where - is standard input (see mkpd %s --help)", argv[0],
                usage->operands, argv[0]);
    return false;
}

/* Takes K, M, G or T from the end, alone or as in MB or MiB, and returns its power of two. */
static int take_size_unit(struct text *text) {
    static const char *const units[][2] = {{"K", "k"}, {"M", "m"}, {"G", "g"}, {"T", "t"}};
    struct text rest = *text;
    if (text_take_suffix(&rest, "B")) text_take_suffix(&rest, "i");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (!text_take_suffix(&rest, units[i][0]) && !text_take_suffix(&rest, units[i][1]))
            continue;
        *text = text_trim(rest);
        return 10 * ((int)i + 1);
    }
    return 0;
}

bool flag_whole_number(struct given_flag given, int64_t least, int64_t most, int64_t *number) {
    struct text text = text_trim(text_of(given.value));
    int shift = strcmp(given.flag->placeholder, "SIZE") == 0 ? take_size_unit(&text) : 0;
    mkp_number parsed;
    if (number_parse_exact(text, &parsed) && number_to_integer(parsed, number) &&
        !__builtin_mul_overflow(*number, INT64_C(1) << shift, number) && *number >= least &&
        *number <= most)
        return true;
    console_say("%s must be a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                SPELLING(given.flag->name), least, most, given.value);
    return false;
}

bool flag_choice(struct given_flag given, int *choice) {
    *choice = name_find(text_of(given.value), given.flag->choices);
    if (*choice >= 0) return true;
    struct buffer choices = {0};
    add_choices(given.flag, &choices);
    console_say("%s has no value \"%s\"; it takes one of%s", SPELLING(given.flag->name),
                given.value, choices.failed ? " those in --help" : choices.data);
    buffer_free(&choices);
    return false;
}
