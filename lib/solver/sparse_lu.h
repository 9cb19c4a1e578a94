/* The factors of a sparse matrix, by MUMPS in single precision. Calls are collective unless marked.
 */
#ifndef ALEDG_SOLVER_SPARSE_LU_H
#define ALEDG_SOLVER_SPARSE_LU_H

#include "base/parallel.h"

#include <stdint.h>

/* Each rank gives any entries, and those in one place add up. Indices count from 1. */
typedef struct {
    int size;
    size_t entries;
    int *rows, *columns;
    float *values;
    /* On the first rank: the first of each run of unknowns that share their pattern, and the end.
     */
    int runs, *run_start;
} aledg_triplets;

typedef struct aledg_sparse_lu aledg_sparse_lu;

/* Plans the elimination. The arrays must outlive it, and the values may come later. */
aledg_sparse_lu *aledg_sparse_lu_create(const aledg_triplets *matrix, MPI_Comm comm,
                                        aledg_pool *pool, aledg_error *error);
void aledg_sparse_lu_free(aledg_sparse_lu *lu);

/* For the present values. Returns 1 if the matrix is singular, with a message. */
int aledg_sparse_lu_factor(aledg_sparse_lu *lu, aledg_error *error);

/* In place, on the first rank's vector, which is NaN after a failure. */
void aledg_sparse_lu_solve(aledg_sparse_lu *lu, float *vector);

#endif
