#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void aledg_error_set(aledg_error *error, const char *format, ...)
{
    aledg_error fresh; /* The arguments may point into the old message. */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void aledg_error_locate(aledg_error *error, const char *format, ...)
{
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    aledg_error_set(error, "%s: %s", place, error->message);
}
