/* The body force. Calls are collective. */
#ifndef ALEDG_FLOW_FORCE_H
#define ALEDG_FLOW_FORCE_H

#include "flow/flow.h"
#include "grid/cloud.h"

typedef struct {
    bool acts, steady, current;
    bool reacts;               /* to the velocity or to a scalar */
    aledg_sampler *uniform[3]; /* of the components that do not depend on the place */
    aledg_cloud cloud;         /* without components if none does */
    aledg_doubles *values;     /* a vector field, or NULL without a cloud */
    double mean[3];            /* over the volume */
    double rate;               /* the steepest slope in the velocity */
    double *buoyancy;          /* [scalar]: the same in each scalar */
} aledg_force;

int aledg_force_init(aledg_flow *flow, aledg_error *error);
void aledg_force_free(aledg_flow *flow);

/* Local. Gives formulas the stencil's sum of the past velocities. */
void aledg_offer_velocity(const aledg_flow *flow, aledg_stencil stencil);
/* Local. The same of any velocities. */
void aledg_offer_velocities(const aledg_flow *flow, aledg_stencil stencil,
                            const aledg_doubles *const *velocities);

/* Samples the force. One that is undefined has a mean of 0 here, and fails only if a step adds it.
 */
void aledg_force_update(aledg_flow *flow, double time, const aledg_doubles *position);

/* Adds what the reference pressure leaves of the force, over the step, to the predicted velocity.
 */
int aledg_add_force(aledg_flow *flow, aledg_error *error);

/* Takes the same, for the unknowns now offered, off a residual. It overwrites the grid's first work
 * vector. */
int aledg_subtract_force(aledg_flow *flow, aledg_doubles *residual, aledg_error *error);

#endif
