/* Pointwise algebra in either precision, for a file that has defined `real` and `lanes`. */
#ifndef ALEDG_SPACE_VECTOR_KERNELS_H
#define ALEDG_SPACE_VECTOR_KERNELS_H

#include "space/jacobian.h"

/* `stride` registers lie between the entries of b. */
ALEDG_KERNEL lanes inner(int d, const lanes *a, const lanes *b, int stride)
{
    const lanes sum = a[0] * b[0] + a[1] * b[stride];
    return d == 3 ? sum + a[2] * b[2 * stride] : sum;
}

ALEDG_KERNEL lanes positive_part(lanes a)
{
    return (lanes)((aledg_words)a & (aledg_words)(a > 0));
}

/* row[i] = det J dxi_j / dx_i, where J[i][j] is jacobian[(i * d + j) * stride]. */
ALEDG_KERNEL void cofactor_row(int d, const lanes *jacobian, int stride, int j, lanes *row)
{
    if (d == 2) {
        row[j] = jacobian[(3 - 3 * j) * stride];
        row[1 - j] = -jacobian[(1 + j) * stride];
        return;
    }
    ALEDG_FOR_AXES (i, 3) {
        const lanes *a = jacobian + (i + 1) % 3 * 3 * stride;
        const lanes *b = jacobian + (i + 2) % 3 * 3 * stride;
        const int next = (j + 1) % 3 * stride, last = (j + 2) % 3 * stride;
        row[i] = a[next] * b[last] - a[last] * b[next];
    }
}

#endif
