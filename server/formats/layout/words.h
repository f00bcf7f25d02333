/* Plain text as a run of words. Between them are white space, commas, semicolons, bars, brackets,
 * double quotes, and comments from # or // to the end of the line. */
#ifndef MKPD_WORDS_H
#define MKPD_WORDS_H

#include "formats/request/input.h"
#include "formats/request/options.h"

/* What a comma between two digits is. Any other comma separates. */
enum comma { COMMA_SEPARATES, COMMA_IS_DECIMAL, COMMA_GROUPS };

struct scanner {
    struct text whole, rest;
    enum comma comma;
    struct text word;
    bool ends_line; /* the word is the last on its line, or there is no word yet */
};

/* `part` lies within `whole`. */
struct scanner scanner_of(struct text whole, struct text part, enum comma comma);

bool scanner_next(struct scanner *scanner);
void scanner_skip(struct scanner *scanner, size_t count);

/* How many words lie before the next end of a line. */
size_t scanner_left_on_line(struct scanner scanner);

/* Reads the current word. */
bool scanner_number(const struct scanner *scanner, mkp_number *number);
bool scanner_count(const struct scanner *scanner, size_t *count);

/* Refuses the current word, at its place, for not being a number. */
bool scanner_refuse_word(const struct scanner *scanner, struct refusal *refusal);

/* Puts a refusal at the current word. */
bool scanner_blame(const struct scanner *scanner, struct refusal *refusal);
size_t scanner_line(const struct scanner *scanner);

#endif
