#include "post/sample.h"

#include "mesh/locate.h"

#include <stddef.h>

aledg_element aledg_element_of(int dimension, int degree)
{
    return (aledg_element){dimension, aledg_lobatto(degree + 1),
                           degree > 1 ? aledg_lobatto(degree) : aledg_gauss(1)};
}

/* Turns the gradient by xi into that by x: du/dx = du/dxi J^-1. */
static void apply_chain_rule(int dimension, double jacobian[3][3], aledg_sample *sample)
{
    double inverse[3][3];
    sample->determinant = aledg_invert_jacobian(dimension, jacobian, inverse);
    for (int i = 0; i < 3; i++) {
        double *row = sample->gradient[i];
        const double by_xi[3] = {row[0], row[1], row[2]};
        for (int j = 0; j < 3; j++)
            row[j] = by_xi[0] * inverse[0][j] + by_xi[1] * inverse[1][j] + by_xi[2] * inverse[2][j];
    }
}

aledg_sample aledg_sample_at(const aledg_element *element, const aledg_cell_fields *cell,
                             const double xi[3])
{
    const ptrdiff_t nodes = aledg_power(element->nodes.size, element->dimension);
    aledg_sample sample = {0};
    aledg_point_basis basis;
    double jacobian[3][3] = {{0}}, unused[3];
    aledg_point_basis_set(&basis, element->dimension, &element->nodes, xi);
    for (int i = 0; i < element->dimension; i++) {
        sample.position[i] = aledg_point_value(&basis, cell->position + i * nodes, jacobian[i]);
        sample.velocity[i] =
            aledg_point_value(&basis, cell->velocity + i * nodes, sample.gradient[i]);
    }
    apply_chain_rule(element->dimension, jacobian, &sample);
    aledg_point_basis_set(&basis, element->dimension, &element->pressure_nodes, xi);
    sample.pressure = aledg_point_value(&basis, cell->pressure, unused);
    return sample;
}

aledg_lattice aledg_lattice_of(const aledg_element *element, const aledg_rule *rule,
                               aledg_pool *pool)
{
    const int size = element->nodes.size;
    const size_t entries = (size_t)size * rule->size;
    const size_t largest = aledg_power(size > rule->size ? size : rule->size, element->dimension);
    aledg_lattice lattice = {.element = *element, .rule = *rule};
    lattice.count = aledg_power(rule->size, element->dimension);
    lattice.sample = aledg_pool_get(pool, lattice.count, sizeof *lattice.sample);
    lattice.jacobian = aledg_pool_get(pool, lattice.count, sizeof *lattice.jacobian);
    lattice.result = aledg_pool_get(pool, lattice.count, sizeof(double));
    lattice.work = aledg_pool_get(pool, 2 * largest, sizeof(double));
    lattice.value = aledg_pool_get(pool, entries, sizeof(double));
    lattice.slope = aledg_pool_get(pool, entries, sizeof(double));
    lattice.pressure_value = aledg_pool_get(pool, entries, sizeof(double));
    aledg_lagrange_matrices(&element->nodes, rule, lattice.value, lattice.slope);
    aledg_lagrange_matrices(&element->pressure_nodes, rule, lattice.pressure_value, NULL);
    return lattice;
}

enum { NO_DERIVATIVE = -1 };

/* One component of a nodal vector, or its derivative along an axis of xi, at all points. */
static const double *interpolate(aledg_lattice *lattice, const double *vector, int component,
                                 int derivative)
{
    const aledg_element *element = &lattice->element;
    const ptrdiff_t nodes = aledg_power(element->nodes.size, element->dimension);
    const double *matrix[3];
    for (int axis = 0; axis < 3; axis++)
        matrix[axis] = axis == derivative ? lattice->slope : lattice->value;
    aledg_tensor_product(element->dimension, lattice->rule.size, element->nodes.size, matrix,
                         vector + component * nodes, lattice->result, lattice->work);
    return lattice->result;
}

const double *aledg_lattice_scalar(aledg_lattice *lattice, const aledg_cell_fields *cell, int index)
{
    return interpolate(lattice, cell->scalars, index, NO_DERIVATIVE);
}

static void fill_values(aledg_lattice *lattice, const aledg_cell_fields *cell)
{
    const aledg_element *element = &lattice->element;
    for (int i = 0; i < element->dimension; i++) {
        const double *result = interpolate(lattice, cell->position, i, NO_DERIVATIVE);
        for (int q = 0; q < lattice->count; q++) lattice->sample[q].position[i] = result[q];
        if (!cell->velocity) continue;
        result = interpolate(lattice, cell->velocity, i, NO_DERIVATIVE);
        for (int q = 0; q < lattice->count; q++) lattice->sample[q].velocity[i] = result[q];
    }
    if (cell->scalars) {
        const double *result = aledg_lattice_scalar(lattice, cell, 0);
        for (int q = 0; q < lattice->count; q++) lattice->sample[q].scalar = result[q];
    }
    if (!cell->pressure) return;
    const double *const matrix[3] = {lattice->pressure_value, lattice->pressure_value,
                                     lattice->pressure_value};
    aledg_tensor_product(element->dimension, lattice->rule.size, element->pressure_nodes.size,
                         matrix, cell->pressure, lattice->result, lattice->work);
    for (int q = 0; q < lattice->count; q++) lattice->sample[q].pressure = lattice->result[q];
}

void aledg_lattice_fill(aledg_lattice *lattice, const aledg_cell_fields *cell,
                        aledg_sample_depth depth)
{
    const int dimension = lattice->element.dimension;
    fill_values(lattice, cell);
    if (depth == ALEDG_VALUES) return;
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++) {
            const double *result = interpolate(lattice, cell->position, i, j);
            for (int q = 0; q < lattice->count; q++) lattice->jacobian[q][i][j] = result[q];
            if (depth != ALEDG_WITH_GRADIENT) continue;
            result = interpolate(lattice, cell->velocity, i, j);
            for (int q = 0; q < lattice->count; q++) lattice->sample[q].gradient[i][j] = result[q];
        }
    for (int q = 0; q < lattice->count; q++)
        apply_chain_rule(dimension, lattice->jacobian[q], &lattice->sample[q]);
}

double aledg_lattice_volume(const aledg_lattice *lattice, int point)
{
    double volume = lattice->sample[point].determinant;
    for (int axis = 0; axis < lattice->element.dimension; axis++, point /= lattice->rule.size)
        volume *= lattice->rule.weight[point % lattice->rule.size];
    return volume;
}

void aledg_vorticity(const aledg_sample *sample, double vorticity[3])
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        vorticity[i] = sample->gradient[k][j] - sample->gradient[j][k];
    }
}

double aledg_q_criterion(const aledg_sample *sample)
{
    double trace = 0; /* of the gradient squared */
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) trace += sample->gradient[i][j] * sample->gradient[j][i];
    return -trace / 2;
}
