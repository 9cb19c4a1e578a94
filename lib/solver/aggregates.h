/* The coarsest level under a cell matrix of degree 1: clumps of cells, on each of which a field is
 * linear in space, or constant if it is so in the cells. Its matrix is the Galerkin product, and is
 * factored. Calls are collective. */
#ifndef ALEDG_SOLVER_AGGREGATES_H
#define ALEDG_SOLVER_AGGREGATES_H

#include "solver/cell_matrix.h"
#include "solver/sparse_lu.h"

typedef struct {
    const aledg_cell_matrix *matrix;
    int count, size; /* of the clumps, and of the unknowns of one */
    int32_t *clump;  /* [global cell] */
    double *frames;  /* [clump][centre, width][axis] */
    int *first;      /* [function]: the first of a clump's unknowns that it has a part in */
    int pairs;       /* of clumps that this rank's rows couple */
    int64_t *pair;   /* their row times the count plus their column, rising */
    float *values;   /* [pair][column][row] */
    float *shapes;   /* [cell][function][4]: its weights for 1, x, y and z */
    float *whole, *work;
    aledg_sparse_lu *lu; /* for the caller to free */
} aledg_aggregates;

/* The matrix must outlive it, and needs no values yet. */
int aledg_aggregates_init(aledg_aggregates *level, const aledg_cell_matrix *matrix, int count,
                          aledg_pool *pool, aledg_error *error);

/* For the matrix's present values. Returns 1 if it is singular, with a message. */
int aledg_aggregates_factor(const aledg_aggregates *level, aledg_error *error);

/* The correction for this rank's residual[cell][function]. */
void aledg_aggregates_solve(const aledg_aggregates *level, const float *residual, float *x);

#endif
