/* Pointwise geometry from the Jacobian J[i][j] = dx_i / dxi_j. */
#ifndef ALEDG_SPACE_JACOBIAN_H
#define ALEDG_SPACE_JACOBIAN_H

#include "space/lanes.h"

/* A loop over the axes, unrolled. Its first argument is declared, so cannot be in parentheses. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define ALEDG_FOR_AXES(axis, dimension)                                                            \
    ALEDG_UNROLL for (int axis = 0; (axis) < (dimension); (axis)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Calls a kernel with the dimension as a literal. */
#define ALEDG_IN_DIMENSION(dimension, kernel, ...)                                                 \
    ((dimension) == 2 ? kernel(2, __VA_ARGS__) : kernel(3, __VA_ARGS__))

typedef struct {
    aledg_doubles cofactor[3][3]; /* [j][i] = det J dxi_j / dx_i */
    aledg_doubles determinant;
} aledg_mapping;

/* J[i][j] is jacobian[(i * d + j) * stride]. */
ALEDG_KERNEL void aledg_invert(int d, const aledg_doubles *jacobian, int stride, aledg_mapping *map)
{
    if (d == 2) {
        map->cofactor[0][0] = jacobian[3 * stride];
        map->cofactor[0][1] = -jacobian[stride];
        map->cofactor[1][0] = -jacobian[2 * stride];
        map->cofactor[1][1] = jacobian[0];
    } else {
        ALEDG_FOR_AXES (j, 3)
            ALEDG_FOR_AXES (i, 3) {
                const aledg_doubles *a = jacobian + (i + 1) % 3 * 3 * stride;
                const aledg_doubles *b = jacobian + (i + 2) % 3 * 3 * stride;
                const int next = (j + 1) % 3 * stride, last = (j + 2) % 3 * stride;
                map->cofactor[j][i] = a[next] * b[last] - a[last] * b[next];
            }
    }
    map->determinant = map->cofactor[0][0] * jacobian[0] + map->cofactor[1][0] * jacobian[stride];
    if (d == 3) map->determinant += map->cofactor[2][0] * jacobian[2 * stride];
}

ALEDG_KERNEL aledg_doubles aledg_inner(int d, const aledg_doubles *a, const aledg_doubles *b)
{
    const aledg_doubles sum = a[0] * b[0] + a[1] * b[1];
    return d == 3 ? sum + a[2] * b[2] : sum;
}

/* The same with `stride` registers between the entries of b. */
ALEDG_KERNEL aledg_doubles aledg_inner_strided(int d, const aledg_doubles *a,
                                               const aledg_doubles *b, int stride)
{
    const aledg_doubles sum = a[0] * b[0] + a[1] * b[stride];
    return d == 3 ? sum + a[2] * b[2 * stride] : sum;
}

/* -1 where a face's own axes (its coordinates, then the axis across it) are left-handed. */
ALEDG_KERNEL double aledg_handedness(int d, int face)
{
    return face / 2 == d - 2 ? -1 : 1;
}

/* With the Jacobian in a face's own axes, the last row of cofactors times this is the outward
 * normal times the area element. */
ALEDG_KERNEL double aledg_outward(int d, int face)
{
    return face % 2 ? aledg_handedness(d, face) : -aledg_handedness(d, face);
}

#endif
