#include "mesh/shortfall.h"

#include "mesh/isometry.h"

#include <string.h>

void aledg_transfer_init(aledg_transfer *transfer, int from, int to, bool derivatives)
{
    const aledg_rule nodes = aledg_lobatto(from), points = aledg_lobatto(to);
    transfer->rows = to;
    transfer->columns = from;
    aledg_lagrange_matrices(&nodes, &points, derivatives ? NULL : transfer->forth,
                            derivatives ? transfer->forth : NULL);
    for (int i = 0; i < to * from; i++)
        transfer->back[i % from * to + i / from] = transfer->forth[i];
}

int aledg_shortfall_init(aledg_shortfall *s, const aledg_mesh *mesh, int points, aledg_pool *pool,
                         aledg_error *error)
{
    s->dimension = mesh->dimension;
    s->size = aledg_mesh_cell_size(mesh);
    s->rule = aledg_lobatto(points);
    s->points = aledg_power(s->rule.size, mesh->dimension);
    aledg_transfer_init(&s->value, mesh->order + 1, s->rule.size, false);
    aledg_transfer_init(&s->slope, mesh->order + 1, s->rule.size, true);
    s->jacobian = aledg_pool_get(pool, 9 * s->points, sizeof(double));
    s->part = aledg_pool_get(pool, s->size, sizeof(double));
    s->work = aledg_pool_get(pool, 2 * s->points, sizeof(double));
    return aledg_pool_check(pool, error);
}

static void differentiate(const aledg_shortfall *s, const double *nodes)
{
    for (int k = 0; k < s->dimension; k++) {
        const double *matrix[3] = {s->value.forth, s->value.forth, s->value.forth};
        matrix[k] = s->slope.forth;
        for (int axis = 0; axis < s->dimension; axis++)
            aledg_tensor_product(s->dimension, s->value.rows, s->value.columns, matrix,
                                 nodes + axis * s->size, s->jacobian + (3 * k + axis) * s->points,
                                 s->work);
    }
}

/* The transpose of that. */
static void collect(const aledg_shortfall *s, double *gradient)
{
    memset(gradient, 0, (size_t)s->dimension * s->size * sizeof *gradient);
    for (int k = 0; k < s->dimension; k++) {
        const double *matrix[3] = {s->value.back, s->value.back, s->value.back};
        matrix[k] = s->slope.back;
        for (int axis = 0; axis < s->dimension; axis++) {
            aledg_tensor_product(s->dimension, s->value.columns, s->value.rows, matrix,
                                 s->jacobian + (3 * k + axis) * s->points, s->part, s->work);
            for (int i = 0; i < s->size; i++) gradient[axis * s->size + i] += s->part[i];
        }
    }
}

/* Returns det J, with the columns of J and its derivatives by them. 2D gets a unit column along z.
 */
static double determinant_at(const aledg_shortfall *s, int point, double column[3][3],
                             double cofactor[3][3])
{
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 3; i++)
            column[k][i] = k < s->dimension && i < s->dimension
                               ? s->jacobian[(3 * k + i) * s->points + point]
                               : k == i;
    for (int k = 0; k < 3; k++)
        aledg_vector_product(column[(k + 1) % 3], column[(k + 2) % 3], cofactor[k]);
    return aledg_scalar_product(column[0], cofactor[0]);
}

double aledg_shortfall_volume(const aledg_shortfall *s, const double *nodes)
{
    differentiate(s, nodes);
    double volume = 0;
    for (int point = 0; point < s->points; point++) {
        double column[3][3], cofactor[3][3], part = determinant_at(s, point, column, cofactor);
        for (int k = 0, rest = point; k < s->dimension; k++, rest /= s->rule.size)
            part *= s->rule.weight[rest % s->rule.size];
        volume += fabs(part);
    }
    return volume;
}

/* Returns a point's term, and replaces J there by the term's derivative. */
static double rate_point(const aledg_shortfall *s, int point, double volume)
{
    double column[3][3], cofactor[3][3], square[3];
    const double determinant = determinant_at(s, point, column, cofactor);
    for (int k = 0; k < 3; k++) square[k] = aledg_scalar_product(column[k], column[k]);
    const double dense = s->density * volume,
                 open = s->sine * sqrt(square[0] * square[1] * square[2]);
    const double thin = determinant < dense ? 1 - determinant / dense : 0,
                 sharp = open > 0 && determinant < open ? 1 - determinant / open : 0;
    const double by_sine = sharp > 0 ? -2 * sharp / open : 0,
                 by_determinant = by_sine - 2 * thin / dense;
    for (int k = 0; k < 3; k++) {
        const double by_column = sharp > 0 ? -by_sine * determinant / square[k] : 0;
        for (int i = 0; i < 3; i++)
            s->jacobian[(3 * k + i) * s->points + point] =
                by_determinant * cofactor[k][i] + by_column * column[k][i];
    }
    return thin * thin + sharp * sharp;
}

double aledg_shortfall_of(const aledg_shortfall *s, const double *nodes, double volume,
                          double *gradient)
{
    differentiate(s, nodes);
    double sum = 0;
    for (int point = 0; point < s->points; point++) sum += rate_point(s, point, volume);
    if (sum != 0) collect(s, gradient);
    return sum;
}
