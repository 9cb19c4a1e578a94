/* Eigenvalues of an operator, as far as Arnoldi's method has found them. */
#ifndef ALEDG_SOLVER_RITZ_H
#define ALEDG_SOLVER_RITZ_H

#include "solver/gmres.h"

#include <complex.h>

typedef struct {
    double complex value;
    double residual; /* of its vector, of length 1 */
} aledg_ritz_value;

/* Collective. For the system's operator, without a preconditioner, and from a vector that is not 0.
 * Returns how many it has found. */
int aledg_find_ritz_values(const aledg_gmres_system *system, const aledg_doubles *start,
                           aledg_ritz_value values[ALEDG_RESTART]);

#endif
