/* Small questions about UTF-8 text and names; see text.h. */
#include "formats/text/text.h"

#include <stdint.h>

enum { SHOWN_BYTES = 60, LONGEST_COMPARED = 40 };

/* No-break, figure, thin, zero-width, narrow no-break and ideographic spaces; a stray BOM. */
static const char *const wide_spaces[] = {"\u00a0", "\u2007", "\u2009", "\u200b",
                                          "\u202f", "\u3000", "\ufeff"};

bool text_is_digits(struct text text) {
    for (size_t i = 0; i < text.size; i++)
        if (!is_digit(text.start[i])) return false;
    return text.size > 0;
}

static bool is_ascii(char byte) { return (unsigned char)byte < 0x80; }
static bool continues_character(char byte) { return ((unsigned char)byte & 0xc0) == 0x80; }

static bool take_wide_space(struct text *text) {
    if (text->size == 0 || (is_ascii(text->start[0]) && is_ascii(text->start[text->size - 1])))
        return false;
    for (size_t i = 0; i < COUNT_OF(wide_spaces); i++)
        if (text_take_prefix(text, wide_spaces[i]) || text_take_suffix(text, wide_spaces[i]))
            return true;
    return false;
}

struct text text_trim(struct text text) {
    do {
        while (text.size > 0 && is_blank(text.start[0])) text = text_after(text, 1);
        while (text.size > 0 && is_blank(text.start[text.size - 1])) text.size--;
    } while (take_wide_space(&text));
    return text;
}

bool text_next_field(struct text *list, const char *separators, struct text *field) {
    if (!list->start) return false;
    size_t size = 0;
    while (size < list->size && !strchr(separators, list->start[size])) size++;
    *field = text_trim((struct text){list->start, size});
    *list = size < list->size ? text_after(*list, size + 1) : (struct text){0};
    return true;
}

bool text_next_line(struct text *text, struct text *line) {
    if (text->size == 0) return false;
    const char *end = memchr(text->start, '\n', text->size);
    *line = (struct text){text->start, end ? (size_t)(end - text->start) : text->size};
    *text = text_after(*text, line->size + (end != NULL));
    return true;
}

int text_shown(struct text text) {
    if (text.size <= SHOWN_BYTES) return (int)text.size;
    int size = SHOWN_BYTES;
    while (size > 0 && continues_character(text.start[size])) size--;
    return size;
}

size_t text_character_size(const char *bytes, size_t available) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)bytes[0];
    if (first < 0x80) return 1;
    if (first < 0xc0 || first > 0xf4) return 0;
    size_t size = 2 + (size_t)(first >= 0xe0) + (size_t)(first >= 0xf0);
    if (available < size) return 0;
    uint32_t code = first & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (!continues_character(bytes[i])) return 0;
        code = code << 6 | ((unsigned char)bytes[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[size] || code > 0x10ffff || surrogate ? 0 : size;
}

void text_locate(struct text text, size_t offset, size_t *line, size_t *column) {
    *line = *column = 1;
    for (size_t i = 0; i < offset && i < text.size; i++) {
        if (text.start[i] == '\n') {
            ++*line;
            *column = 1;
        } else if (!continues_character(text.start[i])) {
            ++*column;
        }
    }
}

static int lower(char character) {
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : (unsigned char)character;
}

static bool is_joiner(char character) {
    return character == '_' || character == '-' || is_blank(character);
}

bool name_matches(struct text name, const char *known) {
    for (size_t i = 0; i < name.size; i++) {
        if (is_joiner(name.start[i])) continue;
        while (is_joiner(*known)) known++;
        if (!*known || lower(name.start[i]) != lower(*known++)) return false;
    }
    while (is_joiner(*known)) known++;
    return !*known;
}

int name_find(struct text name, const char *const *known) {
    while (name.size > 0 && is_joiner(*name.start)) name = text_after(name, 1);
    for (int i = 0; name.size > 0 && known[i]; i++)
        if (lower(*name.start) == lower(*known[i]) && name_matches(name, known[i])) return i;
    return -1;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Levenshtein's distance, a row at a time, with a changed letter costing a removal and an
 * insertion: otherwise short names would be near to everything. */
static size_t edit_distance(struct text name, const char *known) {
    size_t size = least(name.size, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= size; i++) row[i] = i;
    for (; *known; known++) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i <= size; i++) {
            size_t above = row[i];
            bool same = lower(name.start[i - 1]) == lower(*known);
            row[i] = same ? diagonal : least(above, row[i - 1]) + 1;
            diagonal = above;
        }
    }
    return row[size];
}

const char *name_nearest(struct text name, const char *const *known) {
    const char *nearest = *known;
    for (; *known; known++)
        if (edit_distance(name, *known) < edit_distance(name, nearest)) nearest = *known;
    return nearest;
}
