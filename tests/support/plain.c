#include "support/plain.h"

#include <stdbool.h>
#include <string.h>

enum { MATRIX = ALEDG_MAX_POINTS * ALEDG_MAX_POINTS, CUBE = MATRIX * ALEDG_MAX_POINTS };

void plain_contract(int rows, int columns, const double *matrix, int inner, int outer,
                    const double *in, double *out)
{
    for (int o = 0; o < outer; o++)
        for (int r = 0; r < rows; r++)
            for (int i = 0; i < inner; i++) {
                double sum = 0;
                for (int c = 0; c < columns; c++)
                    sum += matrix[r * columns + c] * in[(o * columns + c) * inner + i];
                out[(o * rows + r) * inner + i] = sum;
            }
}

void plain_transpose(int rows, int columns, const double *matrix, double *transposed)
{
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++) transposed[c * rows + r] = matrix[r * columns + c];
}

void plain_basis_init(plain_basis *basis, int dimension, const aledg_rule *nodes,
                      const aledg_rule *rule, int face)
{
    const aledg_rule end = {.size = 1, .point = {face % 2}, .weight = {1}};
    basis->dimension = dimension;
    basis->face = face;
    basis->size = nodes->size;
    basis->nodes = aledg_power(nodes->size, dimension);
    basis->points = 1;
    for (int axis = 0; axis < dimension; axis++) {
        basis->along[axis] = face != IN_CELL && axis == face / 2 ? end : *rule;
        basis->points *= basis->along[axis].size;
        aledg_lagrange_matrices(nodes, &basis->along[axis], basis->value[axis], basis->slope[axis]);
    }
}

double plain_weight(const plain_basis *basis, int point)
{
    double weight = 1;
    for (int axis = 0; axis < basis->dimension; point /= basis->along[axis++].size)
        weight *= basis->along[axis].weight[point % basis->along[axis].size];
    return weight;
}

/* Contracts one axis of data with the given extents, and updates these. */
static void contract_axis(const plain_basis *basis, int axis, bool derivative, bool transposed,
                          int extent[3], const double *in, double *out)
{
    const double *matrix = derivative ? basis->slope[axis] : basis->value[axis];
    double turned[MATRIX];
    if (transposed) plain_transpose(basis->along[axis].size, basis->size, matrix, turned);
    int inner = 1, outer = 1;
    for (int a = 0; a < axis; a++) inner *= extent[a];
    for (int a = axis + 1; a < 3; a++) outer *= extent[a];
    const int rows = transposed ? basis->size : basis->along[axis].size;
    const int columns = transposed ? basis->along[axis].size : basis->size;
    plain_contract(rows, columns, transposed ? turned : matrix, inner, outer, in, out);
    extent[axis] = rows;
}

/* The result lasts until the next call. The axis across a face goes first, or in the transpose
 * last, which leaves the least work for the others. */
static const double *contract_axes(const plain_basis *basis, int derivative, bool transposed,
                                   const double *in)
{
    static double stages[3][CUBE];
    const int d = basis->dimension, first = basis->face == IN_CELL ? 0 : basis->face / 2;
    int extent[3] = {1, 1, 1};
    for (int axis = 0; axis < d; axis++)
        extent[axis] = transposed ? basis->along[axis].size : basis->size;
    for (int turn = 0; turn < d; in = stages[turn++]) {
        const int axis = (first + turn + transposed) % d;
        contract_axis(basis, axis, axis == derivative, transposed, extent, in, stages[turn]);
    }
    return in;
}

void plain_evaluate(const plain_basis *basis, int derivative, const double *in, double *out)
{
    memcpy(out, contract_axes(basis, derivative, false, in), basis->points * sizeof *out);
}

void plain_integrate(const plain_basis *basis, int derivative, const double *in, double *out)
{
    const double *sums = contract_axes(basis, derivative, true, in);
    for (int node = 0; node < basis->nodes; node++) out[node] += sums[node];
}
