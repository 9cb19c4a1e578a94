/* Parses the cases of a test. */
#ifndef ALEDG_TESTS_CASE_PARSING_H
#define ALEDG_TESTS_CASE_PARSING_H

#include "case/case.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define LEAST "[flow]\nviscosity = 0.5\n[time]\nend = 2\n"

static inline aledg_case *try_case(const char *text, const char *first, const char *second,
                                   aledg_error *error)
{
    const char *const overrides[] = {first, second};
    return aledg_case_parse(text, "a.ini", overrides, !!first + !!second, error);
}

/* Goes through the effective case, so that every test also shows that it loses nothing. */
static inline aledg_case *parse(const char *text, const char *first, const char *second)
{
    aledg_error error;
    aledg_case *original = try_case(text, first, second, &error);
    if (!original) fail_msg("%s", error.message);
    aledg_case *copy = try_case(aledg_case_text(original), NULL, NULL, &error);
    if (!copy) fail_msg("%s", error.message);
    assert_string_equal(aledg_case_text(copy), aledg_case_text(original));
    aledg_case_free(original);
    return copy;
}

static inline void expect_within(const char *text, const char *part)
{
    if (!strstr(text, part)) fail_msg("\"%s\" lacks \"%s\"", text, part);
}

/* Each row has a case, an override or NULL, and a part of the message. */
static inline void expect_mistakes(const char *const rows[][3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        aledg_error error;
        if (try_case(rows[i][0], rows[i][1], NULL, &error)) fail_msg("no \"%s\"", rows[i][2]);
        expect_within(error.message, rows[i][2]);
    }
}

#endif
