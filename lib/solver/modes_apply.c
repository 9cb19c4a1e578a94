/* Sum factorisation with the matrices of modes.h. */
#include "solver/modes.h"

#include "space/sizes.h"

typedef struct {
    aledg_floats even[ALEDG_MOST_MODES / 2], odd[ALEDG_MOST_MODES / 2];
} split_line;

ALEDG_KERNEL void split(int size, bool modal, int stride, const aledg_floats *in, split_line *line)
{
    ALEDG_UNROLL
    for (int i = 0; i < size / 2; i++) {
        const aledg_floats near = in[i * stride], far = in[(size - 1 - i) * stride];
        line->even[i] = modal ? near : near + far;
        line->odd[i] = modal ? far : near - far;
    }
    if (size % 2) line->even[size / 2] = in[size / 2 * stride];
}

ALEDG_KERNEL aledg_floats product(int count, const float *row, const aledg_floats *part)
{
    aledg_floats sum = row[0] * part[0];
    ALEDG_UNROLL
    for (int i = 1; i < count; i++) sum += row[i] * part[i];
    return sum;
}

ALEDG_KERNEL void put_pair(int columns, bool modal, const float *row, const split_line *line,
                           aledg_floats *near, aledg_floats *far)
{
    const int evens = (columns + 1) / 2;
    const aledg_floats even = product(evens, row, line->even);
    const aledg_floats odd = product(columns / 2, row + evens, line->odd);
    *near = modal ? even : even + odd;
    *far = modal ? odd : even - odd;
}

/* [outer][columns][inner] to [outer][rows][inner]. Square matrices have their rows unrolled. */
ALEDG_KERNEL void contract(int columns, bool square, bool modal_rows, bool modal_columns,
                           const aledg_modal_matrix *matrix, int inner, int outer,
                           const aledg_floats *restrict in, aledg_floats *restrict out)
{
    const int rows = square ? columns : matrix->rows;
    const float *restrict entries = matrix->entries;
    for (int o = 0; o < outer; o++, in += inner * columns, out += inner * rows)
        for (int i = 0; i < inner; i++) {
            split_line line;
            split(columns, modal_columns, inner, in + i, &line);
            if (square) {
                ALEDG_UNROLL
                for (int r = 0; r < columns / 2; r++)
                    put_pair(columns, modal_rows, entries + r * columns, &line, out + i + r * inner,
                             out + i + (columns - 1 - r) * inner);
            } else {
                for (int r = 0; r < rows / 2; r++)
                    put_pair(columns, modal_rows, entries + r * columns, &line, out + i + r * inner,
                             out + i + (rows - 1 - r) * inner);
            }
            if (rows % 2)
                out[i + rows / 2 * inner] =
                    product((columns + 1) / 2, entries + rows / 2 * columns, line.even);
        }
}

ALEDG_KERNEL void contract_sized(int columns, const aledg_modal_matrix *matrix, int inner,
                                 int outer, const aledg_floats *in, aledg_floats *out)
{
    const bool square = matrix->rows == columns;
    if (matrix->modal_rows && matrix->modal_columns)
        contract(columns, false, true, true, matrix, inner, outer, in, out);
    else if (matrix->modal_rows && square)
        contract(columns, true, true, false, matrix, inner, outer, in, out);
    else if (matrix->modal_rows)
        contract(columns, false, true, false, matrix, inner, outer, in, out);
    else if (square)
        contract(columns, true, false, true, matrix, inner, outer, in, out);
    else
        contract(columns, false, false, true, matrix, inner, outer, in, out);
}

void aledg_modal_apply(const aledg_modal_matrix *matrix, int dimension, const aledg_floats *in,
                       aledg_floats *out, aledg_floats *work)
{
    const int columns = matrix->columns;
    int inner = 1;
    for (int left = dimension - 1; left >= 0; left--) {
        const int outer = left == 2 ? columns * columns : left == 1 ? columns : 1;
        aledg_floats *next = left ? work : out;
        switch (columns) {
            ALEDG_NODE_SIZES(contract_sized, matrix, inner, outer, in, next)
        default:
            __builtin_trap();
        }
        in = next;
        inner *= matrix->rows;
        work += inner * outer;
    }
}
