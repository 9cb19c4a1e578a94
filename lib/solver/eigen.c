#include "solver/eigen.h"

#include <math.h>

static void rotate(int size, double *first, double *second, int stride, double cosine, double sine)
{
    for (int i = 0; i < size * stride; i += stride) {
        const double a = first[i], b = second[i];
        first[i] = cosine * a - sine * b;
        second[i] = sine * a + cosine * b;
    }
}

/* Jacobi's method. It converges quadratically, so a few sweeps serve the sizes met here. */
void aledg_diagonalize(int size, double *matrix, double *vectors)
{
    enum { SWEEPS = 10 };
    for (int i = 0; i < size * size; i++) vectors[i] = i / size == i % size;
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++) {
                const double a = matrix[p * size + p], b = matrix[q * size + q];
                const double coupling = matrix[p * size + q];
                if (fabs(coupling) <= 1e-17 * (fabs(a) + fabs(b))) continue;
                const double angle = atan(2 * coupling / (b - a)) / 2;
                const double cosine = cos(angle), sine = sin(angle);
                rotate(size, matrix + p, matrix + q, size, cosine, sine);
                rotate(size, matrix + p * size, matrix + q * size, 1, cosine, sine);
                rotate(size, vectors + p, vectors + q, size, cosine, sine);
            }
}
