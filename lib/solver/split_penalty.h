/* A step of the penalty terms without a global solve, whose iterations would grow with the Courant
 * number: first the divergence's term in each cell, then the jumps' at each point of a face.
 *
 * Each part is u - M^-1 B^T l for multipliers l of its constraints B u = 0. So it leaves a
 * continuous solenoidal flow alone, and keeps the momentum but for what walls take. The multipliers
 * are approximate, and such that neither part can raise the energy between walls at rest. */
#ifndef ALEDG_SOLVER_SPLIT_PENALTY_H
#define ALEDG_SOLVER_SPLIT_PENALTY_H

#include "solver/cell_projection.h"

typedef struct {
    aledg_cell_projection cells;
    aledg_matrix squared_ends[2]; /* the squares of the basis functions at the ends of a line */
} aledg_split_penalty;

/* The caller checks the pool. */
void aledg_split_penalty_init(aledg_split_penalty *split, const aledg_geometry *geometry,
                              aledg_pool *pool);

/* Collective. Stands in for the solve of penalty(out) = M in, with a mass factor of 1, in doubles.
 */
void aledg_penalize_in_turn(aledg_split_penalty *split, const aledg_penalty *penalty,
                            const aledg_doubles *in, aledg_doubles *out);

#endif
