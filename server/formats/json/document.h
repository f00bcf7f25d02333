/* JSON text to a jansson tree, within a memory budget.
 *
 * Comments and trailing commas are accepted. The tree lives in an arena that is freed at once, so
 * never json_decref it. Other uses of jansson in the process, on any thread, are unaffected.
 */
#ifndef MKPD_JSON_DOCUMENT_H
#define MKPD_JSON_DOCUMENT_H

#include <jansson.h>

#include "formats/request/refusal.h"

struct json_document {
    json_t *root;
    struct arena_block *blocks;
    char *unused;
    size_t unused_size;
    size_t spent, budget;
    bool exhausted;
};

/* A number that jansson would change arrives as a string: an integer past 64 bits, or a decimal
 * that no double keeps. Call json_document_free whatever this returns. */
bool json_document_read(struct json_document *document, struct text text, size_t budget,
                        struct refusal *refusal);
void json_document_free(struct json_document *document);

#endif
