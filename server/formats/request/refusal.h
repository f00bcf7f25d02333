/* Why a request was refused, and where: the content of an RFC 9457 problem document.
 *
 * Code that finds a fault names the cause, and its caller, which knows the place, adds that. The
 * functions that fill a refusal return false, so that a reader can `return refuse(...)`.
 */
#ifndef MKPD_REFUSAL_H
#define MKPD_REFUSAL_H

#include "formats/text/buffer.h"
#include "formats/text/text.h"

/* refusal.c gives each its HTTP status and its stable `code`. */
enum refusal_cause {
    REFUSAL_EMPTY_BODY,
    REFUSAL_INVALID_ENCODING,
    REFUSAL_INVALID_JSON,
    REFUSAL_INVALID_CSV,
    REFUSAL_INVALID_TEXT,
    REFUSAL_TOO_LARGE,
    REFUSAL_AMBIGUOUS_INPUT,
    REFUSAL_UNKNOWN_FIELD,
    REFUSAL_MISSING_FIELD,
    REFUSAL_DUPLICATE_KEY,
    REFUSAL_CONFLICTING_FIELDS,
    REFUSAL_WRONG_TYPE,
    REFUSAL_INVALID_NUMBER,
    REFUSAL_NEGATIVE_NUMBER,
    REFUSAL_NUMBER_TOO_LARGE,
    REFUSAL_TOTAL_TOO_LARGE,
    REFUSAL_LENGTH_MISMATCH,
    REFUSAL_INVALID_ID,
    REFUSAL_DUPLICATE_ID,
    REFUSAL_UNKNOWN_OPTION,
    REFUSAL_INVALID_OPTION,
    REFUSAL_LIMIT_EXCEEDED,
    REFUSAL_INTERNAL_ERROR
};

enum { REFUSAL_DETAIL_SIZE = 512, REFUSAL_POINTER_SIZE = 512, REFUSAL_PARAMETER_SIZE = 64 };

struct refusal {
    int status;
    const char *code;
    char detail[REFUSAL_DETAIL_SIZE];
    bool has_pointer; /* the empty pointer is a place too: the whole document */
    char pointer[REFUSAL_POINTER_SIZE];
    char parameter[REFUSAL_PARAMETER_SIZE]; /* the query parameter or flag at fault, or empty */
    size_t line, column;                    /* from 1; 0 for none */
};

/* Sets the cause and clears the place. */
__attribute__((format(printf, 3, 4))) void
refusal_set(struct refusal *refusal, enum refusal_cause cause, const char *format, ...);
#define refuse(refusal, ...) (refusal_set(refusal, __VA_ARGS__), false)

/* For input that outgrows the memory allowed, whether a budget or malloc noticed. */
#define refuse_for_memory(refusal)                                                                 \
    refuse(refusal, REFUSAL_TOO_LARGE,                                                             \
           "the input needs more memory than is allowed (--max-memory raises the limit)")

void refusal_add_detail(struct refusal *refusal, const char *more);

/* Explains an error from libmkp. */
bool refuse_for_library(struct refusal *refusal, mkp_error error);

/* Whether the fault is in an entry's id, and not in the entry as a whole. */
bool refusal_concerns_id(const struct refusal *refusal);

/* These put a step in front of the JSON pointer, as the fault is passed up to the root. */
bool refusal_in_key(struct refusal *refusal, const char *key);
bool refusal_in_element(struct refusal *refusal, size_t index);

bool refusal_at_line(struct refusal *refusal, size_t line, size_t column);
bool refusal_at_offset(struct refusal *refusal, struct text text, size_t offset);
bool refusal_in_parameter(struct refusal *refusal, const char *name);

void refusal_write(const struct refusal *refusal, struct buffer *out);

#endif
