/* Small dense systems. */
#ifndef ALEDG_BASE_DENSE_H
#define ALEDG_BASE_DENSE_H

#include <stdbool.h>

/* Replaces x by the solution for matrix[row][column], which it destroys. False if that is singular.
 */
bool aledg_solve_dense(int n, double *matrix, double *x);

#endif
