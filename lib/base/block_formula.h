/* A formula evaluated on a block of points, one operation at a time. */
#ifndef ALEDG_BASE_BLOCK_FORMULA_H
#define ALEDG_BASE_BLOCK_FORMULA_H

#include "base/block_math.h"
#include "base/formula.h"
#include "base/pool.h"

typedef struct aledg_block_formula aledg_block_formula;

/* It lives in the pool; check that afterwards. The columns are those of sampler.h. */
aledg_block_formula *aledg_block_formula_create(const aledg_formula *formula,
                                                const double *const columns[ALEDG_VARIABLES],
                                                aledg_pool *pool);

/* Computes what is the same at all points. */
void aledg_block_formula_set_time(const aledg_block_formula *formula, double time);

/* A whole block, whose first `count` values are those of the points from `first` on. They are the
 * formula's up to round-off, or else not finite. */
const double *aledg_block_formula_values(const aledg_block_formula *formula, size_t first,
                                         size_t count);

#endif
