#include "solver/components.h"

#include "space/halves.h"

static aledg_doubles on_face(const aledg_layout *layout, const void *values, int batch, int face)
{
    if (layout->precision == ALEDG_DOUBLE)
        return ((const aledg_doubles *)values)[batch * layout->faces + face];
    return aledg_half_of(((const aledg_floats *)values)[batch / 2 * layout->faces + face],
                         batch % 2);
}

aledg_doubles aledg_component_sign(const aledg_helmholtz *helmholtz, const aledg_geometry *geometry,
                                   int batch, int face, int component)
{
    const aledg_layout *layout = helmholtz->space->layout;
    const aledg_doubles sign = on_face(layout, helmholtz->sign, batch, face);
    if (!helmholtz->slip) return sign;
    const int d = layout->dimension, points = geometry->space->face_points;
    const size_t middle = ((size_t)batch * layout->faces + face) * points + points / 2;
    const aledg_doubles *normal = geometry->normal + middle * (d + 1);
    const aledg_doubles part = normal[component] * normal[d];
    const aledg_doubles slip = on_face(layout, helmholtz->slip, batch, face);
    return aledg_select((aledg_mask)(slip * part * part > 0.25), aledg_splat(-1), sign);
}
