#include "space/space.h"

#include "base/require.h"

void aledg_space_init(aledg_space *space, const aledg_layout *layout, int degree, aledg_pool *pool)
{
    aledg_require(degree >= 0 && degree <= ALEDG_MAX_DEGREE);
    const int size = degree + 1;
    space->layout = layout;
    space->dimension = layout->dimension;
    space->size = size;
    space->face_points = aledg_power(size, layout->dimension - 1);
    space->points = size * space->face_points;
    space->surface_points = layout->faces * space->face_points;
    space->rule = aledg_gauss(size);

    const aledg_precision precision = layout->precision;
    double value[2 * ALEDG_MAX_POINTS], slope[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
    aledg_lagrange_matrices(&space->rule, &space->rule, NULL, slope);
    space->slope = aledg_matrix_make(precision, ALEDG_ODD, size, size, slope);
    space->slope_transposed = aledg_matrix_transposed(precision, ALEDG_ODD, size, size, slope);
    const aledg_rule ends = aledg_lobatto(2);
    aledg_lagrange_matrices(&space->rule, &ends, value, slope);
    space->ends[0] = aledg_matrix_make(precision, ALEDG_EVEN, 2, size, value);
    space->ends[1] = aledg_matrix_make(precision, ALEDG_ODD, 2, size, slope);
    for (int q = 0; q < size; q++) space->weighted_end[q] = value[size + q] / space->rule.weight[q];
    const aledg_rule nodes = aledg_lobatto(size);
    aledg_lagrange_matrices(&space->rule, &nodes, space->to_nodes, NULL);

    aledg_exchange_init(&space->exchange, layout, size, ALEDG_TRACE_FIELDS, pool);
    space->scratch = aledg_pool_get(pool, aledg_scratch_size(space), ALEDG_REGISTER_BYTES);
}

void aledg_gradient(const aledg_space *space, int components, const void *in, void *gradient)
{
    const aledg_words *from = in;
    aledg_words *to = gradient;
    for (int c = 0; c < components; c++, from += space->points)
        for (int axis = 0; axis < space->dimension; axis++, to += space->points)
            aledg_derive(space, axis, from, to);
}

void aledg_gradient_back(const aledg_space *space, int components, const void *gradient, void *out,
                         bool add)
{
    const aledg_words *from = gradient;
    aledg_words *to = out;
    for (int c = 0; c < components; c++, to += space->points)
        for (int axis = 0; axis < space->dimension; axis++, from += space->points)
            aledg_derive_back(space, axis, from, to, add || axis > 0);
}

void aledg_trace(const aledg_space *space, const void *in, void *value, void *gradient)
{
    const aledg_tensor_kernels *kernels = space->slope.kernels;
    const int across = space->dimension - 1, points = space->surface_points;
    aledg_words *slopes = gradient;
    kernels->trace(space->ends, space->dimension, in, value,
                   gradient ? slopes + across * points : NULL);
    for (int axis = 0; gradient && axis < across; axis++)
        kernels->derive(&space->slope, axis, points, value, slopes + axis * points, false);
}

void aledg_lift(const aledg_space *space, void *value, const void *gradient, void *out)
{
    const aledg_tensor_kernels *kernels = space->slope.kernels;
    const int across = space->dimension - 1, points = space->surface_points;
    const aledg_words *slopes = gradient;
    for (int axis = 0; gradient && axis < across; axis++)
        kernels->derive(&space->slope_transposed, axis, points, slopes + axis * points, value,
                        true);
    kernels->lift(space->ends, space->dimension, value, gradient ? slopes + across * points : NULL,
                  out);
}
