#include "operator/cell_divergence.h"

#include "space/jacobian.h"

/* `column` points at one physical direction's entries of the cofactors. */
ALEDG_KERNEL void add_derivative(int d, int points, const aledg_doubles *restrict column,
                                 const aledg_doubles *restrict gradient, bool first,
                                 aledg_doubles *restrict out)
{
    for (int q = 0; q < points; q++, column += d * d) {
        aledg_doubles sum = first ? aledg_splat(0) : out[q];
        ALEDG_FOR_AXES (j, d) sum += column[j * d] * gradient[j * points + q];
        out[q] = sum;
    }
}

ALEDG_KERNEL void spread_value(int d, int points, const aledg_doubles *restrict column,
                               const aledg_doubles *restrict value,
                               aledg_doubles *restrict gradient)
{
    for (int q = 0; q < points; q++, column += d * d)
        ALEDG_FOR_AXES (j, d) gradient[j * points + q] = column[j * d] * value[q];
}

void aledg_cell_divergence(const aledg_geometry *geometry, int batch, const aledg_doubles *velocity,
                           aledg_doubles *work, aledg_doubles *out)
{
    const int d = geometry->space->dimension, points = geometry->space->points;
    const aledg_doubles *cofactor = geometry->cofactor + (size_t)batch * points * d * d;
    for (int c = 0; c < d; c++) {
        aledg_gradient(geometry->space, 1, velocity + c * points, work);
        ALEDG_IN_DIMENSION(d, add_derivative, points, cofactor + c, work, c == 0, out);
    }
}

void aledg_cell_divergence_back(const aledg_geometry *geometry, int batch,
                                const aledg_doubles *value, aledg_doubles *work, aledg_doubles *out,
                                bool add)
{
    const int d = geometry->space->dimension, points = geometry->space->points;
    const aledg_doubles *cofactor = geometry->cofactor + (size_t)batch * points * d * d;
    for (int c = d - 1; c >= 0; c--) {
        ALEDG_IN_DIMENSION(d, spread_value, points, cofactor + c, value, work);
        aledg_gradient_back(geometry->space, 1, work, out + c * points, add);
    }
}
