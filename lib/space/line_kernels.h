/* A small matrix on one line of points, for a file that has defined `real` and `lanes`. */
#ifndef ALEDG_SPACE_LINE_KERNELS_H
#define ALEDG_SPACE_LINE_KERNELS_H

#include "space/tensor.h"

enum { HALF = ALEDG_MAX_COLUMNS / 2 + 1 };

/* The sums and differences of a line's mirrored points. The middle point counts as a sum. */
typedef struct {
    lanes even[HALF], odd[HALF];
} split_line;

typedef struct {
    lanes even, odd;
} split_value;

ALEDG_KERNEL void split(int size, int stride, const lanes *in, split_line *line)
{
    ALEDG_UNROLL
    for (int i = 0; i < size / 2; i++) {
        const lanes near = in[i * stride], far = in[(size - 1 - i) * stride];
        line->even[i] = near + far;
        line->odd[i] = near - far;
    }
    if (size % 2) line->even[size / 2] = in[size / 2 * stride];
}

ALEDG_KERNEL split_value times_row(int size, const real *row, const split_line *line)
{
    const int evens = (size + 1) / 2;
    split_value sum = {row[0] * line->even[0], row[evens] * line->odd[0]};
    ALEDG_UNROLL
    for (int i = 1; i < evens; i++) sum.even += row[i] * line->even[i];
    ALEDG_UNROLL
    for (int i = 1; i < size / 2; i++) sum.odd += row[evens + i] * line->odd[i];
    return sum;
}

ALEDG_KERNEL void put(lanes *out, lanes value, bool add)
{
    *out = add ? *out + value : value;
}

ALEDG_KERNEL void put_mirrored(lanes *near, lanes *far, split_value sum, bool odd, bool add)
{
    put(near, sum.even + sum.odd, add);
    put(far, odd ? sum.odd - sum.even : sum.even - sum.odd, add);
}

#endif
