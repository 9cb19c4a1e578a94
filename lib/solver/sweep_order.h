/* An order of a rank's cells in which an incomplete factorization drops little. It runs downstream
 * where convection rules, and across thin cells first. */
#ifndef ALEDG_SOLVER_SWEEP_ORDER_H
#define ALEDG_SOLVER_SWEEP_ORDER_H

#include "solver/cell_matrix.h"

typedef struct {
    aledg_local *cells; /* in that order */
    aledg_local *turn;  /* [cell]: its place there */
    float *weight;      /* [cell][face]: how much it feels of its neighbour */
    float *dropped;     /* [cell]: the fill that its elimination would drop now */
} aledg_sweep_order;

/* The caller checks the pool. */
void aledg_sweep_order_init(aledg_sweep_order *order, const aledg_layout *layout, aledg_pool *pool);

/* Local. By the least discarded fill, for the sizes of the blocks of the matrix's first field. */
void aledg_sweep_order_find(const aledg_sweep_order *order, const aledg_cell_matrix *matrix);

#endif
