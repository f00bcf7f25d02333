/* Why a request was refused, and where: the content of an RFC 9457 problem document.
 *
 * Code that finds a fault names the cause, and its caller, which knows the place, adds that. The
 * functions that fill a problem return false, so that a reader can `return refuse(...)`.
 */
#ifndef MKPD_PROBLEM_H
#define MKPD_PROBLEM_H

#include "formats/buffer.h"
#include "formats/text.h"

/* problem.c gives each its HTTP status and its stable `code`. */
enum problem_cause {
    PROBLEM_EMPTY_BODY,
    PROBLEM_INVALID_ENCODING,
    PROBLEM_INVALID_JSON,
    PROBLEM_INVALID_CSV,
    PROBLEM_INVALID_TEXT,
    PROBLEM_TOO_LARGE,
    PROBLEM_AMBIGUOUS_INPUT,
    PROBLEM_UNKNOWN_FIELD,
    PROBLEM_MISSING_FIELD,
    PROBLEM_DUPLICATE_KEY,
    PROBLEM_CONFLICTING_FIELDS,
    PROBLEM_WRONG_TYPE,
    PROBLEM_INVALID_NUMBER,
    PROBLEM_NEGATIVE_NUMBER,
    PROBLEM_NUMBER_TOO_LARGE,
    PROBLEM_TOTAL_TOO_LARGE,
    PROBLEM_LENGTH_MISMATCH,
    PROBLEM_INVALID_ID,
    PROBLEM_DUPLICATE_ID,
    PROBLEM_UNKNOWN_OPTION,
    PROBLEM_INVALID_OPTION,
    PROBLEM_LIMIT_EXCEEDED,
    PROBLEM_INTERNAL_ERROR
};

enum { PROBLEM_DETAIL_SIZE = 512, PROBLEM_POINTER_SIZE = 512, PROBLEM_PARAMETER_SIZE = 64 };

struct problem {
    int status;
    const char *code;
    char detail[PROBLEM_DETAIL_SIZE];
    bool has_pointer; /* the empty pointer is a place too: the whole document */
    char pointer[PROBLEM_POINTER_SIZE];
    char parameter[PROBLEM_PARAMETER_SIZE]; /* the query parameter or flag at fault, or empty */
    size_t line, column;                    /* from 1; 0 for none */
};

/* Sets the cause and clears the place. */
__attribute__((format(printf, 3, 4))) void
problem_set(struct problem *problem, enum problem_cause cause, const char *format, ...);
#define refuse(problem, ...) (problem_set(problem, __VA_ARGS__), false)

/* For input that outgrows the memory allowed, whether a budget or malloc noticed. */
#define refuse_for_memory(problem)                                                                 \
    refuse(problem, PROBLEM_TOO_LARGE,                                                             \
           "the input needs more memory than is allowed (--max-memory raises the limit)")

void problem_add_detail(struct problem *problem, const char *more);

/* Explains an error from libmkp. */
bool refuse_for_library(struct problem *problem, mkp_error error);

/* Whether the fault is in an entry's id, and not in the entry as a whole. */
bool problem_concerns_id(const struct problem *problem);

/* These put a step in front of the JSON pointer, as the fault is passed up to the root. */
bool problem_in_key(struct problem *problem, const char *key);
bool problem_in_element(struct problem *problem, size_t index);

bool problem_at_line(struct problem *problem, size_t line, size_t column);
bool problem_at_offset(struct problem *problem, struct text text, size_t offset);
bool problem_in_parameter(struct problem *problem, const char *name);

void problem_write(const struct problem *problem, struct buffer *out);

#endif
