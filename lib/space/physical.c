/* Gradients with respect to the physical coordinates. */
#include "space/geometry.h"

#include "base/require.h"
#include "space/field.h"
#include "space/jacobian.h"

ALEDG_KERNEL void map_gradient(int d, int points, const aledg_doubles *cofactor,
                               const aledg_doubles *inverse_mass, aledg_doubles *gradient)
{
    for (int q = 0; q < points; q++, cofactor += d * d) {
        aledg_doubles slope[3];
        ALEDG_FOR_AXES (j, d) slope[j] = inverse_mass[q] * gradient[j * points + q];
        ALEDG_FOR_AXES (i, d)
            gradient[i * points + q] = aledg_inner_strided(d, slope, cofactor + i, d);
    }
}

void aledg_physical_gradient(const aledg_geometry *geometry, int batch, int components,
                             const aledg_doubles *in, aledg_doubles *gradient)
{
    aledg_require(geometry->cofactor);
    const int d = geometry->space->dimension, points = geometry->space->points;
    const size_t first = (size_t)batch * points;
    for (int c = 0; c < components; c++, in += points, gradient += d * points) {
        aledg_gradient(geometry->space, 1, in, gradient);
        ALEDG_IN_DIMENSION(d, map_gradient, points, geometry->cofactor + first * d * d,
                           geometry->inverse_mass + first, gradient);
    }
}

ALEDG_KERNEL void map_face_gradient(int d, int points, const aledg_doubles *inverse,
                                    aledg_doubles *gradient)
{
    for (int q = 0; q < points; q++, inverse += d * d) {
        aledg_doubles slope[3];
        ALEDG_FOR_AXES (j, d) slope[j] = gradient[j * points + q];
        ALEDG_FOR_AXES (i, d) gradient[i * points + q] = aledg_inner(d, slope, inverse + i * d);
    }
}

static const aledg_doubles *boundary_inverse(const aledg_geometry *geometry, int batch)
{
    const aledg_space *space = geometry->space;
    aledg_require(geometry->boundary_inverse && space->layout->boundary_index[batch] >= 0);
    const size_t size = (size_t)space->surface_points * space->dimension * space->dimension;
    return geometry->boundary_inverse + space->layout->boundary_index[batch] * size;
}

void aledg_physical_trace(const aledg_geometry *geometry, int batch, int components,
                          const aledg_doubles *in, aledg_doubles *value, aledg_doubles *gradient)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    for (int c = 0; c < components; c++, gradient += d * surface) {
        aledg_trace(space, in + c * space->points, value + c * surface, gradient);
        ALEDG_IN_DIMENSION(d, map_face_gradient, surface, boundary_inverse(geometry, batch),
                           gradient);
    }
}

void aledg_tangential_gradient(const aledg_geometry *geometry, int batch,
                               const aledg_doubles *values, aledg_doubles *gradient)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    for (int axis = 0; axis < d - 1; axis++)
        space->slope.kernels->derive(&space->slope, axis, surface, values,
                                     gradient + axis * surface, false);
    aledg_zero(surface, gradient + (d - 1) * surface);
    ALEDG_IN_DIMENSION(d, map_face_gradient, surface, boundary_inverse(geometry, batch), gradient);
}
