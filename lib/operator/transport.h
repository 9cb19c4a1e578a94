/* The convective term of a scalar T in strong form with the upwind flux, for w = u - u_G:
 *
 *     c(v, T) = (v, w . grad T) + (v, max(-{w} . n, 0) [T]).
 *
 * The carrier det J J^-1 w is found once, at the Gauss points, and serves all scalars. The products
 * are taken on floor(3 k / 2) + 1 points per direction, against aliasing. A constant has no term,
 * and the integral of the term is the velocity's weak divergence, tested with T. */
#ifndef ALEDG_OPERATOR_TRANSPORT_H
#define ALEDG_OPERATOR_TRANSPORT_H

#include "operator/operator.h"

typedef struct {
    const aledg_geometry *geometry;
    const aledg_doubles *boundary; /* [batch][face]: 1 on the boundary, else 0 */
    aledg_resampler fine;
    aledg_doubles *along;  /* [batch][axis][point]: det J J^-1 w */
    aledg_doubles *inflow; /* [batch][face][point]: -dA {w} . n, without the quadrature's weight */
    aledg_doubles *work;
} aledg_transport;

/* `along` has the size of a velocity, and is in use from a carrier to its last term. The caller
 * checks the pool. */
void aledg_transport_init(aledg_transport *transport, const aledg_geometry *geometry,
                          const aledg_doubles *boundary, aledg_doubles *along, aledg_pool *pool);

typedef struct {
    const aledg_doubles *velocity, *grid_velocity; /* the latter is NULL on a fixed mesh */
    const aledg_doubles *pressure_sign;            /* as in aledg_mirrors */
    const aledg_doubles *given_flux;               /* dA g . n, where the pressure is not given */
} aledg_transport_flow;

/* Collective. Returns the integral of |w . n| over the boundary. */
double aledg_transport_set_carrier(const aledg_transport *transport,
                                   const aledg_transport_flow *carrier);

/* Collective. out += factor c(v, in). Entering fluid has the given value, or 0 without, where
 * sign[batch][face] is -1. Elsewhere it has the mean along its line through the cell, which fits
 * dT/dn = 0, and unlike the trace itself is stable. */
void aledg_add_transport(const aledg_transport *transport, const aledg_doubles *sign,
                         const aledg_doubles *value, double factor, const aledg_doubles *in,
                         aledg_doubles *out);

#endif
