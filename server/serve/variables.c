#include "serve/variables.h"

#include "formats/text/text.h"

#include <strings.h>
#include <unistd.h>

static const char prefix[] = "MKPD_";
enum { PREFIX_SIZE = sizeof prefix - 1 };

static bool is_known(struct text name, const char *const *known) {
    while (*known && !text_equals(name, *known)) known++;
    return *known != NULL;
}

/* The variable that `name` would be with its prefix mended, as in MKDP_TOKEN_FILE; or NULL. */
static const char *with_right_prefix(struct text name, const char *const *known) {
    size_t size = strspn(name.start, "MKPDmkpd");
    if (size < PREFIX_SIZE - 2) return NULL;
    while (*known && !name_matches(text_after(name, size), *known + PREFIX_SIZE)) known++;
    return *known;
}

/* A name that is cut short, such as MKPD_TOKEN, is nearer to the whole than its edits suggest. */
static const char *nearest(struct text name, const char *const *known) {
    for (const char *const *whole = known; *whole; whole++)
        if (strncasecmp(name.start, *whole, name.size) == 0) return *whole;
    return name_nearest(name, known);
}

void variables_warn_of_unknown(const char *const *known, struct notes *warnings) {
    for (char **entry = environ; *entry; entry++) {
        struct text name = {*entry, strcspn(*entry, "=")};
        if (is_known(name, known)) continue;
        const char *meant = with_right_prefix(name, known);
        if (!meant && strncasecmp(name.start, prefix, PREFIX_SIZE) == 0)
            meant = nearest(name, known);
        if (meant)
            notes_add(warnings, "%.*s is not a setting, and is ignored; the nearest is %s",
                      text_shown(name), name.start, meant);
    }
}
