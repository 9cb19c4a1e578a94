/* The pressure gradient and the velocity divergence, with central fluxes, on the velocity's points:
 *
 *     weak     g = -(div v, p) + (v . n, {p})      d = -(grad q, u) + (q, {u} . n)
 *     strong   g = (v, grad p) - (v . n, [p] / 2)  d = (q, div u) - (q, [u] . n / 2)
 *
 * A weak form is the negative transpose of the other's strong form, whatever the quadrature. */
#ifndef ALEDG_OPERATOR_COUPLING_H
#define ALEDG_OPERATOR_COUPLING_H

#include "operator/divergence.h"
#include "operator/operator.h"

typedef struct {
    const aledg_geometry *geometry; /* of the velocity */
    aledg_metric_terms terms;
    const aledg_space *pressure_space;
    const aledg_doubles *pressure_sign;
    aledg_transfer transfer; /* from the pressure's points to the velocity's */
    bool strong_gradient, strong_divergence;
} aledg_coupling;

void aledg_coupling_init(aledg_coupling *coupling, const aledg_geometry *geometry,
                         const aledg_space *pressure_space, const aledg_mirrors *mirrors);

/* Collective. out += factor g(v, p), or with `solve_mass` out += factor M^-1 g(v, p). `given` is
 * the pressure on the boundary, or NULL. */
void aledg_add_pressure_gradient(const aledg_coupling *coupling, double factor, bool solve_mass,
                                 const aledg_doubles *pressure, const aledg_doubles *given,
                                 aledg_doubles *out);

/* Collective. out = factor d(q, u). `given` is dA g . n, or NULL. */
void aledg_velocity_divergence(const aledg_coupling *coupling, double factor,
                               const aledg_doubles *velocity, const aledg_doubles *given,
                               aledg_doubles *out);

#endif
