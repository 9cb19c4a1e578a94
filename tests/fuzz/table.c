/* Reads every field of a table, and makes functions of its first two columns. */
#include "fuzz.h"

#include "base/spline.h"
#include "base/table.h"

#include <math.h>

static void try_function(aledg_rows rows, int kind, aledg_pool *pool)
{
    aledg_error error = {""};
    aledg_spline spline = {.rows = rows, .is_periodic = kind & 1, .is_linear = kind & 2};
    if (aledg_spline_fit(&spline, pool, &error)) {
        require_message(&error);
        return;
    }
    for (size_t i = 1; i < rows.count; i++) {
        const double from = rows.row[i / 2].x, to = rows.row[i - 1].x / 2 + rows.row[i].x / 2;
        const aledg_extent extent = aledg_spline_extent(&spline, fmin(from, to), fmax(from, to));
        if (!isfinite(aledg_spline_held(&spline, to)) || !(extent.low <= extent.high)) abort();
    }
}

static void try_functions(aledg_table *table)
{
    aledg_error error;
    aledg_rows rows = {.row = aledg_pool_get(&table->pool, table->rows, sizeof *rows.row)};
    for (aledg_row *row = rows.row; row && table->columns > 1 && rows.count < table->rows; row++) {
        if (aledg_table_number(table, rows.count, 0, &row->x, &error) ||
            aledg_table_number(table, rows.count, 1, &row->y, &error))
            break;
        rows.count++;
    }
    for (int kind = 0; kind < 4 && aledg_rows_are_sound(&rows); kind++)
        try_function(rows, kind, &table->pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    aledg_error error = {""};
    aledg_table table;
    if (aledg_table_read(file_with(data, size), &table, &error)) {
        require_message(&error);
        return 0;
    }
    if (aledg_table_column(&table, "time", &error) >= table.columns) abort();
    for (size_t row = 0; row < table.rows; row++)
        for (int column = 0; column < table.columns; column++) {
            double value;
            if (aledg_table_number(&table, row, column, &value, &error)) require_message(&error);
        }
    try_functions(&table);
    aledg_table_free(&table);
    return 0;
}
