#include "operator/backflow.h"

#include "space/jacobian.h"

/* Adds h du/dn at a point of the cell, from slopes[component][axis][point]. */
ALEDG_KERNEL void add_normal_slope(int d, const aledg_space *space, const aledg_doubles *cofactor,
                                   int across, const aledg_doubles *normal, aledg_doubles weight,
                                   const aledg_doubles *slopes, aledg_doubles *jump)
{
    const aledg_doubles scale =
        weight * normal[d] /
        aledg_root(aledg_inner(d, cofactor + across * d, cofactor + across * d));
    aledg_doubles along[3];
    ALEDG_FOR_AXES (j, d) along[j] = scale * aledg_inner(d, normal, cofactor + j * d);
    ALEDG_FOR_AXES (c, d)
        jump[c * space->face_points] +=
            aledg_inner_strided(d, along, slopes + c * d * space->points, space->points);
}

void aledg_open_jump(const aledg_geometry *geometry, int batch, int face, aledg_doubles weight,
                     const aledg_doubles *velocity, aledg_doubles *work, aledg_doubles *jump)
{
    const aledg_space *space = geometry->space;
    const int d = space->dimension, stride = aledg_power(space->size, face / 2);
    const aledg_doubles *cofactor = geometry->cofactor + (size_t)batch * space->points * d * d;
    const aledg_doubles *normal =
        geometry->normal + ((size_t)batch * 2 * d + face) * space->face_points * (d + 1);
    aledg_gradient(space, d, velocity, work);
    for (int q = 0; q < space->face_points; q++, normal += d + 1) {
        for (int c = 0; c < d; c++) jump[c * space->face_points + q] = aledg_splat(0);
        for (int i = 0; i < space->size; i++) {
            const int at = q % stride + stride * (i + space->size * (q / stride));
            const double near = face % 2 ? space->rule.point[i] : 1 - space->rule.point[i];
            ALEDG_IN_DIMENSION(d, add_normal_slope, space, cofactor + at * d * d, face / 2, normal,
                               space->rule.weight[i] * near * weight, work + at, jump + q);
        }
    }
}
