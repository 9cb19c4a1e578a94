/* The bodies of aledg_divergence_kernels, for a file that has defined `real` and `lanes`.
 *
 * They work line by line, so that a derivative meets its cofactor, and a trace its normal, while it
 * is in a register. */
#ifndef ALEDG_OPERATOR_DIVERGENCE_KERNELS_H
#define ALEDG_OPERATOR_DIVERGENCE_KERNELS_H

#include "operator/divergence.h"
#include "space/jacobian.h"
#include "space/line_kernels.h"
#include "space/sizes.h"

/* All are literals, unless the lines are long. */
typedef struct {
    int d, size, axis;
    int stride, lines; /* between the points of a line; along the axis */
} direction;

ALEDG_KERNEL direction along(int d, int size, int axis)
{
    const int strides[3] = {1, size, size * size};
    return (direction){d, size, axis, strides[axis], strides[d - 1]};
}

ALEDG_KERNEL int first_point(direction a, unsigned line)
{
    return (int)(line / a.stride * a.stride * a.size + line % a.stride);
}

ALEDG_KERNEL const lanes *cofactors_of(direction a, const aledg_metric_terms *terms, int batch)
{
    return (const lanes *)terms->cofactor + ((size_t)batch * a.size * a.lines * a.d + a.axis) * a.d;
}

ALEDG_KERNEL const lanes *normals_of(direction a, const aledg_metric_terms *terms, int batch)
{
    return (const lanes *)terms->normal + ((size_t)batch * a.d + a.axis) * 2 * a.lines * (a.d + 1);
}

/* The first axis reads the cofactors in a pattern that the processor does not foresee. */
ALEDG_KERNEL void prefetch_cofactors(direction a, const lanes *line)
{
    const int bytes = a.size * a.d * a.d * (int)sizeof(lanes), distance = 4096;
    if (a.axis > 0) return;
#pragma GCC unroll 8
    for (int at = 0; at < bytes; at += 64) __builtin_prefetch((const char *)line + distance + at);
}

ALEDG_KERNEL void flux_along(direction a, const aledg_metric_terms *terms, int batch,
                             const lanes *restrict velocity, lanes *restrict flux)
{
    const real *restrict ends = (const real *)&terms->space->ends[0].entries;
    const lanes *normal = normals_of(a, terms, batch);
    flux += 2 * a.axis * a.lines;
#pragma GCC unroll 1
    for (int l = 0; l < a.lines; l++, normal += a.d + 1) {
        lanes near = {0}, far = {0};
#pragma GCC unroll 1
        for (int c = 0; c < a.d; c++) {
            split_line line;
            split(a.size, a.stride, velocity + c * a.size * a.lines + first_point(a, l), &line);
            const split_value end = times_row(a.size, ends, &line);
            near += normal[c] * (end.even + end.odd);
            far += normal[a.lines * (a.d + 1) + c] * (end.even - end.odd);
        }
        flux[l] = near;
        flux[a.lines + l] = far;
    }
}

/* sum += the slope along a line times its cofactor. */
ALEDG_KERNEL void add_slope(direction a, const real *slope, const lanes *in, const lanes *cofactor,
                            lanes *sum)
{
    const int n = a.size, step = a.stride * a.d * a.d;
    split_line line;
    split(n, a.stride, in, &line);
    ALEDG_UNROLL
    for (int r = 0; r < (n + 1) / 2; r++) {
        const split_value part = times_row(n, slope + r * n, &line);
        if (r == n / 2) {
            sum[r] += cofactor[r * step] * part.odd;
        } else {
            sum[r] += cofactor[r * step] * (part.odd + part.even);
            sum[n - 1 - r] += cofactor[(n - 1 - r) * step] * (part.odd - part.even);
        }
    }
}

ALEDG_KERNEL void divergence_along(direction a, const aledg_metric_terms *terms, int batch,
                                   const lanes *restrict velocity, lanes *restrict out)
{
    const real *restrict slope = (const real *)&terms->space->slope.entries;
    const lanes *cofactor = cofactors_of(a, terms, batch);
#pragma GCC unroll 1
    for (int l = 0; l < a.lines; l++) {
        const int first = first_point(a, l);
        prefetch_cofactors(a, cofactor + first * a.d * a.d);
        lanes sum[ALEDG_MAX_DEGREE + 1];
        ALEDG_UNROLL
        for (int r = 0; r < a.size; r++) sum[r] = a.axis ? out[first + r * a.stride] : (lanes){0};
#pragma GCC unroll 1
        for (int c = 0; c < a.d; c++)
            add_slope(a, slope, velocity + c * a.size * a.lines + first,
                      cofactor + first * a.d * a.d + c, sum);
        ALEDG_UNROLL
        for (int r = 0; r < a.size; r++) out[first + r * a.stride] = sum[r];
    }
}

/* The transposes of the slope and of the trace, of one component on one line. */
ALEDG_KERNEL void test_line(direction a, const real *slope, const real *ends, const lanes *value,
                            const lanes *cofactor, split_value end, lanes *out)
{
    const int n = a.size, evens = (n + 1) / 2;
    lanes weighed[ALEDG_MAX_DEGREE + 1];
    ALEDG_UNROLL
    for (int r = 0; r < n; r++)
        weighed[r] = cofactor[r * a.stride * a.d * a.d] * value[r * a.stride];
    split_line line;
    split(n, 1, weighed, &line);
    ALEDG_UNROLL
    for (int r = 0; r < evens; r++) {
        split_value sum = times_row(n, slope + r * n, &line);
        sum.odd += ends[r] * end.even;
        if (r == n / 2) {
            out[r * a.stride] += sum.odd;
        } else {
            sum.even += ends[evens + r] * end.odd;
            put_mirrored(out + r * a.stride, out + (n - 1 - r) * a.stride, sum, true, true);
        }
    }
}

ALEDG_KERNEL void test_along(direction a, const aledg_metric_terms *terms, int batch,
                             const lanes *restrict in_cell, const lanes *restrict on_faces,
                             lanes *restrict out)
{
    const real *restrict slope = (const real *)&terms->space->slope_transposed.entries;
    const real *restrict ends = (const real *)&terms->space->ends[0].entries;
    const lanes *cofactor = cofactors_of(a, terms, batch), *normal = normals_of(a, terms, batch);
    on_faces += 2 * a.axis * a.lines;
#pragma GCC unroll 1
    for (int l = 0; l < a.lines; l++, normal += a.d + 1) {
        const int first = first_point(a, l);
        prefetch_cofactors(a, cofactor + first * a.d * a.d);
#pragma GCC unroll 1
        for (int c = 0; c < a.d; c++) {
            const lanes near = normal[c] * on_faces[l],
                        far = normal[a.lines * (a.d + 1) + c] * on_faces[a.lines + l];
            test_line(a, slope, ends, in_cell + first, cofactor + first * a.d * a.d + c,
                      (split_value){near + far, near - far}, out + c * a.size * a.lines + first);
        }
    }
}

/* Long lines hide the cost of strides that are not literals, and would make much code. */
/* clang-format off */
#define ON_AXES(size, kernel, ...) \
    if ((size) > 10) { \
        for (int axis = 0; axis < terms->space->dimension; axis++) \
            kernel(along(terms->space->dimension, size, axis), __VA_ARGS__); \
    } else if (terms->space->dimension == 2) { \
        kernel(along(2, size, 0), __VA_ARGS__); kernel(along(2, size, 1), __VA_ARGS__); \
    } else { \
        kernel(along(3, size, 0), __VA_ARGS__); kernel(along(3, size, 1), __VA_ARGS__); \
        kernel(along(3, size, 2), __VA_ARGS__); \
    }
#define ON_ALL_LINES(...) \
    switch (terms->space->size) { ALEDG_NODE_SIZES(ON_AXES, __VA_ARGS__) default: __builtin_trap(); }
/* clang-format on */

static void normal_flux(const aledg_metric_terms *terms, int batch, const void *velocity,
                        void *flux)
{
    ON_ALL_LINES(flux_along, terms, batch, velocity, flux)
}

static void divergence(const aledg_metric_terms *terms, int batch, const void *velocity, void *out)
{
    ON_ALL_LINES(divergence_along, terms, batch, velocity, out)
}

static void test(const aledg_metric_terms *terms, int batch, const void *in_cell,
                 const void *on_faces, void *out)
{
    ON_ALL_LINES(test_along, terms, batch, in_cell, on_faces, out)
}

#endif
