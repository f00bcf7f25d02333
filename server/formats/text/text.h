/* Small questions about UTF-8 text and the names in it. None depends on the locale. */
#ifndef MKPD_TEXT_H
#define MKPD_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A stretch of somebody else's bytes, not followed by a NUL. */
struct text {
    const char *start;
    size_t size;
};

static inline struct text text_of(const char *string) {
    return (struct text){string, strlen(string)};
}

static inline struct text text_after(struct text text, size_t skipped) {
    return (struct text){text.start + skipped, text.size - skipped};
}

static inline bool is_digit(char character) { return character >= '0' && character <= '9'; }

static inline bool is_blank(char character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

static inline const char *plural(size_t count) { return count == 1 ? "" : "s"; }

static inline size_t text_leading_digits(struct text text) {
    size_t count = 0;
    while (count < text.size && is_digit(text.start[count])) count++;
    return count;
}

/* Digits and nothing else, at least one. */
bool text_is_digits(struct text text);

static inline bool text_starts_with(struct text text, const char *part) {
    for (size_t i = 0; part[i]; i++)
        if (i == text.size || text.start[i] != part[i]) return false;
    return true;
}

static inline bool text_equals(struct text text, const char *string) {
    return text_starts_with(text, string) && text.size == strlen(string);
}

/* Each removes `part` from that end of the text, if it is there, and says whether it was. */
static inline bool text_take_prefix(struct text *text, const char *part) {
    if (!text_starts_with(*text, part)) return false;
    *text = text_after(*text, strlen(part));
    return true;
}

static inline bool text_take_suffix(struct text *text, const char *part) {
    size_t size = strlen(part);
    if (text->size < size || memcmp(text->start + text->size - size, part, size) != 0) return false;
    text->size -= size;
    return true;
}

/* The bytes in the first character if it is white space, of any of Unicode's kinds; else 0. */
size_t text_space_size(struct text text);

/* Without the white space at either end, Unicode's invisible kinds included. */
struct text text_trim(struct text text);

/* Takes the trimmed text up to the next of `separators`. False once the list is used up. */
bool text_next_field(struct text *list, const char *separators, struct text *field);

/* Takes the next line, without its end. False once the text is used up. */
bool text_next_line(struct text *text, struct text *line);

/* As many whole characters as fit. */
struct text text_cut(struct text text, size_t most_bytes);

/* The precision for "%.*s" that quotes a user's text in a message: short, in whole characters. */
int text_shown(struct text text);

/* The bytes in the first character, or 0 if they are not UTF-8. */
size_t text_character_size(const char *bytes, size_t available);

/* The line and the column in characters, both from 1, of the byte at `offset`. */
void text_locate(struct text text, size_t offset, size_t *line, size_t *column);

enum { NAME_SIZE = 512 };

/* As much of the name as fits in `store`, trimmed, with one space for each run of white space. */
struct text name_tidied(struct text name, char store[NAME_SIZE]);

/* The same with accented and Cyrillic capitals made small, and Latin-1's accents joined to their
 * letters, which name_matches does not do. */
struct text name_folded(struct text name, char store[NAME_SIZE]);

/* Names match whatever their ASCII letter case, spaces, hyphens and underscores. */
bool name_matches(struct text name, const char *known);

/* The same for names that match. */
size_t name_hash(struct text name);

/* The index of the match in a NULL-terminated list, or -1. */
int name_find(struct text name, const char *const *known);

/* The member of a NULL-terminated list, not empty, that is the fewest edits from `name`. */
const char *name_nearest(struct text name, const char *const *known);

/* Whether `name` could be `known`, mistyped. */
bool name_is_near(struct text name, const char *known);

#endif
