/* mass_factor (v, u) + factor ((div v, tau_D div u) + (v . n, tau_C [u] . n)): the terms that
 * enforce H(div)-conformity weakly, and so keep an under-resolved flow stable. */
#ifndef ALEDG_OPERATOR_PENALTY_H
#define ALEDG_OPERATOR_PENALTY_H

#include "operator/operator.h"

typedef struct {
    const aledg_geometry *geometry;
    const aledg_doubles *pressure_sign;
    aledg_doubles *speed;      /* [batch]: zeta times the cell's mean of |u| */
    aledg_doubles *divergence; /* [batch]: tau_D */
    aledg_doubles *continuity; /* [batch][face]: tau_C */
    double mass_factor, factor;
    const aledg_doubles *given; /* dA g . n, or NULL */
} aledg_penalty;

/* The caller checks the pool. */
void aledg_penalty_init(aledg_penalty *penalty, const aledg_geometry *geometry,
                        const aledg_mirrors *mirrors, aledg_pool *pool);

/* Collective. tau_D = zeta |u| V^(1/d) / (k + 1) and tau_C = {zeta |u|}, with cell means of |u|. */
void aledg_penalty_refresh(const aledg_penalty *penalty, double zeta,
                           const aledg_doubles *velocity);

aledg_operator aledg_penalty_operator(const aledg_penalty *penalty);

#endif
