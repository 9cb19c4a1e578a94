/* Text as people save it, brought into one form: UTF-8 with "\n" after each line. */
#ifndef ALEDG_BASE_TEXT_H
#define ALEDG_BASE_TEXT_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; a byte that is not UTF-8 is
 * taken as Windows-1252, which includes Latin-1. CRLF and CR become "\n". Binary data is refused.
 * The caller frees the result, and puts the file's name before a message. */
char *aledg_text_decode(const void *bytes, size_t size, aledg_error *error);

/* The decoded rest of a stream of at most `limit` bytes. Messages start with the name. */
char *aledg_text_read(FILE *stream, const char *name, size_t limit, aledg_error *error);

/* Replaces, in place, Unicode minus signs, dashes, multiplication signs, wide digits and spaces by
 * ASCII. */
void aledg_text_simplify(char *text);

/* Cuts the next line off *rest, in place; NULL when none is left. */
char *aledg_text_next_line(char **rest);

/* Cuts white space off both ends, in place. */
char *aledg_text_trim(char *text);

/* Equality but for the case of ASCII letters, in any locale. */
bool aledg_text_same(const char *a, const char *b);

/* Whether the text is one number, such as "-1.5e3", "1d-3", "nan" or "inf", in any locale. */
bool aledg_text_number(const char *text, double *value);

/* The shortest of 15 to 17 digits that read back as the value, with a point in any locale. */
typedef struct {
    char text[32];
} aledg_digits;
aledg_digits aledg_text_digits(double value);

/* A string that grows. A failure sticks, so that a run of additions needs one check at its end.
 * All zeros is empty, with a NULL text; the owner frees the text. */
typedef struct {
    char *text;
    size_t length, capacity;
    bool failed;
} aledg_buffer;

void aledg_buffer_add(aledg_buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
int aledg_buffer_check(const aledg_buffer *buffer, aledg_error *error);

#endif
