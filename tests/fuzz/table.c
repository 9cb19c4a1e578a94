/* Reads every field of a table. */
#include "fuzz.h"

#include "base/table.h"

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
    aledg_table_free(&table);
    return 0;
}
