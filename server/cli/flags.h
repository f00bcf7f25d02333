/* A command's flags, from one list that serves both parsing and --help.
 *
 * A value follows as `--name value` or `--name=value`. Flags and files come in any order, and `--`
 * ends the flags. Names are never abbreviated, so a later flag cannot break a script.
 */
#ifndef MKPD_FLAGS_H
#define MKPD_FLAGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_FLAGS = 48, MOST_OPERANDS = 2, MOST_GIVEN = 64 };

struct flag {
    const char *name;        /* with underscores, which are typed as hyphens */
    const char *placeholder; /* NULL for a switch */
    const char *help;
    const char *const *choices; /* NULL-terminated, or NULL */
    int id;                     /* the command's own */
};

struct usage {
    const char *operands; /* as help shows them: "INSTANCE REPORT" */
    size_t operand_count;
    const char *purpose, *examples;
    struct flag flags[MOST_FLAGS]; /* ended by one with no name */
};

struct given_flag {
    const struct flag *flag;
    const char *value; /* NULL for a bare switch */
};

struct arguments {
    const char *operands[MOST_OPERANDS];
    struct given_flag given[MOST_GIVEN];
    size_t given_count;
    int exit_status; /* when flags_parse returns false */
};

/* False when the command should end, having shown its help or said what is wrong. */
bool flags_parse(const struct usage *usage, int argc, char **argv, struct arguments *arguments);

/* These read a value, or say what is wrong with it. A whole number may be 1e6, or a size: 512M. */
bool flag_whole_number(struct given_flag given, int64_t least, int64_t most, int64_t *number);
bool flag_choice(struct given_flag given, int *choice);

#endif
