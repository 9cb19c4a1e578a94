/* The operators as the paper writes them: slow, scalar, and independent of lib/space and
 * lib/operator. Each returns a plain field that is valid in this rank's cells. */
#ifndef ALEDG_TESTS_REFERENCE_H
#define ALEDG_TESTS_REFERENCE_H

#include "support/weak_form.h"

/* mass_factor (v, u) + diffusivity times the interior-penalty Laplacian. */
double *reference_helmholtz(specimen *s, plain_field u, double mass_factor, double diffusivity,
                            boundary_data given);

double *reference_gradient(specimen *s, bool strong, plain_field p, const double *given);
double *reference_divergence(specimen *s, bool strong, plain_field u, const double *given);

/* mass_factor (v, u) + factor (a_D + a_C), with the parameters taken from the velocity `scale`. */
double *reference_penalty(specimen *s, plain_field u, plain_field scale, double zeta,
                          double mass_factor, double factor, const double *given);

/* The grid velocity's values may be NULL. */
double *reference_convection(specimen *s, plain_field u, plain_field grid_velocity,
                             const double *given);

/* dA g . n as [cell][face][point], for a velocity given at the velocity's points. */
double *reference_flow_rate(specimen *s, const double *given);

/* Per direction. */
static inline int convection_points(int degree)
{
    return 3 * degree / 2 + 1;
}

#endif
