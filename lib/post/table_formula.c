/* To its formula each column is a scalar twice: by its name, and by its number. */
#include "post/table_formula.h"

#include "base/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NUMBERED "column_" /* what $ stands for */

static const char **list_names(const aledg_table *table, aledg_pool *pool)
{
    const char **names = aledg_pool_get(pool, table->columns, 2 * sizeof *names);
    for (int i = 0; names && i < table->columns; i++) {
        char numbered[32];
        (void)snprintf(numbered, sizeof numbered, NUMBERED "%d", i + 1);
        names[i] = aledg_pool_string(pool, numbered);
        names[table->columns + i] = table->column_name ? table->column_name[i] : "";
    }
    return names;
}

static aledg_formula *compile(const aledg_table *table, const char *text, aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_buffer spelt = {0};
    for (; *text; text++) aledg_buffer_add(&spelt, *text == '$' ? NUMBERED : "%c", *text);
    const aledg_vocabulary names = {.scalars = list_names(table, &pool),
                                    .scalar_count = 2 * table->columns,
                                    .allowed = ALEDG_USES_SLOTS};
    const bool failed = aledg_pool_check(&pool, error) || aledg_buffer_check(&spelt, error);
    aledg_formula *formula =
        failed ? NULL : aledg_formula_compile_with(spelt.text, NULL, &names, error);
    free(spelt.text);
    aledg_pool_free(&pool);
    return formula;
}

int aledg_table_formula_read(aledg_table_formula *value, const aledg_table *table, const char *text,
                             aledg_error *error)
{
    double number = 0;
    *value = (aledg_table_formula){table, text, aledg_table_column(table, text, error), NULL};
    if (value->column >= 0) return 0;
    if (aledg_expression_name_length(text) == strlen(text) || aledg_text_number(text, &number))
        return -1;
    aledg_error cause;
    value->formula = compile(table, text, &cause);
    if (value->formula) return 0;
    return aledg_fail(error, "%s: no column '%s'; as a formula: %s", table->name, text,
                      cause.message);
}

int aledg_table_formula_value(const aledg_table_formula *value, size_t row, double *result,
                              aledg_error *error)
{
    const aledg_table *table = value->table;
    if (!value->formula) return aledg_table_number(table, row, value->column, result, error);
    double variables[ALEDG_VARIABLES] = {0};
    bool has_gap = false;
    for (int slot = 0, name; (name = aledg_formula_slot(value->formula, slot)) >= 0; slot++) {
        double *entry = &variables[ALEDG_SLOT + slot];
        if (aledg_table_number(table, row, name % table->columns, entry, error)) return -1;
        has_gap |= isnan(*entry) != 0;
    }
    *result = has_gap ? NAN : aledg_formula_value(value->formula, variables);
    return 0;
}
