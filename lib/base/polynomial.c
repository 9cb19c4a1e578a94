#include "base/polynomial.h"

#include "base/require.h"

#include <math.h>
#include <stddef.h>

/* Rules and matrices are computed in extended precision, so that their entries are correctly
 * rounded and a uniform flow stays uniform to round-off. */
typedef struct {
    long double value, slope;
} legendre_point;

/* P_n and its derivative on [-1, 1], by Bonnet's recursion. */
static legendre_point legendre(int degree, long double x)
{
    long double previous = 0;
    legendre_point p = {1, 0};
    for (int n = 1; n <= degree; n++) {
        const long double next = ((2 * n - 1) * x * p.value - (n - 1) * previous) / n;
        p.slope = x * p.slope + n * p.value;
        previous = p.value;
        p.value = next;
    }
    return p;
}

enum { NEWTON_STEPS = 8 };

aledg_rule aledg_gauss(int size)
{
    aledg_require(size >= 1 && size <= ALEDG_MAX_POINTS);
    aledg_rule rule = {.size = size};
    for (int i = 0; i < size; i++) {
        long double x = -cos(ALEDG_PI * (i + 0.75) / (size + 0.5));
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const legendre_point p = legendre(size, x);
            x -= p.value / p.slope;
        }
        const long double slope = legendre(size, x).slope;
        rule.point[i] = (double)((1 + x) / 2);
        rule.weight[i] = (double)(1 / ((1 - x * x) * slope * slope));
    }
    return rule;
}

aledg_rule aledg_lobatto(int size)
{
    aledg_require(size >= 2 && size <= ALEDG_MAX_POINTS);
    const int degree = size - 1;
    aledg_rule rule = {.size = size};
    for (int i = 0; i < size; i++) {
        /* The nodes are the roots of (1 - x^2) P_n', whose derivative is -n (n + 1) P_n. */
        long double x = -cos(ALEDG_PI * i / degree);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const legendre_point p = legendre(degree, x);
            x += (1 - x * x) * p.slope / (degree * size * p.value);
        }
        const long double value = legendre(degree, x).value;
        rule.point[i] = (double)((1 + x) / 2);
        rule.weight[i] = (double)(1 / (degree * size * value * value));
    }
    return rule;
}

aledg_rule aledg_uniform(int size)
{
    aledg_require(size >= 2 && size <= ALEDG_MAX_POINTS);
    aledg_rule rule = {.size = size};
    for (int i = 0; i < size; i++) {
        rule.point[i] = (double)i / (size - 1);
        rule.weight[i] = (i == 0 || i == size - 1 ? 0.5 : 1.0) / (size - 1);
    }
    return rule;
}

void aledg_lagrange(const aledg_rule *nodes, double x, double *value, double *derivative)
{
    for (int i = 0; i < nodes->size; i++) {
        long double product = 1, slope = 0, scale = 1;
        for (int j = 0; j < nodes->size; j++) {
            if (j == i) continue;
            const long double factor = (long double)x - nodes->point[j];
            slope = slope * factor + product;
            product *= factor;
            scale *= (long double)nodes->point[i] - nodes->point[j];
        }
        if (value) value[i] = (double)(product / scale);
        if (derivative) derivative[i] = (double)(slope / scale);
    }
}

void aledg_lagrange_matrices(const aledg_rule *nodes, const aledg_rule *to, double *value,
                             double *derivative)
{
    for (int row = 0; row < to->size; row++) {
        const int start = row * nodes->size;
        aledg_lagrange(nodes, to->point[row], value ? value + start : NULL,
                       derivative ? derivative + start : NULL);
    }
}

void aledg_tensor_product(int dimension, int rows, int columns, const double *const matrix[3],
                          const double *in, double *out, double *work)
{
    aledg_require(dimension <= 3);
    const int half = aledg_power(rows > columns ? rows : columns, dimension);
    for (int axis = 0; axis < dimension; axis++) {
        const int inner = aledg_power(rows, axis);
        const int outer = aledg_power(columns, dimension - 1 - axis);
        double *to = axis == dimension - 1 ? out : work + axis * half;
        for (int line = 0; line < outer; line++)
            for (int row = 0; row < rows; row++)
                for (int i = 0; i < inner; i++) {
                    double sum = 0;
                    for (int j = 0; j < columns; j++)
                        sum +=
                            matrix[axis][row * columns + j] * in[(line * columns + j) * inner + i];
                    to[(line * rows + row) * inner + i] = sum;
                }
        in = to;
    }
}
