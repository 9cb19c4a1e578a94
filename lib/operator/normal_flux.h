/* The trace dA u . n, which is all that the divergence and the penalty need of a neighbour. */
#ifndef ALEDG_OPERATOR_NORMAL_FLUX_H
#define ALEDG_OPERATOR_NORMAL_FLUX_H

#include "operator/operator.h"

/* Of one batch's velocity, as [face][point]. Uses the space's scratch. */
void aledg_normal_flux(const aledg_geometry *geometry, int batch, const aledg_doubles *velocity,
                       aledg_doubles *flux);

/* Turns the neighbours' fluxes into the jumps dA [u] . n. `given` is the flux dA g . n where the
 * pressure is not given, or NULL. */
void aledg_normal_jump(const aledg_geometry *geometry, int batch,
                       const aledg_doubles *pressure_sign, const aledg_doubles *given,
                       const aledg_doubles *inside, aledg_doubles *outside);

/* out += (v . n, value) on the faces, for a value per unit area. Uses `work` as [face][point]. */
void aledg_lift_normal(const aledg_geometry *geometry, int batch, const aledg_doubles *value,
                       aledg_doubles *work, aledg_doubles *out);

#endif
