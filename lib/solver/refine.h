/* Iterative refinement for a (M + K) x = a M source + boundary terms: residuals in double
 * precision, corrections by conjugate gradients in single. One round is the rule. */
#ifndef ALEDG_SOLVER_REFINE_H
#define ALEDG_SOLVER_REFINE_H

#include "solver/float_cg.h"
#include "solver/tolerance.h"

typedef struct {
    aledg_operator whole, homogeneous; /* a (M + K), with and without the given values */
    double mass_factor;                /* a */
    aledg_float_system narrow;         /* M + K */
    aledg_doubles *residual, *spare;   /* vectors; the second may hold the source */

    /* Unless `size` is 0, x needs no more digits than floats have, and the first residual takes
     * them too. These are as in aledg_float_cg_begin_roughly, and the source must last. */
    double size;
    aledg_operator stiffness;
} aledg_refinement;

/* Improves the guess in x, measuring residuals in the norm of the inverse mass. Without a source,
 * the guess's residual is in place. */
int aledg_refine(const aledg_refinement *system, const aledg_tolerance *goal,
                 const aledg_doubles *source, aledg_doubles *x, aledg_error *error);

#endif
