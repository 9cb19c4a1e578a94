/* mass_factor (v, u) + s(v, u), with the whole stress S(u) = nu (grad u + grad u^T - 2/d I div u)
 * of a viscosity that varies:
 *
 *     s(v, u) = (grad v, S(u)) - (S(v) n, [u] / 2) - (v, {S(u) n}) + (v, sigma [u]).
 *
 * The stress on a face is the trace of its interpolant in the cell, so the viscosity is needed at
 * the Gauss points alone, and a penalty with its largest value makes the form positive however it
 * varies. Slip faces are free of shear. Open faces have nu du/dn given, as with a constant
 * viscosity, which lets a parallel flow leave undisturbed.
 *
 * A viscosity that follows the shear rate may be linearized about a strain rate D*. S(u) then gains
 * gamma (D* : (D(u) - D*)) D*, except in the term that only makes the form symmetric.
 *
 * Where the fluid thins, b = -gamma D* : D* weakens its resistance to a dilation too. An explicit
 * term of that size is stable only if the stress gains (1 - 1/d) (damping b - 2 nu) I div u, while
 * that is positive. */
#ifndef ALEDG_OPERATOR_STRESS_H
#define ALEDG_OPERATOR_STRESS_H

#include "operator/operator.h"

typedef struct {
    const aledg_geometry *geometry; /* with both parts */
    const aledg_mirrors *mirrors;
    const aledg_doubles *viscosity; /* [batch][point] */
    const aledg_doubles *penalty;   /* [batch][face]: sigma */
    aledg_doubles *work;            /* of aledg_stress_work_size */
    double mass_factor, damping;

    /* Each may be NULL. */
    const aledg_doubles *tangent;     /* [batch][point]: gamma, then D* in the order of a metric */
    const aledg_doubles *value;       /* given u */
    const aledg_doubles *flux;        /* given nu du/dn */
    const aledg_doubles *gives_slope; /* with that, [batch][face]: 1 where it is du/dn alone */
    const aledg_doubles
        *source;   /* makes the result the residual, mass_factor (v, source) less the operator */
    bool is_whole; /* with the terms that do not depend on u */
} aledg_stress;

static inline size_t aledg_stress_work_size(const aledg_space *space)
{
    const size_t d = space->dimension;
    return (d * d + 1) * space->points + 6 * d * space->surface_points;
}

/* Collective. */
void aledg_apply_stress(const aledg_stress *stress, const aledg_doubles *in, aledg_doubles *out);

/* dA times the stress that the operator exchanges through the faces of a batch on the boundary, as
 * [component][face][point] in the work. `in` is that batch's velocity. */
const aledg_doubles *aledg_stress_on_boundary(const aledg_stress *stress, int batch,
                                              const aledg_doubles *in);

#endif
