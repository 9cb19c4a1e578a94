#include "solver/components.h"

#include "space/halves.h"
#include "space/jacobian.h"

static aledg_doubles on_face(const aledg_layout *layout, const void *values, int batch, int face)
{
    if (layout->precision == ALEDG_DOUBLE)
        return ((const aledg_doubles *)values)[batch * layout->faces + face];
    return aledg_half_of(((const aledg_floats *)values)[batch / 2 * layout->faces + face],
                         batch % 2);
}

/* Of the unit normal, near the middle of a face. */
static aledg_doubles normal_part(const aledg_geometry *geometry, int batch, int face, int component)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, n = space->size, q = space->face_points / 2;
    const aledg_doubles *normal =
        geometry->normal + (((size_t)batch * 2 * d + face) * space->face_points + q) * (d + 1);
    if (!geometry->polar.radial) return normal[component] * normal[d];
    aledg_doubles basis[3][3];
    aledg_polar_basis(&geometry->polar, batch, aledg_face_node(face, n, q % n, q / n), basis);
    return aledg_inner(d, basis[component], normal) * normal[d];
}

aledg_doubles aledg_component_sign(const aledg_helmholtz *helmholtz, const aledg_geometry *geometry,
                                   int batch, int face, int component)
{
    const aledg_layout *layout = helmholtz->space->layout;
    const aledg_doubles sign = on_face(layout, helmholtz->sign, batch, face);
    if (!helmholtz->slip) return sign;
    const aledg_doubles part = normal_part(geometry, batch, face, component);
    const aledg_doubles slip = on_face(layout, helmholtz->slip, batch, face);
    return aledg_select((aledg_mask)(slip * part * part > 0.25), aledg_splat(-1), sign);
}
