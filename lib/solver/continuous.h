/* The coarsest level: mass_factor M + L on continuous functions that are multilinear between the
 * Gauss-Lobatto nodes of one degree, as an assembled matrix. A small one is factored, and a large
 * one goes to algebraic multigrid.
 *
 * Degree 1 serves most meshes. On very thin cells, errors that vary along the cell but not across
 * its layer escape every cell-wise smoother. There the nodes of the full degree are used: that
 * matrix is spectrally equivalent to the high-order one, and AMG coarsens it across the layer. */
#ifndef ALEDG_SOLVER_CONTINUOUS_H
#define ALEDG_SOLVER_CONTINUOUS_H

#include "solver/amg.h"
#include "solver/direct.h"
#include "space/numbering.h"
#include "space/resample.h"

typedef struct {
    const aledg_space *position_space;
    aledg_numbering numbering;
    bool fixed_somewhere, singular;
    aledg_direct direct;
    aledg_amg *amg;       /* NULL if the direct solve serves, or every node is fixed */
    aledg_floats *values; /* [batch of floats][node]: the right side, then the solution */
} aledg_continuous;

/* Collective, as are the others. Nodes on faces with a negative sign[batch][face] are zero. */
int aledg_continuous_init(aledg_continuous *level, const aledg_space *position_space, int degree,
                          const aledg_doubles *sign, aledg_pool *pool, aledg_error *error);
void aledg_continuous_free(aledg_continuous *level);

/* `diffusivity` is [batch], or NULL for 1. */
int aledg_continuous_assemble(aledg_continuous *level, const aledg_doubles *position,
                              double mass_factor, const aledg_doubles *diffusivity,
                              aledg_error *error);

void aledg_continuous_solve(const aledg_continuous *level);

#endif
