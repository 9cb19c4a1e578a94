#include "solver/blocks.h"

#include <string.h>

ALEDG_KERNEL aledg_floats load(const float *values)
{
    aledg_floats result;
    memcpy(&result, values, sizeof result);
    return result;
}

/* So many registers of rows, for so many vectors, stay in the processor's registers. */
ALEDG_KERNEL void multiply(int registers, int count, int rows, int columns, const float *matrix,
                           const float *in, float *out)
{
    for (int first = 0; first < rows; first += registers * ALEDG_WORDS) {
        aledg_floats sums[3][4] = {0};
        const float *column = matrix + first;
        for (int j = 0; j < columns; j++, column += rows) {
            ALEDG_UNROLL for (int r = 0; r < registers; r++)
            {
                const aledg_floats entries = load(column + r * ALEDG_WORDS);
                ALEDG_UNROLL for (int v = 0; v < count; v++) sums[v][r] +=
                    in[v * columns + j] * entries;
            }
        }
        ALEDG_UNROLL for (int v = 0; v < count; v++)
            ALEDG_UNROLL for (int r = 0; r < registers; r++)
                memcpy(out + v * (rows + ALEDG_BLOCK_SLACK) + first + r * ALEDG_WORDS, &sums[v][r],
                       sizeof(aledg_floats));
    }
}

void aledg_block_product(int rows, int columns, const float *matrix, int count, const float *in,
                         float *out)
{
    for (; count >= 3; count -= 3, in += 3 * columns, out += 3 * (rows + ALEDG_BLOCK_SLACK))
        multiply(2, 3, rows, columns, matrix, in, out);
    for (; count > 0; count--, in += columns, out += rows + ALEDG_BLOCK_SLACK)
        multiply(4, 1, rows, columns, matrix, in, out);
}

static void swap_lines(int n, float *a, float *b, int stride)
{
    for (int i = 0; a != b && i < n * stride; i += stride) {
        const float kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* `multipliers` is 0 from n on, so the values after a column stay as they are. */
static void eliminate(int n, float *matrix, int k, const float *multipliers)
{
    for (float *column = matrix; column < matrix + (size_t)n * n; column += n) {
        const float factor = column[k];
        column[k] = 0;
        for (int i = 0; i < n; i += ALEDG_WORDS) {
            const aledg_floats sum = load(column + i) + factor * load(multipliers + i);
            memcpy(column + i, &sum, sizeof sum);
        }
    }
}

/* Gauss-Jordan elimination, with the pivot sought in its column. */
bool aledg_block_invert(int n, float *matrix, float *work, int *pivots)
{
    memset(work + n, 0, ALEDG_WORDS * sizeof *work);
    for (int k = 0; k < n; k++) {
        float *column = matrix + (size_t)k * n;
        pivots[k] = k;
        for (int i = k + 1; i < n; i++)
            if (fabsf(column[i]) > fabsf(column[pivots[k]])) pivots[k] = i;
        if (!isnormal(column[pivots[k]])) return false;
        swap_lines(n, matrix + k, matrix + pivots[k], n);
        const float inverse = 1 / column[k];
        for (int i = 0; i < n; i++) {
            work[i] = i == k ? inverse : -inverse * column[i];
            column[i] = i == k;
        }
        eliminate(n, matrix, k, work);
    }
    for (int k = n - 1; k >= 0; k--)
        swap_lines(n, matrix + (size_t)k * n, matrix + (size_t)pivots[k] * n, 1);
    return true;
}
