/* The table of files. web.mk lists the same ones, so that a change to one rebuilds this. */
#include "web/web.h"

#include "runtime/embed.h"

#include <string.h>

EMBED(index_html, "server/web/index.html");

static const struct web_file files[] = {
    {"/", "text/html; charset=utf-8", index_html, index_html_end},
};

const struct web_file *web_find(const char *path) {
    for (size_t index = 0; index < sizeof files / sizeof files[0]; index++)
        if (strcmp(files[index].path, path) == 0) return &files[index];
    return NULL;
}
