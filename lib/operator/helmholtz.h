/* mass_factor (v, u) + diffusivity l(v, u), with the symmetric interior-penalty Laplacian
 *
 *     l(v, u) = (grad v, grad u) - (dv/dn, [u] / 2) - (v, {du/dn}) + (v, tau [u]).
 *
 * It is the pressure's operator and the viscous one. */
#ifndef ALEDG_OPERATOR_HELMHOLTZ_H
#define ALEDG_OPERATOR_HELMHOLTZ_H

#include "operator/operator.h"

typedef struct {
    const aledg_space *space;
    aledg_diffusion coefficients;
    const void *sign; /* [batch][face]; all arrays have the space's precision */
    int components;   /* as many as dimensions are those of a vector */
    double mass_factor, diffusivity;

    /* Each may be NULL. */
    const void *slip, *normal; /* as in aledg_mirrors and aledg_geometry */
    const void *curvature;     /* [boundary batch][face][point][i][j]: on slip faces du/dn = S u */
    const void *value;         /* given u */
    const void *flux;          /* given diffusivity du/dn */
    const void *transfer;      /* of a scalar: that flux falls by this times u */
} aledg_helmholtz;

void aledg_helmholtz_double(const void *self, const void *in, void *out, const aledg_hooks *hooks);
void aledg_helmholtz_single(const void *self, const void *in, void *out, const aledg_hooks *hooks);

static inline aledg_operator aledg_helmholtz_operator(const aledg_helmholtz *helmholtz)
{
    const bool single = helmholtz->space->layout->precision == ALEDG_SINGLE;
    return (aledg_operator){single ? aledg_helmholtz_single : aledg_helmholtz_double, helmholtz,
                            (size_t)helmholtz->components * helmholtz->space->points};
}

#endif
