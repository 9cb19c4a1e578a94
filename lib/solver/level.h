/* One discontinuous level of the multigrid cycle: the box operator of one degree, with Chebyshev
 * smoothing on its diagonal. Its vectors hold the coefficients of modes. */
#ifndef ALEDG_SOLVER_LEVEL_H
#define ALEDG_SOLVER_LEVEL_H

#include "solver/boxes.h"

typedef struct {
    aledg_box_operator matrix;
    int steps;      /* of smoothing, on the way down and again on the way up */
    double largest; /* bound on the eigenvalues of the operator over its diagonal */
    aledg_floats *right_side, *solution, *change;
} aledg_level;

/* The caller checks the pool. */
void aledg_level_init(aledg_level *level, const aledg_layout *floats, const aledg_box *boxes,
                      int degree, double penalty_factor, int steps, aledg_pool *pool);

/* Collective. Must follow new boxes. */
void aledg_level_refresh(aledg_level *level, double mass_factor);

/* Collective. Smooths from zero. `before` must set the batch's right side; `after` gets the batch's
 * residual. */
void aledg_level_descend(const aledg_level *level, const aledg_hooks *hooks);

/* Collective. Smooths on. `before` may correct the batch's solution; `after` gets its final value.
 */
void aledg_level_ascend(const aledg_level *level, const aledg_hooks *hooks);

#endif
