/* The ALE convective term in strong form with the upwind flux, for w = u - u_G:
 *
 *     c(v, u) = (v, (w . grad) u) + (v, max(-{w} . n, 0) [u]),
 *
 * on floor(3 k / 2) + 1 points per direction, against aliasing. The geometry at those points would
 * take more time to load than to compute, so it is not stored. */
#ifndef ALEDG_OPERATOR_CONVECTION_H
#define ALEDG_OPERATOR_CONVECTION_H

#include "operator/operator.h"

typedef enum {
    ALEDG_NO_LINEARIZATION,
    ALEDG_FROZEN_TRANSPORT, /* w stays, u varies */
    ALEDG_EXACT_JACOBIAN
} aledg_linearization;

typedef struct {
    const aledg_space *space;
    const aledg_mirrors *mirrors;
    aledg_resampler fine;
    int slab_layers; /* planes of points that are worked on at once, to stay in cache */
    void *planes, *work;

    /* The caller sets these before each use. */
    const aledg_doubles *position;
    const aledg_doubles *grid_velocity; /* NULL on a fixed mesh */
    const aledg_doubles *given;         /* the velocity on the boundary's fine points, or NULL */

    /* Where mirrors->open is set: the geometry, and how far the outside state of
     * entering fluid is taken towards rest, from 0 to 1. */
    const aledg_geometry *geometry;
    double damping;

    aledg_linearization linearization;
    /* [batch][point]: det J J^-1 w times the weight; for the Jacobian then the same of grad u */
    aledg_doubles *cell_state;
    /* [batch][face][point]: -dA {w} . n; for the Jacobian then dA n, and [u] where fluid enters */
    aledg_doubles *face_state;
} aledg_convection;

/* The caller checks the pool. */
void aledg_convection_init(aledg_convection *convection, const aledg_space *space,
                           const aledg_mirrors *mirrors, aledg_linearization linearization,
                           aledg_pool *pool);

/* Collective. out = the sum of factors[i] c(v, velocities[i]), for one to three velocities. With
 * one, this also takes the convection's linearization there. */
void aledg_convect(const aledg_convection *convection, int count, const double *factors,
                   const aledg_doubles *const *velocities, aledg_doubles *out);

/* Collective. out += factor times the linearized term. With `given`, the jumps on the boundary
 * include the given velocity, which makes the frozen form affine. */
void aledg_add_linear_convection(const aledg_convection *convection, double factor, bool given,
                                 const aledg_doubles *in, aledg_doubles *out);

#endif
