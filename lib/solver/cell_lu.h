/* The exact inverse of a cell matrix. Calls are collective. */
#ifndef ALEDG_SOLVER_CELL_LU_H
#define ALEDG_SOLVER_CELL_LU_H

#include "solver/cell_matrix.h"
#include "solver/sparse_lu.h"

typedef struct {
    const aledg_cell_matrix *matrix;
    aledg_sparse_lu *lu;  /* for the caller to factor and to free */
    int *counts, *firsts; /* [rank]: of the unknowns, which follow each rank's cells */
    float *whole;         /* on the first rank */
} aledg_cell_lu;

/* The matrix must outlive it, and needs no values yet. */
int aledg_cell_lu_init(aledg_cell_lu *inverse, const aledg_cell_matrix *matrix, aledg_pool *pool,
                       aledg_error *error);

/* In place, on this rank's x[cell][function]. */
void aledg_cell_lu_solve(const aledg_cell_lu *inverse, float *x);

#endif
