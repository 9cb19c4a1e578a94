/* Products of a cell matrix with vectors x[cell][function], over all ranks. */
#ifndef ALEDG_SOLVER_CELL_PRODUCT_H
#define ALEDG_SOLVER_CELL_PRODUCT_H

#include "solver/cell_matrix.h"

/* Each face to another rank sends its cell's values. Both sides list them by the receiver's cell
 * and face. */
typedef struct {
    const aledg_cell_matrix *matrix;
    int *counts, *firsts; /* [rank]: values sent, which are as many as are received */
    int cut_faces;
    aledg_local *senders; /* [cut face] */
    int *slot;            /* [cell][face]: among those received */
    float *sent, *received, *work;
} aledg_cell_product;

/* The matrix must outlive it. The caller checks the pool. */
void aledg_cell_product_init(aledg_cell_product *product, const aledg_cell_matrix *matrix,
                             aledg_pool *pool);

/* Collective. residual -= A x */
void aledg_subtract_cell_product(const aledg_cell_product *product, const float *x,
                                 float *residual);

#endif
