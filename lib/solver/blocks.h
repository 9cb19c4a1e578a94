/* Small dense matrices of floats, stored as [column][row]. The kernels work on whole registers, so
 * every array needs ALEDG_BLOCK_SLACK values after its end, and results leave rubbish there. */
#ifndef ALEDG_SOLVER_BLOCKS_H
#define ALEDG_SOLVER_BLOCKS_H

#include "base/pool.h"
#include "space/lanes.h"

enum { ALEDG_BLOCK_SLACK = 4 * ALEDG_WORDS };

static inline float *aledg_blocks_allocate(size_t values, aledg_pool *pool)
{
    return aledg_pool_get(pool, values + ALEDG_BLOCK_SLACK, sizeof(float));
}

/* out[vector][row] = matrix in[vector][column], for `count` vectors. Those of `out` lie
 * rows + ALEDG_BLOCK_SLACK apart. */
void aledg_block_product(int rows, int columns, const float *matrix, int count, const float *in,
                         float *out);

/* In place, with `work` for n + ALEDG_BLOCK_SLACK values and `pivots` for n. False if singular. */
bool aledg_block_invert(int n, float *matrix, float *work, int *pivots);

#endif
