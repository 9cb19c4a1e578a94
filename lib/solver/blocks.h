/* Block Jacobi for a scalar Helmholtz operator, by fast diagonalisation.
 *
 * A cell's block is taken as that of a box with the cell's mean metric, and as diagonal in the
 * tensor product of the eigenvectors of the one-dimensional interior-penalty block. */
#ifndef ALEDG_SOLVER_BLOCKS_H
#define ALEDG_SOLVER_BLOCKS_H

#include "operator/helmholtz.h"

typedef struct {
    const aledg_space *space; /* of floats */
    aledg_matrix to_modes, from_modes;
    /* Of each mode s: the integral of s'^2, and s s' and s^2 at the end of the interval. */
    double stiffness[ALEDG_MAX_POINTS], consistency[ALEDG_MAX_POINTS], trace[ALEDG_MAX_POINTS];
    aledg_floats *inverse; /* [batch][mode] */
} aledg_blocks;

/* The caller checks the pool. */
void aledg_blocks_init(aledg_blocks *blocks, const aledg_space *space, aledg_pool *pool);

/* For an operator in single precision. */
void aledg_blocks_refresh(const aledg_blocks *blocks, const aledg_helmholtz *helmholtz,
                          const aledg_floats *boundary);

/* Applies the inverse blocks of a batch, in place. */
void aledg_blocks_solve(const aledg_blocks *blocks, int batch, aledg_floats *values);

#endif
