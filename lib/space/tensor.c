#include "space/tensor.h"

#include "base/require.h"

#include <stddef.h>

static double split_entry(const double *row, int columns, int index)
{
    const int evens = (columns + 1) / 2;
    if (index < columns / 2) return (row[index] + row[columns - 1 - index]) / 2;
    if (index < evens) return row[index];
    return (row[index - evens] - row[columns - 1 - (index - evens)]) / 2;
}

aledg_matrix aledg_matrix_make(aledg_precision precision, aledg_symmetry symmetry, int rows,
                               int columns, const double *entries)
{
    aledg_require(rows <= ALEDG_MAX_POINTS && columns <= ALEDG_MAX_POINTS);
    const bool single = precision == ALEDG_SINGLE;
    aledg_matrix matrix = {.rows = rows, .columns = columns, .symmetry = symmetry};
    matrix.kernels = single ? &aledg_tensor_single : &aledg_tensor_double;
    const int kept = symmetry == ALEDG_GENERAL ? rows : (rows + 1) / 2;
    aledg_require(kept * columns <= ALEDG_MAX_ENTRIES);
    for (int r = 0; r < kept; r++)
        for (int c = 0; c < columns; c++) {
            const double *row = entries + r * columns;
            const double entry = symmetry == ALEDG_GENERAL ? row[c] : split_entry(row, columns, c);
            if (single)
                matrix.entries.floats[r * columns + c] = (float)entry;
            else
                matrix.entries.doubles[r * columns + c] = entry;
        }
    return matrix;
}

aledg_matrix aledg_matrix_transposed(aledg_precision precision, aledg_symmetry symmetry, int rows,
                                     int columns, const double *entries)
{
    double turned[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS] = {0};
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++) turned[c * rows + r] = entries[r * columns + c];
    const int turned_rows = columns, turned_columns = rows;
    return aledg_matrix_make(precision, symmetry, turned_rows, turned_columns, turned);
}

aledg_transfer aledg_transfer_make(aledg_precision precision, const aledg_rule *from,
                                   const aledg_rule *to)
{
    double value[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
    aledg_lagrange_matrices(from, to, value, NULL);
    return (aledg_transfer){
        .forward = aledg_matrix_make(precision, ALEDG_EVEN, to->size, from->size, value),
        .back = aledg_matrix_transposed(precision, ALEDG_EVEN, to->size, from->size, value)};
}

void aledg_contract_all(const aledg_matrix *matrix, int axes, int blocks, const void *in, void *out,
                        bool add, void *work)
{
    int inner = 1, outer = blocks * aledg_power(matrix->columns, axes - 1);
    aledg_words *next = work;
    for (int axis = 0; axis < axes - 1; axis++) {
        aledg_contract(matrix, inner, outer, in, next, false);
        in = next;
        inner *= matrix->rows;
        next += inner * outer;
        outer /= matrix->columns;
    }
    aledg_contract(matrix, inner, outer, in, out, add);
}
