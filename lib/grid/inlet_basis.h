/* Polynomials on a face, from their Gauss-Lobatto nodes to as many Gauss points. Calls are local.
 */
#ifndef ALEDG_GRID_INLET_BASIS_H
#define ALEDG_GRID_INLET_BASIS_H

#include "base/polynomial.h"

enum { ALEDG_MOST_FACE_NODES = (ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1) };

/* In place of an axis, for no derivative. */
enum { ALEDG_NO_SLOPE = -1 };

typedef struct {
    int axes, size;
    double weight[ALEDG_MOST_FACE_NODES];
    double value[2][ALEDG_MOST_FACE_NODES], slope[2][ALEDG_MOST_FACE_NODES]; /* and transposed */
} aledg_inlet_basis;

void aledg_inlet_basis_init(aledg_inlet_basis *basis, int axes, int size);

/* The values at the points, or their derivative along an axis; and the transpose of that. */
void aledg_inlet_evaluate(const aledg_inlet_basis *basis, int axis, const double *nodal,
                          double *out);
void aledg_inlet_integrate(const aledg_inlet_basis *basis, int axis, const double *in,
                           double *nodal);

#endif
