/* The incomplete factors (D + L) D^-1 (D + U) of a cell matrix, within each rank: L and U are the
 * matrix's own blocks between cells, and only the diagonal D is new. Calls are local. */
#ifndef ALEDG_SOLVER_BLOCK_ILU_H
#define ALEDG_SOLVER_BLOCK_ILU_H

#include "solver/sweep_order.h"

typedef struct {
    const aledg_cell_matrix *matrix;
    aledg_sweep_order order;
    float *inverses; /* [cell]: of D; NULL if they replace the matrix's diagonal blocks */
    float *work[3];
    int *pivots;
} aledg_block_ilu;

/* The matrix must outlive it. The caller checks the pool. */
void aledg_block_ilu_init(aledg_block_ilu *ilu, const aledg_cell_matrix *matrix, bool keeps_matrix,
                          aledg_pool *pool);

/* For the matrix's present values. False if a block is singular. */
bool aledg_block_ilu_factor(const aledg_block_ilu *ilu);

/* In place, on x[cell][vector][function] with up to three vectors. */
void aledg_block_ilu_solve(const aledg_block_ilu *ilu, int count, float *x);

#endif
