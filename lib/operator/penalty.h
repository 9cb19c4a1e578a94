/* mass_factor (v, u) + factor ((div v, tau_D div u) + (v . n, tau_C [u] . n)): the terms that
 * enforce H(div)-conformity weakly, and so keep an under-resolved flow stable. */
#ifndef ALEDG_OPERATOR_PENALTY_H
#define ALEDG_OPERATOR_PENALTY_H

#include "operator/divergence.h"
#include "operator/operator.h"
#include "space/narrowed.h"

/* The arrays have the precision of the terms' space. */
typedef struct {
    aledg_metric_terms terms;
    const void *mass, *inverse_mass;
    const void *pressure_sign;
    const void *divergence; /* [batch]: tau_D */
    const void *continuity; /* [batch][face]: tau_C */
    double mass_factor, factor;
    const void *given; /* dA g . n, or NULL */
} aledg_penalty;

/* The coefficients of one step, in both precisions. */
typedef struct {
    const aledg_geometry *geometry;
    const aledg_doubles *pressure_sign;
    aledg_doubles *speed; /* [batch]: zeta times the cell's mean of |u| */
    aledg_doubles *divergence, *continuity;
    aledg_floats *narrow_sign, *narrow_divergence, *narrow_continuity, *narrow_given;

    /* Unless NULL, `speed` times resolution[batch] stays below `most_rate`, or else as near to it
     * as `least_share` of its whole value allows. */
    const aledg_doubles *resolution;
    double most_rate, least_share;
} aledg_penalty_weights;

/* The caller checks the pool. */
void aledg_penalty_init(aledg_penalty_weights *weights, const aledg_geometry *geometry,
                        const aledg_mirrors *mirrors, aledg_pool *pool);

/* Collective. tau_D = zeta |u| V^(1/d) / (k + 1) and tau_C = {zeta |u|}, with cell means of |u|,
 * for u = the sum of factors[i] velocities[i], of one to three. */
void aledg_penalty_refresh(const aledg_penalty_weights *weights, double zeta, int count,
                           const double *factors, const aledg_doubles *const *velocities);

aledg_penalty aledg_penalty_of(const aledg_penalty_weights *weights, double mass_factor,
                               double factor, const aledg_doubles *given);

/* That with a mass factor of 1 and nothing given, in the precision and the units of `narrowed`,
 * which it brings up to date. */
aledg_penalty aledg_narrow_penalty(const aledg_penalty_weights *weights, aledg_narrowed *narrowed,
                                   double factor);

/* The penalty terms alone of that, with the given flux for a velocity in units of `size`. */
aledg_penalty aledg_narrow_penalty_terms(const aledg_penalty_weights *weights,
                                         const aledg_narrowed *narrowed, aledg_penalty narrow,
                                         const aledg_doubles *given, double size);

void aledg_penalty_double(const void *self, const void *in, void *out, const aledg_hooks *hooks);
void aledg_penalty_single(const void *self, const void *in, void *out, const aledg_hooks *hooks);

static inline aledg_operator aledg_penalty_operator(const aledg_penalty *penalty)
{
    const aledg_space *space = penalty->terms.space;
    const bool single = space->layout->precision == ALEDG_SINGLE;
    return (aledg_operator){single ? aledg_penalty_single : aledg_penalty_double, penalty,
                            (size_t)space->dimension * space->points};
}

#endif
