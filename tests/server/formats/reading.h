/* Reads a request as a worker would, and describes the outcome in a line that a test can compare.
 */
#ifndef TESTS_READING_H
#define TESTS_READING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "task/steps.h"

/* An instance is described as "pump:10.5/48x3 1:30/30 | van:100x2": id, profit, weight and any
 * quantity. A refusal is "code at PLACE", the place being a pointer, LINE:COLUMN or ?parameter. */
struct reading {
    const char *body;
    const char *outcome;
    const char *query; /* as in a URL, unescaped; or NULL */
    const char *says;  /* part of the refusal or of a warning; NULL if there must be no warning */
    size_t size;       /* of a body with NULs in it */
};

void assert_reading(const char *content_type, struct reading reading);

#define ASSERT_READINGS(content_type, ...)                                                         \
    do {                                                                                           \
        const struct reading readings[] = {__VA_ARGS__};                                           \
        for (size_t i = 0; i < COUNT_OF(readings); i++) assert_reading(content_type, readings[i]); \
    } while (0)

/* A request with the default limits. It borrows from itself, so it must not be copied. */
struct test_request {
    struct task_request request;
    struct task_parameter parameters[8];
    char query[256];
};

void test_request_init(struct test_request *test, enum task_kind kind, const char *body,
                       const char *query);

/* The text in another encoding. The caller frees it. */
struct buffer encoded(const char *text, const char *charset);

#endif
