/* An order of unknowns that gives their matrix a narrow band, after Cuthill and McKee. */
#ifndef ALEDG_SOLVER_BAND_ORDER_H
#define ALEDG_SOLVER_BAND_ORDER_H

#include "base/pool.h"

/* The matrix is a sum of dense blocks. */
typedef struct {
    int size, blocks, block_size;
    const int *unknowns; /* [block][block_size]; negative ones are left out */
} aledg_pattern;

/* Fills row[unknown], and first[row] as aledg_band wants it. The caller checks the pool. */
void aledg_band_order(const aledg_pattern *pattern, int *row, int *first, aledg_pool *scratch);

#endif
