#include "post/columns.h"

#include "base/table.h"

int aledg_columns_find(aledg_columns *columns, aledg_error *error)
{
    const aledg_registry *contents = columns->run->header.contents;
    columns->index = aledg_pool_get(&columns->pool, contents->column_count, sizeof(int));
    columns->values =
        aledg_pool_get(&columns->pool, contents->column_count, sizeof *columns->values);
    if (aledg_pool_check(&columns->pool, error)) return -1;
    for (int i = 0; i < contents->column_count; i++)
        if (contents->columns[i].scope == columns->scope) columns->index[columns->count++] = i;
    return 0;
}

void aledg_columns_write_header(const aledg_columns *columns, const char *leading)
{
    aledg_table_start_header(columns->stream, leading);
    for (int i = 0; i < columns->count; i++)
        aledg_table_add_text(columns->stream,
                             columns->run->header.contents->columns[columns->index[i]].name);
    (void)fputc('\n', columns->stream);
}

int aledg_columns_read(aledg_columns *columns, int item, int64_t first, int count,
                       aledg_error *error)
{
    for (int i = 0; i < columns->count; i++)
        if (aledg_run_read_column(columns->run, columns->index[i], item, first, count,
                                  columns->values[i], error))
            return -1;
    return 0;
}

void aledg_columns_end_row(const aledg_columns *columns, int record)
{
    for (int i = 0; i < columns->count; i++)
        aledg_table_add_number(columns->stream, columns->values[i][record]);
    (void)fputc('\n', columns->stream);
}
