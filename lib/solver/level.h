/* One discontinuous level of the multigrid cycle: mass_factor M + L of one degree, in single
 * precision, with Chebyshev smoothing on its blocks. */
#ifndef ALEDG_SOLVER_LEVEL_H
#define ALEDG_SOLVER_LEVEL_H

#include "solver/blocks.h"

typedef struct {
    aledg_space space;
    aledg_helmholtz helmholtz;
    aledg_blocks blocks;
    aledg_floats *boundary;
    int steps;      /* of smoothing, on the way down and again on the way up */
    double largest; /* bound on the eigenvalues of the operator times its inverse blocks */
    aledg_floats *right_side, *solution, *change;
} aledg_level;

/* `sign` is [batch][face] in floats. The caller checks the pool. */
void aledg_level_init(aledg_level *level, const aledg_layout *floats, int degree, int steps,
                      const aledg_floats *sign, aledg_pool *pool);

/* Collective. Takes over a geometry of the level's degree. */
void aledg_level_set_geometry(aledg_level *level, const aledg_geometry *geometry);

/* Collective. Must follow a new geometry. */
void aledg_level_set_mass_factor(aledg_level *level, double mass_factor);

/* Collective. Smooths from zero. `before` must set the batch's right side; `after` gets the batch's
 * residual. */
void aledg_level_descend(aledg_level *level, const aledg_hooks *hooks);

/* Collective. Smooths on. `before` may correct the batch's solution; `after` gets its final value.
 */
void aledg_level_ascend(aledg_level *level, const aledg_hooks *hooks);

#endif
