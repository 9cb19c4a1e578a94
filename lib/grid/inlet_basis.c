#include "grid/inlet_basis.h"

void aledg_inlet_basis_init(aledg_inlet_basis *basis, int axes, int size)
{
    const aledg_rule nodes = aledg_lobatto(size), rule = aledg_gauss(size);
    basis->axes = axes;
    basis->size = size;
    aledg_lagrange_matrices(&nodes, &rule, basis->value[0], basis->slope[0]);
    for (int at = 0; at < size * size; at++) {
        const int mirrored = at % size * size + at / size;
        basis->value[1][mirrored] = basis->value[0][at];
        basis->slope[1][mirrored] = basis->slope[0][at];
        basis->weight[at] = rule.weight[at % size] * (axes == 2 ? rule.weight[at / size] : 1);
    }
}

static void apply(const aledg_inlet_basis *basis, int transposed, int axis, const double *in,
                  double *out)
{
    double work[2 * ALEDG_MOST_FACE_NODES];
    const double *matrices[3];
    for (int i = 0; i < 3; i++) matrices[i] = (i == axis ? basis->slope : basis->value)[transposed];
    aledg_tensor_product(basis->axes, basis->size, basis->size, matrices, in, out, work);
}

void aledg_inlet_evaluate(const aledg_inlet_basis *basis, int axis, const double *nodal,
                          double *out)
{
    apply(basis, 0, axis, nodal, out);
}

void aledg_inlet_integrate(const aledg_inlet_basis *basis, int axis, const double *in,
                           double *nodal)
{
    apply(basis, 1, axis, in, nodal);
}
