/* The numbers of the case's tables. The variable of each bears the table's name as an attribute. */
#include "file/run_layout.h"

#include <stdio.h>
#include <string.h>

static const char columns[] = "x_and_y";

typedef struct {
    char variable[NC_MAX_NAME + 1], rows[NC_MAX_NAME + 1], dimensions[2 * NC_MAX_NAME];
} table_names;

static aledg_dataset_variable name_table(const char *name, table_names *names)
{
    (void)snprintf(names->variable, sizeof names->variable, "table_%s", name);
    (void)snprintf(names->rows, sizeof names->rows, "rows_of_%s", name);
    (void)snprintf(names->dimensions, sizeof names->dimensions, "%s %s", names->rows, columns);
    return (aledg_dataset_variable){names->variable, NC_DOUBLE, names->dimensions,
                                    "rows of a table of the case"};
}

int aledg_run_define_tables(aledg_dataset *dataset, aledg_tables tables, aledg_error *error)
{
    if (tables.count > 0 && aledg_dataset_define_dimension(dataset, columns, 2, error)) return -1;
    for (int i = 0; i < tables.count; i++) {
        const aledg_rows *rows = &tables.table[i];
        table_names names;
        const aledg_dataset_variable variable = name_table(rows->name, &names);
        if (aledg_dataset_define_dimension(dataset, names.rows, rows->count, error)) return -1;
        const int id = aledg_dataset_define(dataset, &variable, error);
        if (id < 0 || aledg_dataset_describe(dataset, id, "table", rows->name, error) ||
            aledg_dataset_describe(dataset, id, "source", rows->source, error))
            return -1;
    }
    return 0;
}

int aledg_run_write_tables(aledg_dataset *dataset, aledg_tables tables, aledg_error *error)
{
    for (int i = 0; i < tables.count; i++) {
        const aledg_rows *rows = &tables.table[i];
        table_names names;
        const aledg_dataset_variable variable = name_table(rows->name, &names);
        const int id = aledg_dataset_find(dataset, &variable, error);
        if (id < 0 || aledg_dataset_write(dataset, id, 0, rows->count, rows->row, error)) return -1;
    }
    return 0;
}

/* NULL if the variable lacks such a text. */
static const char *read_text(const aledg_dataset *dataset, int id, const char *name,
                             aledg_pool *pool)
{
    size_t length = 0;
    if (nc_inq_attlen(dataset->id, id, name, &length) || length > sizeof(aledg_error)) return NULL;
    char *text = aledg_pool_get(pool, length + 1, 1);
    return text && nc_get_att_text(dataset->id, id, name, text) == NC_NOERR ? text : NULL;
}

static int read_rows(const aledg_dataset *dataset, aledg_rows *rows, aledg_pool *pool,
                     aledg_error *error)
{
    table_names names;
    const aledg_dataset_variable variable = name_table(rows->name, &names);
    const int id = aledg_dataset_find_whole(dataset, &variable, error);
    if (id < 0) return -1;
    const size_t count = aledg_dataset_dimension(dataset, names.rows);
    if (aledg_dataset_dimension(dataset, columns) == 2 && count <= ALEDG_MAX_TABLE_LINES)
        rows->count = count;
    rows->row = aledg_pool_get(pool, rows->count, sizeof *rows->row);
    if (aledg_pool_check(pool, error) ||
        aledg_dataset_read(dataset, id, 0, rows->count, rows->row, error))
        return -1;
    if (aledg_rows_are_sound(rows)) return 0;
    return aledg_fail(error, "%s: variable '%s' is damaged", dataset->name, names.variable);
}

int aledg_run_read_tables(const aledg_dataset *dataset, aledg_tables *tables, aledg_pool *pool,
                          aledg_error *error)
{
    int count = 0;
    if (!aledg_dataset_dimension(dataset, columns)) return 0;
    if (aledg_dataset_check(dataset, nc_inq_nvars(dataset->id, &count), "cannot read", error))
        return -1;
    tables->table = aledg_pool_get(pool, count, sizeof *tables->table);
    for (int id = 0; tables->table && id < count; id++) {
        aledg_rows rows = {.name = read_text(dataset, id, "table", pool),
                           .source = read_text(dataset, id, "source", pool)};
        if (!rows.name || !rows.source) continue;
        if (read_rows(dataset, &rows, pool, error)) return -1;
        tables->table[tables->count++] = rows;
    }
    return aledg_pool_check(pool, error);
}
