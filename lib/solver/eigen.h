/* Eigenpairs of a small symmetric matrix. */
#ifndef ALEDG_SOLVER_EIGEN_H
#define ALEDG_SOLVER_EIGEN_H

/* Leaves the eigenvalues on the diagonal of matrix[size][size], and the orthonormal eigenvectors in
 * the columns of vectors[size][size]. */
void aledg_diagonalize(int size, double *matrix, double *vectors);

#endif
