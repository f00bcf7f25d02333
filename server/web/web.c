/* The dashboard's files; see web.h. web.mk lists them, and writes web_files.h. */
#include "web/web.h"

#include "runtime/embed.h"

#include <string.h>

/* By file extension. */
#define TYPE_CSS "text/css; charset=utf-8"
#define TYPE_CSV "text/csv; charset=utf-8"
#define TYPE_HTML "text/html; charset=utf-8"
#define TYPE_JS "text/javascript; charset=utf-8"
#define TYPE_JSON "application/json"
#define TYPE_SVG "image/svg+xml"

#define WEB_FILE(name, url, type, source) EMBED(name, source);
#include "web_files.h"
#undef WEB_FILE

static const struct web_file files[] = {
#define WEB_FILE(name, url, type, source) {url, TYPE_##type, name, name##_end},
#include "web_files.h"
#undef WEB_FILE
};

const struct web_file *web_find(const char *path) {
    for (size_t index = 0; index < sizeof files / sizeof files[0]; index++)
        if (strcmp(files[index].path, path) == 0) return &files[index];
    return NULL;
}
