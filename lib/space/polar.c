#include "space/polar.h"

#include "space/jacobian.h"
#include "space/share.h"
#include "space/turns.h"

/* Along the coordinate that is least along the axis. */
static void any_radial(const aledg_axis *axis, double radial[3])
{
    double point[3] = {axis->origin[0], axis->origin[1], axis->origin[2]};
    int least = 0;
    for (int i = 1; i < 3; i++)
        if (fabs(axis->direction[i]) < fabs(axis->direction[least])) least = i;
    point[least] += 1 + aledg_length(axis->origin);
    const double length = aledg_axis_arm(axis, point, radial);
    for (int i = 0; i < 3; i++) radial[i] /= length;
}

static double arm_at(const aledg_polar *polar, const double *position, int q, double arm[3])
{
    double point[3] = {0};
    for (int i = 0; i < polar->layout->dimension; i++) point[i] = position[i * polar->points + q];
    return aledg_axis_arm(&polar->layout->domain->turns->axis, point, arm);
}

/* From the cell's position[axis][point]. */
static void set_cell(const aledg_polar *polar, aledg_local cell, const double *position,
                     const double on_axis[3])
{
    const int d = polar->layout->dimension;
    aledg_doubles *radial = polar->radial + (size_t)(cell / ALEDG_LANES) * polar->points * d;
    double arm[3], farthest = 0;
    for (int q = 0; q < polar->points; q++)
        farthest = fmax(farthest, arm_at(polar, position, q, arm));
    for (int q = 0; q < polar->points; q++) {
        const double radius = arm_at(polar, position, q, arm);
        for (int i = 0; i < d; i++)
            radial[q * d + i][cell % ALEDG_LANES] =
                radius > 1e-6 * farthest ? arm[i] / radius : on_axis[i];
    }
}

void aledg_polar_init(aledg_polar *polar, const aledg_layout *layout, const aledg_rule *rule,
                      aledg_on_axis on_axis, aledg_pool *pool)
{
    const aledg_domain *domain = layout->domain;
    const int d = layout->dimension, points = aledg_power(rule->size, d);
    *polar = (aledg_polar){layout, points, NULL};
    if (!domain->turns) return;
    const aledg_rule nodes = aledg_lobatto(domain->mesh->order + 1);
    const int count = aledg_mesh_cell_size(domain->mesh), most = count > points ? count : points;
    double *position = aledg_pool_get(pool, d * points + 2 * most, sizeof *position);
    polar->radial = aledg_layout_allocate(layout, points * d, pool);
    if (!position || !polar->radial) return;
    double matrix[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS], fallback[3] = {0};
    aledg_lagrange_matrices(&nodes, rule, matrix, NULL);
    if (on_axis == ALEDG_ANY_ON_AXIS) any_radial(&domain->turns->axis, fallback);
    for (aledg_local cell = 0; cell < domain->cells; cell++) {
        for (int i = 0; i < d; i++)
            aledg_tensor_product(
                d, rule->size, nodes.size, (const double *const[3]){matrix, matrix, matrix},
                aledg_mesh_cell_nodes(domain->mesh, domain->global[cell]) + i * count,
                position + i * points, position + d * points);
        set_cell(polar, cell, position, fallback);
    }
}

ALEDG_KERNEL void basis_at(int d, const aledg_polar *polar, size_t point, aledg_doubles basis[3][3])
{
    const double *axial = polar->layout->domain->turns->axis.direction;
    basis[0][2] = aledg_splat(0);
    ALEDG_FOR_AXES (i, d) basis[0][i] = polar->radial[point * d + i];
    ALEDG_FOR_AXES (i, 3) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        basis[1][i] = axial[j] * basis[0][k] - axial[k] * basis[0][j];
        basis[2][i] = aledg_splat(axial[i]);
    }
}

void aledg_polar_basis(const aledg_polar *polar, int batch, int point, aledg_doubles basis[3][3])
{
    ALEDG_IN_DIMENSION(polar->layout->dimension, basis_at, polar,
                       (size_t)batch * polar->points + point, basis);
}

ALEDG_KERNEL void change_basis(int d, bool back, const aledg_polar *polar, aledg_vectors vectors)
{
    for (int batch = 0; batch < polar->layout->batches; batch++) {
        const aledg_share cell =
            aledg_share_of(vectors.layout, batch, vectors.values, vectors.batch_stride);
        for (int q = 0; q < polar->points; q++) {
            aledg_doubles basis[3][3], sum[3] = {0};
            basis_at(d, polar, (size_t)batch * polar->points + q, basis);
            ALEDG_FOR_AXES (j, d) {
                const aledg_doubles value = aledg_share_get(cell, j * vectors.component_stride + q);
                ALEDG_FOR_AXES (i, d) sum[i] += (back ? basis[j][i] : basis[i][j]) * value;
            }
            ALEDG_FOR_AXES (i, d) aledg_share_set(cell, i * vectors.component_stride + q, sum[i]);
        }
    }
}

void aledg_to_polar(const aledg_polar *polar, aledg_vectors vectors)
{
    if (polar->radial)
        ALEDG_IN_DIMENSION(polar->layout->dimension, change_basis, false, polar, vectors);
}

void aledg_from_polar(const aledg_polar *polar, aledg_vectors vectors)
{
    if (polar->radial)
        ALEDG_IN_DIMENSION(polar->layout->dimension, change_basis, true, polar, vectors);
}
