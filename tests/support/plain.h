/* Tensor-product polynomials of one cell, by plain scalar loops. */
#ifndef ALEDG_TESTS_PLAIN_H
#define ALEDG_TESTS_PLAIN_H

#include "base/polynomial.h"

/* matrix[rows][columns] takes [outer][columns][inner] to [outer][rows][inner]. */
void plain_contract(int rows, int columns, const double *matrix, int inner, int outer,
                    const double *in, double *out);
void plain_transpose(int rows, int columns, const double *matrix, double *transposed);

enum { IN_CELL = -1, NO_DERIVATIVE = -1 };

/* The Lagrange polynomials of some nodes, at a rule's points in the cell or on one face. */
typedef struct {
    int dimension, face;
    int size, nodes, points; /* `size` counts the nodes along an axis */
    aledg_rule along[3];
    double value[3][ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
    double slope[3][ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
} plain_basis;

void plain_basis_init(plain_basis *basis, int dimension, const aledg_rule *nodes,
                      const aledg_rule *rule, int face);

double plain_weight(const plain_basis *basis, int point);

/* Values at the points, or the derivative along one of the cell's axes. */
void plain_evaluate(const plain_basis *basis, int derivative, const double *in, double *out);

/* Adds the transpose of that to `out`. */
void plain_integrate(const plain_basis *basis, int derivative, const double *in, double *out);

#endif
