#include "solver/cell_projection.h"

#include "solver/eigen.h"
#include "space/field.h"
#include "space/jacobian.h"

enum { MOST = ALEDG_MAX_DEGREE + 1 };

/* On the unit interval, with the weights W and the derivative d, the modes are the eigenvectors of
 * W d W^-1 d^T W against W. */
void aledg_cell_projection_init(aledg_cell_projection *projection, const aledg_geometry *geometry,
                                aledg_pool *pool)
{
    const aledg_rule *rule = &geometry->space->rule;
    const int n = rule->size;
    double slope[MOST * MOST], matrix[MOST * MOST] = {0}, modes[MOST * MOST];
    aledg_lagrange_matrices(rule, rule, NULL, slope);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int q = 0; q < n; q++)
                matrix[i * n + j] += sqrt(rule->weight[i] * rule->weight[j]) * slope[i * n + q] *
                                     slope[j * n + q] / rule->weight[q];
    aledg_diagonalize(n, matrix, modes);
    for (int i = 0; i < n * n; i++) modes[i] /= sqrt(rule->weight[i / n]);

    *projection = (aledg_cell_projection){
        .geometry = geometry,
        .from_modes = aledg_matrix_make(ALEDG_DOUBLE, ALEDG_GENERAL, n, n, modes),
        .to_modes = aledg_matrix_transposed(ALEDG_DOUBLE, ALEDG_GENERAL, n, n, modes),
        .shapes = aledg_pool_get(pool, geometry->space->layout->batches, sizeof(aledg_cell_shape))};
    for (int mode = 0; mode < n; mode++) {
        projection->eigenvalue[mode] = matrix[mode * n + mode];
        if (matrix[mode * n + mode] < projection->eigenvalue[projection->top_mode])
            projection->top_mode = mode;
    }
}

ALEDG_KERNEL void measure_shape(int d, const aledg_geometry *geometry, int batch,
                                aledg_cell_shape *shape)
{
    const int points = geometry->space->points;
    const aledg_doubles *inverse_mass = geometry->inverse_mass + (size_t)batch * points;
    aledg_doubles mean[3][3] = {0}, length[3];
    ALEDG_FOR_AXES (j, d) {
        const aledg_doubles *row = geometry->cofactor + ((size_t)batch * points * d + j) * d;
        aledg_doubles metric = {0};
        for (int q = 0; q < points; q++, row += d * d) {
            metric += inverse_mass[q] * aledg_inner(d, row, row);
            ALEDG_FOR_AXES (i, d) mean[j][i] += row[i];
        }
        const aledg_doubles square = aledg_inner(d, mean[j], mean[j]);
        shape->metric[j] = metric;
        shape->bend[j] =
            aledg_larger(1 - square / (metric * geometry->volume[batch]), aledg_splat(0));
        length[j] = aledg_root(square);
    }
    ALEDG_FOR_AXES (j, d) {
        shape->overlap[j] = aledg_splat(0);
        ALEDG_FOR_AXES (k, d) {
            const aledg_doubles cosine = aledg_inner(d, mean[j], mean[k]) / (length[j] * length[k]);
            shape->overlap[j] += aledg_larger(cosine, -cosine);
        }
    }
}

void aledg_cell_projection_follow(aledg_cell_projection *projection)
{
    const aledg_geometry *geometry = projection->geometry;
    if (projection->revision == geometry->revision) return;
    projection->revision = geometry->revision;
    for (int batch = 0; batch < geometry->space->layout->batches; batch++)
        ALEDG_IN_DIMENSION(geometry->space->dimension, measure_shape, geometry, batch,
                           projection->shapes + batch);
}

static void transform(const aledg_space *space, const aledg_matrix *matrix, const aledg_doubles *in,
                      aledg_doubles *out)
{
    for (int inner = 1; inner < space->points; inner *= space->size, in = out)
        aledg_contract(matrix, inner, space->face_points / inner, in, out, false);
}

/* out = the box's l over tau. A varying metric mixes the top mode of degree k with the next, whose
 * eigenvalue is some 16 k^2. */
static void solve_on_box(const aledg_cell_projection *self, int batch, aledg_doubles tau,
                         const aledg_doubles *divergence, aledg_doubles *out)
{
    const aledg_space *space = self->geometry->space;
    const aledg_cell_shape *shape = self->shapes + batch;
    const int n = space->size;
    aledg_doubles along[3][MOST];
    along[2][0] = aledg_splat(0);
    for (int axis = 0; axis < space->dimension; axis++) {
        const aledg_doubles factor = tau * shape->metric[axis];
        for (int mode = 0; mode < n; mode++) along[axis][mode] = factor * self->eigenvalue[mode];
        along[axis][self->top_mode] = 12.0 * (n - 1) * (n - 1) * factor * shape->bend[axis];
    }
    transform(space, &self->to_modes, divergence, out);
    for (int line = 0; line < space->face_points; line++) {
        const aledg_doubles across =
            self->geometry->volume[batch] + along[1][line % n] + along[2][line / n];
        for (int mode = 0; mode < n; mode++) out[line * n + mode] /= across + along[0][mode];
    }
    transform(space, &self->from_modes, out, out);
}

/* The factor for l, whose force is D^T l, that leaves the residual orthogonal to it. */
ALEDG_KERNEL aledg_doubles best_factor(int d, const aledg_geometry *geometry, int batch,
                                       aledg_doubles tau, const aledg_doubles *divergence,
                                       const aledg_doubles *multiplier, const aledg_doubles *force)
{
    const int points = geometry->space->points;
    const aledg_doubles *mass = geometry->mass + (size_t)batch * points,
                        *inverse_mass = geometry->inverse_mass + (size_t)batch * points;
    aledg_doubles gain = {0}, own = {0}, change = {0};
    for (int q = 0; q < points; q++) {
        aledg_doubles square = {0};
        ALEDG_FOR_AXES (c, d) square += force[c * points + q] * force[c * points + q];
        gain += multiplier[q] * divergence[q];
        own += mass[q] * multiplier[q] * multiplier[q];
        change += inverse_mass[q] * square;
    }
    const aledg_doubles cost = own + tau * change;
    return aledg_select((aledg_mask)(cost > 1e-250), gain / cost, aledg_splat(0));
}

void aledg_project_cells(const aledg_cell_projection *projection, const aledg_penalty *penalty,
                         int batch, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_geometry *geometry = projection->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension, points = space->points;
    const aledg_doubles tau = penalty->factor * ((const aledg_doubles *)penalty->divergence)[batch];
    aledg_doubles *divergence = aledg_scratch(space, (d + 2) * points + space->surface_points),
                  *multiplier = divergence + points, *force = multiplier + points;
    aledg_divergence_double.divergence(&penalty->terms, batch, in, divergence);
    solve_on_box(projection, batch, tau, divergence, multiplier);
    aledg_zero(d * points + space->surface_points, force);
    aledg_divergence_double.test(&penalty->terms, batch, multiplier, force + d * points, force);
    const aledg_doubles factor = tau * ALEDG_IN_DIMENSION(d, best_factor, geometry, batch, tau,
                                                          divergence, multiplier, force);
    const aledg_doubles *inverse_mass = geometry->inverse_mass + (size_t)batch * points;
    for (int first = 0; first < d * points; first += points)
        for (int q = 0; q < points; q++)
            out[first + q] = in[first + q] - factor * inverse_mass[q] * force[first + q];
}
