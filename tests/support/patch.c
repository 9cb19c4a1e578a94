#include "support/patch.h"

#include "support/unit.h"

/* Returns the determinant. */
static double invert(double matrix[3][3], double inverse[3][3])
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const double *a = matrix[(i + 1) % 3], *b = matrix[(i + 2) % 3];
            inverse[j][i] = a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
        }
    double determinant = 0;
    for (int j = 0; j < 3; j++) determinant += matrix[0][j] * inverse[j][0];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) inverse[j][i] /= determinant;
    return determinant;
}

/* Nanson's formula: n dA = det J grad xi dA_0, for the coordinate xi that is constant on the face.
 */
static void turn_to_face(patch_point *point, int face)
{
    const double *gradient = point->inverse[face / 2];
    const double length = sqrt(dot3(gradient, gradient));
    point->weight *= length;
    for (int i = 0; i < 3; i++) point->normal[i] = (face % 2 ? 1 : -1) * gradient[i] / length;
}

patch patch_make(const aledg_mesh *mesh, aledg_global cell, int face, int size)
{
    const int d = mesh->dimension;
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    patch p = {.mesh = mesh, .cell = cell, .face = face, .rule = aledg_gauss(size)};
    plain_basis basis;
    plain_basis_init(&basis, d, &nodes, &p.rule, face);
    p.count = basis.points;
    p.points = new_zeros(&p.pool, p.count, sizeof *p.points);
    double *slopes = new_numbers(&p.pool, d * d * p.count);
    for (int at = 0; at < d * d; at++)
        plain_evaluate(&basis, at % d, aledg_mesh_cell_nodes(mesh, cell) + at / d * basis.nodes,
                       slopes + at * p.count);
    for (int q = 0; q < p.count; q++) {
        double jacobian[3][3] = {[2][2] = 1};
        for (int at = 0; at < d * d; at++) jacobian[at / d][at % d] = slopes[at * p.count + q];
        p.points[q].weight = plain_weight(&basis, q) * invert(jacobian, p.points[q].inverse);
        if (face != IN_CELL) turn_to_face(&p.points[q], face);
    }
    return p;
}

void patch_free(patch *p)
{
    aledg_pool_free(&p->pool);
}

double patch_measure(const patch *p)
{
    double sum = 0;
    for (int q = 0; q < p->count; q++) sum += p->points[q].weight;
    return sum;
}

/* Returns the cell's values. */
static double *prepare(const patch *p, const plain_field *field, plain_basis *basis)
{
    const aledg_rule nodes = aledg_gauss(field->size);
    plain_basis_init(basis, p->mesh->dimension, &nodes, &p->rule, p->face);
    return field->values + p->cell * field->components * basis->nodes;
}

jet *patch_sample(patch *p, const plain_field *field, bool with_gradient)
{
    plain_basis basis;
    const double *in = prepare(p, field, &basis);
    jet *jets = new_zeros(&p->pool, p->count, sizeof *jets);
    double *values = new_numbers(&p->pool, p->count);
    for (int c = 0; c < field->components; c++, in += basis.nodes) {
        plain_evaluate(&basis, NO_DERIVATIVE, in, values);
        for (int q = 0; q < p->count; q++) jets[q].value[c] = values[q];
        for (int j = 0; with_gradient && j < basis.dimension; j++) {
            plain_evaluate(&basis, j, in, values);
            for (int q = 0; q < p->count; q++)
                for (int i = 0; i < 3; i++)
                    jets[q].gradient[c][i] += values[q] * p->points[q].inverse[j][i];
        }
    }
    return jets;
}

void patch_integrate(patch *p, const jet *integrand, bool with_gradient, const plain_field *out)
{
    plain_basis basis;
    double *sums = prepare(p, out, &basis), *values = new_numbers(&p->pool, p->count);
    for (int c = 0; c < out->components; c++, sums += basis.nodes) {
        for (int q = 0; q < p->count; q++) values[q] = p->points[q].weight * integrand[q].value[c];
        plain_integrate(&basis, NO_DERIVATIVE, values, sums);
        for (int j = 0; with_gradient && j < basis.dimension; j++) {
            for (int q = 0; q < p->count; q++)
                values[q] =
                    p->points[q].weight * dot3(integrand[q].gradient[c], p->points[q].inverse[j]);
            plain_integrate(&basis, j, values, sums);
        }
    }
}
