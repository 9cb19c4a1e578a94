/* The explicit convective term of convection.h in single precision, where no face is open. Its
 * error is that of round-off in the velocities, and does not vanish with their gradient. */
#ifndef ALEDG_OPERATOR_CONVECTION_SINGLE_H
#define ALEDG_OPERATOR_CONVECTION_SINGLE_H

#include "operator/convection.h"
#include "space/narrowed.h"

typedef struct {
    const aledg_convection *wide; /* whose mesh and boundary values it takes */
    aledg_narrowed *geometry;
    aledg_convection stages;
    aledg_floats *given;
    aledg_floats *fields; /* of one batch */
} aledg_single_convection;

/* The caller checks the pool. */
void aledg_single_convection_init(aledg_single_convection *convection, const aledg_convection *wide,
                                  aledg_narrowed *geometry, aledg_pool *pool);

/* Collective. out += M^-1 times the sum of factors[i] c(v, velocities[i]), for one to three
 * velocities. `speed` is about theirs, to within some powers of ten, and not 0. */
void aledg_add_single_convection(const aledg_single_convection *convection, double speed, int count,
                                 const double *factors, const aledg_doubles *const *velocities,
                                 aledg_doubles *out);

#endif
