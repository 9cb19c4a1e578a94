/* A formula evaluated again and again on one set of points. What depends on time alone is computed
 * once per call, and what does not change is computed once. */
#ifndef ALEDG_BASE_SAMPLER_H
#define ALEDG_BASE_SAMPLER_H

#include "base/formula.h"

#include <stdbool.h>

typedef struct aledg_sampler aledg_sampler;

/* columns[v] holds variable v at each point, or is NULL for 0; columns[ALEDG_T] is ignored. The
 * arrays and the formula must outlive the sampler. Only those in the set `changing` may change
 * after the first evaluation. */
aledg_sampler *aledg_sampler_create(const aledg_formula *formula, size_t points,
                                    const double *const columns[ALEDG_VARIABLES], unsigned changing,
                                    aledg_error *error);
void aledg_sampler_free(aledg_sampler *sampler);

/* Allocates nothing. Fails if a value is not finite, naming the formula, the point and the time. */
int aledg_sampler_evaluate(aledg_sampler *sampler, double time, double *values, aledg_error *error);

/* Whether the formula is 0 by its form: a constant 0, a product with such a factor, or a sum of
 * such terms. So is a motion whose amplitude is 0. */
bool aledg_formula_is_zero(const aledg_formula *formula);

#endif
