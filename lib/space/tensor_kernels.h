/* The bodies of aledg_tensor_kernels, for a file that has defined `real` and `lanes`. */
#ifndef ALEDG_SPACE_TENSOR_KERNELS_H
#define ALEDG_SPACE_TENSOR_KERNELS_H

#include "space/line_kernels.h"
#include "space/sizes.h"

#include <stddef.h>

/* `rows` is a literal too. */
ALEDG_KERNEL void unrolled_lines(int rows, int columns, const real *restrict entries, bool odd,
                                 int inner, int outer, const lanes *restrict in,
                                 lanes *restrict out, bool add)
{
    if (inner < 1) __builtin_unreachable(); /* so the entries are loaded outside both loops */
    for (int o = 0; o < outer; o++, in += inner * columns, out += inner * rows) {
#pragma GCC unroll 1
        for (int i = 0; i < inner; i++) {
            split_line line;
            split(columns, inner, in + i, &line);
            ALEDG_UNROLL
            for (int r = 0; r < rows / 2; r++)
                put_mirrored(out + i + r * inner, out + i + (rows - 1 - r) * inner,
                             times_row(columns, entries + r * columns, &line), odd, add);
            if (rows % 2 == 0) continue;
            const split_value middle = times_row(columns, entries + rows / 2 * columns, &line);
            put(out + i + rows / 2 * inner, odd ? middle.odd : middle.even, add);
        }
    }
}

ALEDG_KERNEL void looped_lines(int rows, int columns, const real *restrict entries, bool odd,
                               int inner, int outer, const lanes *restrict in, lanes *restrict out,
                               bool add)
{
    for (int o = 0; o < outer; o++, in += inner * columns, out += inner * rows)
        for (int i = 0; i < inner; i++) {
            split_line line;
            split(columns, inner, in + i, &line);
            const real *row = entries;
            lanes *near = out + i, *far = near + (rows - 1) * inner;
            for (; near < far; row += columns, near += inner, far -= inner)
                put_mirrored(near, far, times_row(columns, row, &line), odd, add);
            if (near > far) continue;
            const split_value middle = times_row(columns, row, &line);
            put(near, middle.even + middle.odd, add);
        }
}

ALEDG_KERNEL void general_lines(int size, const real *restrict entries, int inner, int outer,
                                const lanes *in, lanes *out)
{
    for (int o = 0; o < outer; o++, in += inner * size, out += inner * size)
        for (int i = 0; i < inner; i++) {
            lanes sum[ALEDG_MAX_DEGREE + 1];
            ALEDG_UNROLL
            for (int r = 0; r < size; r++) sum[r] = entries[r * size] * in[i];
#pragma GCC unroll 4
            for (int c = 1; c < size; c++) {
                ALEDG_UNROLL
                for (int r = 0; r < size; r++) sum[r] += entries[r * size + c] * in[i + c * inner];
            }
            ALEDG_UNROLL
            for (int r = 0; r < size; r++) out[i + r * inner] = sum[r];
        }
}

/* Short lines cannot hide the cost of a loop over rows, so the shapes that they meet are unrolled:
 * to the pressure's points and to those of the convective term, and back. */
enum { SHORT_LINE = 8 };

ALEDG_KERNEL bool try_rows(int rows, int columns, const aledg_matrix *matrix, int inner, int outer,
                           const lanes *in, lanes *out)
{
    if (columns > SHORT_LINE || rows < 2 || matrix->rows != rows) return false;
    const real *entries = (const real *)&matrix->entries;
    if (matrix->symmetry == ALEDG_ODD)
        unrolled_lines(rows, columns, entries, true, inner, outer, in, out, false);
    else
        unrolled_lines(rows, columns, entries, false, inner, outer, in, out, false);
    return true;
}

ALEDG_KERNEL void contract_sized(int columns, const aledg_matrix *matrix, int inner, int outer,
                                 const lanes *in, lanes *out, bool add)
{
    const real *entries = (const real *)&matrix->entries;
    if (columns <= ALEDG_MAX_DEGREE + 1 && matrix->symmetry == ALEDG_GENERAL) {
        general_lines(columns, entries, inner, outer, in, out);
        return;
    }
    if (!add && (try_rows(columns - 1, columns, matrix, inner, outer, in, out) ||
                 try_rows(columns + 1, columns, matrix, inner, outer, in, out) ||
                 try_rows(3 * (columns - 1) / 2 + 1, columns, matrix, inner, outer, in, out)))
        return;
    if (add)
        looped_lines(matrix->rows, columns, entries, matrix->symmetry == ALEDG_ODD, inner, outer,
                     in, out, true);
    else if (matrix->symmetry == ALEDG_ODD)
        looped_lines(matrix->rows, columns, entries, true, inner, outer, in, out, false);
    else
        looped_lines(matrix->rows, columns, entries, false, inner, outer, in, out, false);
}

ALEDG_KERNEL void derive_along(int size, int inner, const real *entries, int points,
                               const lanes *in, lanes *out, bool add)
{
    const int outer = points / (size * inner);
    if (add)
        unrolled_lines(size, size, entries, true, inner, outer, in, out, true);
    else
        unrolled_lines(size, size, entries, true, inner, outer, in, out, false);
}

ALEDG_KERNEL void derive_sized(int size, const aledg_matrix *matrix, int axis, int points,
                               const lanes *in, lanes *out, bool add)
{
    const real *entries = (const real *)&matrix->entries;
    if (axis == 0)
        derive_along(size, 1, entries, points, in, out, add);
    else if (axis == 1)
        derive_along(size, size, entries, points, in, out, add);
    else
        derive_along(size, size * size, entries, points, in, out, add);
}

/* Traces on the two faces of one axis, which have `inner * outer` points each. */
ALEDG_KERNEL void trace_along(int size, int inner, int outer, const aledg_matrix ends[2],
                              const lanes *restrict in, lanes *restrict value,
                              lanes *restrict slope, int start)
{
    const real *value_row = (const real *)&ends[0].entries;
    const real *slope_row = (const real *)&ends[1].entries;
    for (int o = 0, near = start; o < outer; o++, in += inner * size) {
#pragma GCC unroll 1
        for (int i = 0; i < inner; i++, near++) {
            const int far = near + inner * outer;
            split_line line;
            split(size, inner, in + i, &line);
            put_mirrored(value + near, value + far, times_row(size, value_row, &line), false,
                         false);
            if (!slope) continue;
            put_mirrored(slope + near, slope + far, times_row(size, slope_row, &line), true, false);
        }
    }
}

ALEDG_KERNEL void trace_sized(int size, const aledg_matrix ends[2], int dimension, const lanes *in,
                              lanes *value, lanes *slope)
{
    const int layers = dimension == 3 ? size : 1, pair = 2 * size * layers;
    trace_along(size, 1, size * layers, ends, in, value, slope, 0);
    trace_along(size, size, layers, ends, in, value, slope, pair);
    if (dimension == 3) trace_along(size, size * size, 1, ends, in, value, slope, 2 * pair);
}

ALEDG_KERNEL void lift_line(int size, int stride, const real *restrict value_row,
                            const real *restrict slope_row, split_value value, split_value slope,
                            lanes *restrict out)
{
    const int evens = (size + 1) / 2;
    ALEDG_UNROLL
    for (int i = 0; i < evens; i++) {
        split_value sum = {.even = value_row[i] * value.even};
        if (slope_row) sum.even += slope_row[i] * slope.odd;
        if (i == size / 2) {
            out[i * stride] += sum.even;
            break;
        }
        sum.odd = value_row[evens + i] * value.odd;
        if (slope_row) sum.odd += slope_row[evens + i] * slope.even;
        put_mirrored(out + i * stride, out + (size - 1 - i) * stride, sum, false, true);
    }
}

ALEDG_KERNEL void lift_along(int size, int inner, int outer, const aledg_matrix ends[2],
                             const lanes *restrict value, const lanes *restrict slope, int start,
                             lanes *restrict out)
{
    const real *value_row = (const real *)&ends[0].entries;
    const real *slope_row = (const real *)&ends[1].entries;
    for (int o = 0, near = start; o < outer; o++, out += inner * size) {
#pragma GCC unroll 1
        for (int i = 0; i < inner; i++, near++) {
            const int far = near + inner * outer;
            const split_value v = {value[near] + value[far], value[near] - value[far]};
            if (slope) {
                const split_value s = {slope[near] + slope[far], slope[near] - slope[far]};
                lift_line(size, inner, value_row, slope_row, v, s, out + i);
            } else {
                lift_line(size, inner, value_row, NULL, v, v, out + i);
            }
        }
    }
}

ALEDG_KERNEL void lift_sized(int size, const aledg_matrix ends[2], int dimension,
                             const lanes *value, const lanes *slope, lanes *out)
{
    const int layers = dimension == 3 ? size : 1, pair = 2 * size * layers;
    lift_along(size, 1, size * layers, ends, value, slope, 0, out);
    lift_along(size, size, layers, ends, value, slope, pair, out);
    if (dimension == 3) lift_along(size, size * size, 1, ends, value, slope, 2 * pair, out);
}

/* The cases of a switch that calls a kernel with its size as a literal. */
/* clang-format off */
#define CONVECTION_SIZES(...) \
    ALEDG_SIZE(17, __VA_ARGS__) ALEDG_SIZE(19, __VA_ARGS__) ALEDG_SIZE(20, __VA_ARGS__) ALEDG_SIZE(22, __VA_ARGS__) \
    ALEDG_SIZE(23, __VA_ARGS__)
/* clang-format on */

static void contract(const aledg_matrix *matrix, int inner, int outer, const void *in, void *out,
                     bool add)
{
    switch (matrix->columns) {
        ALEDG_NODE_SIZES(contract_sized, matrix, inner, outer, in, out, add)
        CONVECTION_SIZES(contract_sized, matrix, inner, outer, in, out, add)
    default:
        __builtin_trap();
    }
}

static void derive(const aledg_matrix *matrix, int axis, int points, const void *in, void *out,
                   bool add)
{
    switch (matrix->columns) {
        ALEDG_NODE_SIZES(derive_sized, matrix, axis, points, in, out, add)
    default:
        __builtin_trap();
    }
}

static void trace(const aledg_matrix ends[2], int dimension, const void *in, void *value,
                  void *slope)
{
    switch (ends->columns) {
        ALEDG_NODE_SIZES(trace_sized, ends, dimension, in, value, slope)
    default:
        __builtin_trap();
    }
}

static void lift(const aledg_matrix ends[2], int dimension, const void *value, const void *slope,
                 void *out)
{
    switch (ends->columns) {
        ALEDG_NODE_SIZES(lift_sized, ends, dimension, value, slope, out)
    default:
        __builtin_trap();
    }
}

#endif
