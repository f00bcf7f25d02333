/* JSON text to a jansson tree; see document.h. */
#include "formats/json/document.h"

#include <limits.h>
#include <setjmp.h>
#include <stdlib.h>

#include "formats/json/repair.h"

enum { ALIGNMENT = 8, FIRST_BLOCK = 16 << 10, LARGEST_BLOCK = 4 << 20 };

/* ---- The arena. jansson's allocator is global, so it asks which document this thread parses. */

struct arena_block {
    struct arena_block *next;
};

static _Thread_local struct json_document *parsing;
static _Thread_local jmp_buf *out_of_memory;

static bool add_block(struct json_document *document, size_t needed) {
    size_t size = document->spent < LARGEST_BLOCK ? document->spent + FIRST_BLOCK : LARGEST_BLOCK;
    if (size < needed) size = needed;
    struct arena_block *block =
        size <= document->budget - document->spent ? malloc(sizeof *block + size) : NULL;
    if (!block) return false;
    block->next = document->blocks;
    document->blocks = block;
    document->unused = (char *)(block + 1);
    document->unused_size = size;
    document->spent += size;
    return true;
}

static void *allocate(size_t size) {
    struct json_document *document = parsing;
    if (!document) return malloc(size);
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size > document->unused_size && !add_block(document, size)) longjmp(*out_of_memory, 1);
    void *memory = document->unused;
    document->unused += size;
    document->unused_size -= size;
    return memory;
}

static void release(void *memory) {
    if (!parsing) free(memory);
}

__attribute__((constructor)) static void install_allocator(void) {
    json_set_alloc_funcs(allocate, release);
}

void json_document_free(struct json_document *document) {
    while (document->blocks) {
        struct arena_block *next = document->blocks->next;
        free(document->blocks);
        document->blocks = next;
    }
    *document = (struct json_document){.budget = document->budget};
}

/* ---- Parsing ---- */

/* jansson 2.14 ignores a failure to grow its token buffer and then reads past it, so running out
 * of memory jumps straight back here. Nothing leaks, as all that it holds is in the arena. */
static bool load(struct json_document *document, struct text text, json_error_t *error) {
    jmp_buf escape;
    json_document_free(document);
    parsing = document;
    out_of_memory = &escape;
    if (setjmp(escape) == 0)
        document->root =
            json_loadb(text.start, text.size, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, error);
    else
        document->exhausted = true;
    parsing = NULL;
    out_of_memory = NULL;
    return document->root != NULL;
}

/* Advice on the usual ways of not being JSON, from the text and jansson's complaint about it. */
static const char *advice(struct text text, const json_error_t *error) {
    text = text_trim(text);
    if (text_take_prefix(&text, "--")) return "; send the file itself as the body, not a form";
    if (text_take_prefix(&text, "```")) return "; remove the Markdown fence around it";
    if (text_take_prefix(&text, "@")) return "; curl reads a file with --data-binary @FILE";
    if (text.size > 0 && !strchr("{[/", *text.start))
        return "; for a table or benchmark text, set the format option or the content type";
    if (strstr(error->text, "'NaN'") || strstr(error->text, "'Infinity'"))
        return "; every number must be finite";
    if (strstr(error->text, "near '''") || strstr(error->text, "near '\u201c'"))
        return "; JSON needs straight double quotes around keys and text";
    if (json_error_code(error) == json_error_end_of_input_expected)
        return "; send one instance at a time";
    return "";
}

static void explain(struct text text, const json_error_t *error, struct refusal *refusal) {
    switch (json_error_code(error)) {
    case json_error_duplicate_key:
        refusal_set(refusal, REFUSAL_DUPLICATE_KEY, "%s", error->text);
        break;
    case json_error_numeric_overflow:
        refusal_set(refusal, REFUSAL_NUMBER_TOO_LARGE, "%s: the limit is 2^53", error->text);
        break;
    case json_error_null_character:
    case json_error_null_byte_in_key:
        refusal_set(refusal, REFUSAL_INVALID_JSON, "text cannot hold the character \\u0000");
        break;
    default:
        refusal_set(refusal, REFUSAL_INVALID_JSON, "not valid JSON: %s%s", error->text,
                    advice(text, error));
    }
}

bool json_document_read(struct json_document *document, struct text text, size_t budget,
                        struct refusal *refusal) {
    json_error_t error = {0};
    *document = (struct json_document){.budget = budget};
    if (text.size > INT_MAX / 2) /* jansson counts its place in an int */
        return refuse(refusal, REFUSAL_TOO_LARGE, "JSON can be at most 1 GiB");
    if (!json_may_lose_digits(text) && load(document, text, &error)) return true;
    if (document->exhausted) return refuse_for_memory(refusal);

    struct buffer repaired = {0};
    json_repair(text, SIZE_MAX, &repaired);
    if (!repaired.failed) load(document, (struct text){repaired.data, repaired.size}, &error);
    bool exhausted = repaired.failed || document->exhausted;
    buffer_free(&repaired);
    if (document->root) return true;
    if (exhausted) return refuse_for_memory(refusal);

    /* jansson stands just past the token that it could not take. */
    size_t offset = json_repair(text, (size_t)error.position, &repaired);
    buffer_free(&repaired);
    explain(text, &error, refusal);
    return refusal_at_offset(refusal, text, offset > 0 ? offset - 1 : 0);
}
