/* Numbered names, in a balanced tree; see names.h. */
#include "formats/text/names.h"

#include <search.h>
#include <stdlib.h>

enum { TREE_BYTES_A_NAME = 64 };

static int by_text(const void *first, const void *second) {
    struct text left = ((const struct name *)first)->text;
    struct text right = ((const struct name *)second)->text;
    if (left.size != right.size) return left.size < right.size ? -1 : 1;
    return memcmp(left.start, right.start, left.size);
}

void names_free(struct name_table *names) {
    tdestroy(names->tree, free);
    free(names->at);
}

const struct name *names_find(const struct name_table *names, struct text text) {
    struct name *const *found = tfind(&(struct name){.text = text}, &names->tree, by_text);
    return found ? *found : NULL;
}

static bool make_room(struct name_table *names) {
    if (names->count < names->capacity) return true;
    size_t capacity = 2 * names->capacity + 1;
    struct name **grown = reallocarray(names->at, capacity, sizeof(struct name *));
    if (!grown) return false;
    names->at = grown;
    names->capacity = capacity;
    return true;
}

const struct name *names_add(struct name_table *names, struct text text, bool is_integer) {
    const struct name *known = names_find(names, text);
    if (known || !make_room(names)) return known;
    struct name *name = calloc(1, sizeof *name + text.size + 1);
    if (!name) return NULL;
    *name = (struct name){
        {memcpy(name + 1, text.start, text.size), text.size}, names->count, is_integer};
    if (!tsearch(name, &names->tree, by_text)) {
        free(name);
        return NULL;
    }
    names->bytes += sizeof *name + text.size + TREE_BYTES_A_NAME;
    return names->at[names->count++] = name;
}
