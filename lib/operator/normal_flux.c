#include "operator/normal_flux.h"

#include "space/jacobian.h"

static const aledg_doubles *normals_of(const aledg_geometry *geometry, int batch)
{
    const aledg_space *space = geometry->space;
    return geometry->normal + (size_t)batch * space->surface_points * (space->dimension + 1);
}

ALEDG_KERNEL void project(int d, int points, const aledg_doubles *restrict normal,
                          const aledg_doubles *restrict vector, aledg_doubles *restrict flux)
{
    for (int q = 0; q < points; q++)
        flux[q] = aledg_inner_strided(d, normal + q * (d + 1), vector + q, points);
}

void aledg_normal_flux(const aledg_geometry *geometry, int batch, const aledg_doubles *velocity,
                       aledg_doubles *flux)
{
    const aledg_space *space = geometry->space;
    aledg_doubles *trace = aledg_scratch(space, space->dimension * space->surface_points);
    for (int c = 0; c < space->dimension; c++)
        aledg_trace(space, velocity + c * space->points, trace + c * space->surface_points, NULL);
    ALEDG_IN_DIMENSION(space->dimension, project, space->surface_points,
                       normals_of(geometry, batch), trace, flux);
}

void aledg_normal_jump(const aledg_geometry *geometry, int batch,
                       const aledg_doubles *pressure_sign, const aledg_doubles *given,
                       const aledg_doubles *inside, aledg_doubles *outside)
{
    const aledg_space *space = geometry->space;
    const int faces = space->layout->faces, points = space->face_points;
    /* The neighbour's normal is the opposite of ours. */
    for (int face = 0; face < faces; face++) {
        const aledg_doubles sign = pressure_sign[batch * faces + face];
        for (int q = face * points; q < (face + 1) * points; q++)
            outside[q] = inside[q] + sign * outside[q];
    }
    given = aledg_given(space->layout, batch, space->surface_points, given);
    for (int q = 0; given && q < space->surface_points; q++) outside[q] -= 2 * given[q];
}

void aledg_lift_normal(const aledg_geometry *geometry, int batch, const aledg_doubles *value,
                       aledg_doubles *work, aledg_doubles *out)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *normal = normals_of(geometry, batch);
    for (int c = 0; c < d; c++) {
        for (int q = 0; q < surface; q++) work[q] = value[q] * normal[q * (d + 1) + c];
        aledg_lift(space, work, NULL, out + c * space->points);
    }
}
