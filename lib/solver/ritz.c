#include "solver/ritz.h"

#include <string.h>

/* LAPACK's eigenvalues of a Hessenberg matrix. Fortran takes the lengths of the texts last. */
void dhseqr_(const char *job, const char *vectors, const int *n, const int *low, const int *high,
             double *matrix, const int *stride, double *real, double *imaginary, double *unused,
             const int *unused_stride, double *work, const int *work_size, int *status,
             size_t job_length, size_t vectors_length);

enum { STRIDE = ALEDG_RESTART + 1 };

/* With the last entry of the eigenvector at 1, each row gives the entry before its own. */
static double residual_of(int n, const double *matrix, double complex value)
{
    double complex vector[ALEDG_RESTART];
    double length = 1;
    vector[n - 1] = 1;
    for (int row = n - 1; row > 0; row--) {
        double complex sum = value * vector[row];
        for (int j = row; j < n; j++) sum -= matrix[j * STRIDE + row] * vector[j];
        vector[row - 1] = sum / matrix[(row - 1) * STRIDE + row];
        length = hypot(length, cabs(vector[row - 1]));
    }
    return matrix[(n - 1) * STRIDE + n] / length;
}

int aledg_find_ritz_values(const aledg_gmres_system *system, const aledg_doubles *start,
                           aledg_ritz_value values[ALEDG_RESTART])
{
    double matrix[ALEDG_RESTART * STRIDE] = {0}, copy[ALEDG_RESTART * STRIDE];
    double real[ALEDG_RESTART], imaginary[ALEDG_RESTART], work[ALEDG_RESTART];
    const int n = aledg_arnoldi(system, start, matrix), one = 1, stride = STRIDE;
    int status = 0;
    if (n == 0) return 0;
    memcpy(copy, matrix, sizeof copy);
    dhseqr_("E", "N", &n, &one, &n, copy, &stride, real, imaginary, work, &one, work, &n, &status,
            1, 1);
    for (int i = 0; status == 0 && i < n; i++) {
        values[i].value = real[i] + imaginary[i] * I;
        values[i].residual = residual_of(n, matrix, values[i].value);
    }
    return status == 0 ? n : 0;
}
