/* A value in each row of a table: one of its columns, or a formula of them. */
#ifndef ALEDG_POST_TABLE_FORMULA_H
#define ALEDG_POST_TABLE_FORMULA_H

#include "base/formula.h"
#include "base/table.h"

typedef struct {
    const aledg_table *table;
    const char *text;
    int column;             /* without a formula */
    aledg_formula *formula; /* for the owner to free */
} aledg_table_formula;

/* What aledg_table_column accepts is that column. A formula has the columns' exact names, and $1,
 * $2 and so on. The table and the text must outlive it. */
int aledg_table_formula_read(aledg_table_formula *value, const aledg_table *table, const char *text,
                             aledg_error *error);

/* A formula is NaN in a row where one of its columns is. */
int aledg_table_formula_value(const aledg_table_formula *value, size_t row, double *result,
                              aledg_error *error);

#endif
