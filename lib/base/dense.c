#include "base/dense.h"

#include <math.h>

/* Gauss-Jordan elimination with pivoting. */
bool aledg_solve_dense(int n, double *matrix, double *x)
{
    for (int k = 0; k < n; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            if (fabs(matrix[i * n + k]) > fabs(matrix[pivot * n + k])) pivot = i;
        const double divisor = matrix[pivot * n + k];
        if (!isnormal(divisor)) return false;
        for (int j = k; j <= n; j++) {
            double *from = j < n ? &matrix[pivot * n + j] : &x[pivot],
                   *to = j < n ? &matrix[k * n + j] : &x[k];
            const double scaled = *from / divisor;
            *from = *to;
            *to = scaled;
        }
        for (int i = 0; i < n; i++) {
            const double factor = i == k ? 0 : matrix[i * n + k];
            for (int j = k; j < n; j++) matrix[i * n + j] -= factor * matrix[k * n + j];
            x[i] -= factor * x[k];
        }
    }
    return true;
}
