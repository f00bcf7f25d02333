/* A type's weight is that of the most specific range that covers it. Parameters other than the
 * weight are passed over, since each type is offered in one form only. */
#include "http/accept.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum match { MATCH_NONE, MATCH_ANY_TYPE, MATCH_ANY_SUBTYPE, MATCH_NAME };

struct rating {
    enum match match;
    double weight;
};

/* Takes the trimmed text up to the next separator that is outside quotes. */
static struct text take_part(struct text *list, char separator) {
    size_t size = 0;
    for (bool quoted = false; size < list->size && (quoted || list->start[size] != separator);
         size++) {
        if (list->start[size] == '"')
            quoted = !quoted;
        else if (quoted && list->start[size] == '\\' && size + 1 < list->size)
            size++;
    }
    struct text part = {list->start, size};
    *list = text_after(*list, size < list->size ? size + 1 : size);
    return text_trim(part);
}

static enum match match_of(struct text range, const char *type) {
    if (text_equals(range, "*/*")) return MATCH_ANY_TYPE;
    bool any_subtype = text_take_suffix(&range, "/*");
    size_t size = any_subtype ? strcspn(type, "/") : strlen(type);
    if (range.size != size || strncasecmp(range.start, type, size) != 0) return MATCH_NONE;
    return any_subtype ? MATCH_ANY_SUBTYPE : MATCH_NAME;
}

static double weight_of(struct text parameters) {
    while (parameters.size > 0) {
        struct text value = take_part(&parameters, ';'), name = take_part(&value, '=');
        if (!text_equals(name, "q") && !text_equals(name, "Q")) continue;
        char number[16];
        snprintf(number, sizeof number, "%.*s", (int)value.size, value.start);
        return strtod(number, NULL);
    }
    return 1;
}

static struct rating rate(struct text accept, const char *type) {
    struct rating best = {MATCH_NONE, 0};
    while (accept.size > 0) {
        struct text element = take_part(&accept, ',');
        enum match match = match_of(take_part(&element, ';'), type);
        if (match == MATCH_NONE || match < best.match) continue;
        double weight = weight_of(element);
        if (match > best.match || weight > best.weight) best = (struct rating){match, weight};
    }
    return best;
}

bool accept_prefers(struct text accept, const char *type, const char *usual) {
    struct rating first = rate(accept, type), second = rate(accept, usual);
    if (first.weight != second.weight) return first.weight > second.weight;
    return first.weight > 0 && first.match == MATCH_NAME && second.match != MATCH_NAME;
}
