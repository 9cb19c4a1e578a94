/* Conjugate gradients for a symmetric positive operator on the fields of one space. */
#ifndef ALEDG_SOLVER_CG_H
#define ALEDG_SOLVER_CG_H

#include "operator/operator.h"
#include "solver/tolerance.h"

/* An approximate inverse. `norm` is about that of the residual, so that it can be scaled into the
 * range of floats. */
typedef struct {
    void (*apply)(void *self, const aledg_doubles *residual, double norm, aledg_doubles *out);
    void *self;
} aledg_preconditioner;

typedef struct {
    aledg_operator matrix;
    const aledg_geometry *geometry;
    bool singular;          /* with the constants as its null space */
    aledg_doubles *work[3]; /* vectors; the last only with a preconditioner */
} aledg_cg_system;

/* Both update x and destroy the residual, which they measure in the norm of the inverse mass. */
int aledg_cg(const aledg_cg_system *system, aledg_preconditioner preconditioner,
             const aledg_tolerance *goal, aledg_doubles *residual, aledg_doubles *x,
             aledg_error *error);

/* With the inverse mass as the preconditioner, an iteration is one pass through memory and one
 * global reduction. */
int aledg_cg_by_mass(const aledg_cg_system *system, const aledg_tolerance *goal,
                     aledg_doubles *residual, aledg_doubles *x, aledg_error *error);

/* This rank's part of the sum of weight a a over a field's points and components. */
double aledg_weighted_square(const aledg_space *space, int components, const aledg_doubles *weight,
                             const aledg_doubles *a);

/* Collective. Takes a uniform source out of a scalar's residual, so that it sums to zero.
 * Returns the sum that it had. */
double aledg_balance(const aledg_geometry *geometry, aledg_doubles *residual);

#endif
