/* What the names and numbers in a formula stand for, as expression.c meets them. */
#ifndef ALEDG_BASE_NAMES_H
#define ALEDG_BASE_NAMES_H

#include "base/expression.h"

#define ALEDG_DIGITS "0123456789"

/* Each adds its operand to the normal form. */
void aledg_expression_put_number(aledg_expression *out, double value);
int aledg_expression_put_name(aledg_expression *out, const aledg_vocabulary *names,
                              const char *name, aledg_error *error);

/* The table that is this function, or NULL; and its name in the normal form. */
const aledg_spline *aledg_table_named(const aledg_vocabulary *names, const char *name);
int aledg_expression_put_table(aledg_expression *out, const aledg_spline *table,
                               aledg_error *error);

#endif
