/* Errors travel to the caller as text. The library never prints and never exits.
 *
 * A function that can fail takes an aledg_error last, and returns 0, or -1 (NULL for a pointer)
 * with the message set. A message reads "where: what; cure", without a final full stop. */
#ifndef ALEDG_BASE_ERROR_H
#define ALEDG_BASE_ERROR_H

#include "aledg.h"

/* Sets the message. */
void aledg_error_set(aledg_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Puts "place: " before the message. */
void aledg_error_locate(aledg_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The same as expressions of value -1, for `return aledg_fail(error, ...)`. They are macros so
 * that static analysis sees the value. */
#define aledg_fail(...) (aledg_error_set(__VA_ARGS__), -1)
#define aledg_fail_in(...) (aledg_error_locate(__VA_ARGS__), -1)

#endif
