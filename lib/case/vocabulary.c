/* The names that the formulas of a case may use, and those that one does. */
#include "base/expression.h"
#include "case/reading.h"

#include <string.h>

bool aledg_case_mentions(const char *text, const char *name)
{
    for (const char *start = text; *text;) {
        const size_t length = aledg_expression_name_length(text);
        const bool in_number = text > start && strchr("0123456789.", text[-1]);
        if (length == strlen(name) && !in_number && strncmp(text, name, length) == 0 &&
            text[length + strspn(text + length, " \t")] != '(')
            return true;
        text += length ? length : 1;
    }
    return false;
}

aledg_vocabulary aledg_case_vocabulary(const aledg_case *c, unsigned variables)
{
    return (aledg_vocabulary){c->constants, c->constant_count, c->scalar_names, c->scalar_count,
                              variables,    c->splines,        c->tables.count};
}
