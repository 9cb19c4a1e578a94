/* An approximate inverse of M + diffusivity L in single precision, for a strong mass term:
 * conjugate gradients on the operator of boxes.h, with its diagonal. An iteration costs a third of
 * one on the true operator, and far fewer are needed. */
#ifndef ALEDG_SOLVER_BOX_CG_H
#define ALEDG_SOLVER_BOX_CG_H

#include "operator/helmholtz.h"
#include "solver/boxes.h"
#include "space/narrowed.h"

typedef struct {
    const aledg_narrowed *geometry;
    aledg_box *boxes;
    aledg_box_operator matrix;
    aledg_modal_transfer to_points;
    int64_t revision; /* of the geometry that the boxes were measured on */
    double mismatch;  /* the largest relative difference between a cell's metric and its box's */

    const aledg_helmholtz *helmholtz;
    double mass_factor; /* of the boxes' operator */
    int component;      /* whose signs the boxes have, or -1 */
    aledg_floats *inverse_diagonal, *solution, *residual, *direction, *product, *work;
} aledg_box_cg;

/* The geometry has ALEDG_DIFFUSION. The caller checks the pool. */
void aledg_box_cg_init(aledg_box_cg *self, const aledg_narrowed *geometry, aledg_pool *pool);

/* Collective. For an operator on the geometry, with a mass factor of 1, which must last. Each solve
 * overwrites `room`, of four fields of floats. */
int aledg_box_cg_follow(aledg_box_cg *self, const aledg_helmholtz *helmholtz, void *room,
                        aledg_error *error);

/* Collective. Solves for one component of a vector, whose components have this mean square in the
 * norm of M^-1. It stops at the reduction, or before where the boxes do not fit so well. `after`
 * gets each batch's solution. */
void aledg_box_cg_solve(aledg_box_cg *self, int component, const aledg_floats *vector,
                        double square, double reduction, const aledg_hooks *hooks);

/* Takes the step along the direction p, whose product is given, and turns p towards the new
 * residual r under a diagonal preconditioner. */
ALEDG_KERNEL void aledg_advance_cg(size_t size, float step, float momentum,
                                   const aledg_floats *inverse, const aledg_floats *product,
                                   aledg_floats *r, aledg_floats *x, aledg_floats *p)
{
    for (size_t q = 0; q < size; q++) {
        const aledg_floats direction = p[q], rest = r[q] - step * product[q];
        x[q] += step * direction;
        r[q] = rest;
        p[q] = inverse[q] * rest + momentum * direction;
    }
}

#endif
