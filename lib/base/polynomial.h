/* Quadrature rules and Lagrange polynomials on [0, 1], and their plain tensor products. */
#ifndef ALEDG_BASE_POLYNOMIAL_H
#define ALEDG_BASE_POLYNOMIAL_H

#define ALEDG_PI 3.14159265358979323846

enum { ALEDG_MIN_DEGREE = 2, ALEDG_MAX_DEGREE = 15, ALEDG_MAX_POINTS = 32 };

typedef struct {
    int size;
    double point[ALEDG_MAX_POINTS];
    double weight[ALEDG_MAX_POINTS];
} aledg_rule;

aledg_rule aledg_gauss(int size);   /* size >= 1; exact to degree 2 size - 1 */
aledg_rule aledg_lobatto(int size); /* size >= 2; exact to degree 2 size - 3 */
aledg_rule aledg_uniform(int size); /* size >= 2; with both ends; the trapezoidal rule */

/* Values and derivatives at x of the Lagrange polynomials of the nodes. Either may be NULL. */
void aledg_lagrange(const aledg_rule *nodes, double x, double *value, double *derivative);

/* The same at every point of `to`, as matrices [to->size][nodes->size]. */
void aledg_lagrange_matrices(const aledg_rule *nodes, const aledg_rule *to, double *value,
                             double *derivative);

static inline int aledg_power(int base, int exponent)
{
    int product = 1;
    for (int i = 0; i < exponent; i++) product *= base;
    return product;
}

/* Applies matrix[axis], of shape [rows][columns], along each axis of `in` (first axis fastest).
 * `work` holds 2 max(rows, columns)^dimension values. For set-up and tools, not for steps. */
void aledg_tensor_product(int dimension, int rows, int columns, const double *const matrix[3],
                          const double *in, double *out, double *work);

#endif
