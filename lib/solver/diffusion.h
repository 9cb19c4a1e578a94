/* The solve of a Helmholtz operator whose mass term is strong enough to need no multigrid. */
#ifndef ALEDG_SOLVER_DIFFUSION_H
#define ALEDG_SOLVER_DIFFUSION_H

#include "solver/refine.h"

/* Beyond this condition with the inverse mass, a multigrid is the cheaper. */
enum { ALEDG_MOST_DIFFUSION_CONDITION = 1000 };

/* Room for one operator at a time, in single precision. */
typedef struct aledg_diffusion_solver aledg_diffusion_solver;

/* The geometry has ALEDG_DIFFUSION. The caller checks the pool. */
aledg_diffusion_solver *aledg_diffusion_solver_create(aledg_narrowed *geometry, aledg_pool *pool);

/* Vectors of the operator, with room for an even number of batches and at least two components. The
 * source may lie in `work`. */
typedef struct {
    aledg_doubles *residual, *work[3];
    double size; /* as in aledg_refinement */
} aledg_diffusion_work;

/* Solves helmholtz x = mass_factor M source from the guess in x. `condition` is about that of the
 * operator times the inverse mass, and chooses the method. Without a source, the guess's residual
 * is in the work. */
int aledg_diffuse(aledg_diffusion_solver *solver, const aledg_helmholtz *helmholtz,
                  double condition, const aledg_diffusion_work *work, const aledg_tolerance *goal,
                  const aledg_doubles *source, aledg_doubles *x, aledg_error *error);

#endif
