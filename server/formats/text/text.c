/* Small questions about UTF-8 text and names; see text.h. */
#include "formats/text/text.h"

#include <stdint.h>

enum { SHOWN_BYTES = 60, LONGEST_COMPARED = 40 };

/* Past ASCII: Unicode's white space, and the marks that show nothing, such as a soft hyphen, a
 * change of direction or a stray byte-order mark. */
static const struct {
    uint32_t first, last;
} wide_spaces[] = {{0x85, 0x85},     {0xa0, 0xa0},     {0xad, 0xad},     {0x1680, 0x1680},
                   {0x180e, 0x180e}, {0x2000, 0x200f}, {0x2028, 0x202f}, {0x205f, 0x2060},
                   {0x2066, 0x2069}, {0x3000, 0x3000}, {0xfeff, 0xfeff}};

bool text_is_digits(struct text text) {
    for (size_t i = 0; i < text.size; i++)
        if (!is_digit(text.start[i])) return false;
    return text.size > 0;
}

static bool is_ascii(char byte) { return (unsigned char)byte < 0x80; }
static bool continues_character(char byte) { return ((unsigned char)byte & 0xc0) == 0x80; }

/* The code point of a character of `size` bytes, at least two. */
static uint32_t code_of(const char *bytes, size_t size) {
    uint32_t code = (unsigned char)bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) code = code << 6 | ((unsigned char)bytes[i] & 0x3fU);
    return code;
}

size_t text_space_size(struct text text) {
    if (text.size == 0) return 0;
    if (is_ascii(*text.start)) return is_blank(*text.start);
    size_t size = text_character_size(text.start, text.size);
    uint32_t code = size > 0 ? code_of(text.start, size) : 0;
    for (size_t i = 0; i < COUNT_OF(wide_spaces) && wide_spaces[i].first <= code; i++)
        if (code <= wide_spaces[i].last) return size;
    return 0;
}

static bool take_wide_space(struct text *text) {
    if (text->size == 0 || (is_ascii(text->start[0]) && is_ascii(text->start[text->size - 1])))
        return false;
    size_t leading = text_space_size(*text);
    *text = text_after(*text, leading);
    if (leading > 0) return true;
    size_t last = text->size - 1;
    while (last > 0 && continues_character(text->start[last])) last--;
    if (text_space_size(text_after(*text, last)) == 0) return false;
    text->size = last;
    return true;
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

struct text text_cut(struct text text, size_t most_bytes) {
    if (text.size <= most_bytes) return text;
    text.size = most_bytes;
    while (text.size > 0 && continues_character(text.start[text.size])) text.size--;
    return text;
}

int text_shown(struct text text) { return (int)text_cut(text, SHOWN_BYTES).size; }

size_t text_character_size(const char *bytes, size_t available) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)bytes[0];
    if (first < 0x80) return 1;
    if (first < 0xc0 || first > 0xf4) return 0;
    size_t size = 2 + (size_t)(first >= 0xe0) + (size_t)(first >= 0xf0);
    if (available < size) return 0;
    for (size_t i = 1; i < size; i++)
        if (!continues_character(bytes[i])) return 0;
    uint32_t code = code_of(bytes, size);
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

/* A Latin-1 or Cyrillic capital, in two bytes, becomes its small letter. */
static void lower_accented(char bytes[2]) {
    uint32_t code = code_of(bytes, 2);
    if ((code >= 0xc0 && code <= 0xde && code != 0xd7) || (code >= 0x410 && code <= 0x42f))
        code += 0x20;
    bytes[0] = (char)(0xc0 | code >> 6);
    bytes[1] = (char)(0x80 | (code & 0x3f));
}

struct text name_tidied(struct text name, char store[NAME_SIZE]) {
    size_t size = 0;
    name = text_trim(name);
    while (name.size > 0) {
        size_t space = text_space_size(name);
        size_t taken = space > 0 ? space : text_character_size(name.start, name.size);
        if (taken == 0 || size + taken > NAME_SIZE) break;
        if (space == 0) {
            memcpy(store + size, name.start, taken);
            size += taken;
        } else if (size > 0 && store[size - 1] != ' ') {
            store[size++] = ' ';
        }
        name = text_after(name, taken);
    }
    return (struct text){store, size};
}

/* A Mac may save ä as a and a mark. Gives the small Latin-1 letter that the two make, or NULL. */
static const char *composed(char letter, struct text mark) {
    static const struct {
        const char *mark, *letters, *results;
    } marks[] = {{"\u0300", "aeiou", "àèìòù"}, {"\u0301", "aeiou", "áéíóú"},
                 {"\u0302", "aeiou", "âêîôû"}, {"\u0303", "ano", "ãñõ"},
                 {"\u0308", "aeiou", "äëïöü"}, {"\u030a", "a", "å"},
                 {"\u0327", "c", "ç"}};
    for (size_t i = 0; letter && i < COUNT_OF(marks); i++) {
        if (!text_starts_with(mark, marks[i].mark)) continue;
        const char *found = strchr(marks[i].letters, lower(letter));
        if (found) return marks[i].results + 2 * (found - marks[i].letters);
    }
    return NULL;
}

struct text name_folded(struct text name, char store[NAME_SIZE]) {
    size_t size = 0;
    for (name = name_tidied(name, store); name.size > 0;) {
        const char *letter = composed(*name.start, text_after(name, 1));
        size_t kept = letter ? 2 : text_character_size(name.start, name.size);
        memmove(store + size, letter ? letter : name.start, kept);
        if (kept == 2) lower_accented(store + size);
        size += kept;
        name = text_after(name, letter ? 3 : kept);
    }
    return (struct text){store, size};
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

size_t name_hash(struct text name) {
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < name.size; i++)
        if (!is_joiner(name.start[i])) hash = (hash ^ (uint32_t)lower(name.start[i])) * 16777619U;
    return hash;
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

bool name_is_near(struct text name, const char *known) {
    return 4 * edit_distance(name, known) <= name.size + strlen(known);
}
