/* Sub-stepped convection (operator-integration-factor splitting), for steps beyond the CFL limit.
 *
 * The backward difference is taken along the paths of the fluid: each earlier velocity u_i is
 * carried from t_i to the new time by dv/ds + (w(s) . grad) v = 0 on the moving mesh, where w(s) is
 * the polynomial through the earlier levels' u - u_G. That equation is linear, so one field carries
 * the weighted sum, and picks up each level as it passes. */
#ifndef ALEDG_FLOW_SUBSTEPS_H
#define ALEDG_FLOW_SUBSTEPS_H

#include "flow/flow.h"
#include "space/tensor.h"
#include "state/bdf.h"

typedef enum {
    ALEDG_CARRIER_CELLS, /* the two states of the frozen convective term */
    ALEDG_CARRIER_FACES,
    ALEDG_CARRIER_INVERSE_MASS,
    ALEDG_CARRIER_PARTS
} aledg_carrier_part;

typedef struct {
    size_t size[ALEDG_CARRIER_PARTS], boundary_size;
    aledg_doubles *level[ALEDG_CARRIER_PARTS][ALEDG_MAX_LEVELS], *now[ALEDG_CARRIER_PARTS];
    /* Where fluid enters, the carried u_i starts at its given value and drifts by -(w . grad) u.
     * A constant value would cost order, and the whole drift is an unstable extrapolation, so this
     * takes its part of low degree. */
    aledg_doubles *given[ALEDG_MAX_LEVELS], *given_now, *drift;
    aledg_matrix smoothing;
} aledg_substeps;

/* Local. The caller checks the pool. */
void aledg_substeps_init(aledg_flow *flow);

/* Collective. Sets the step's predicted velocity to the carried BDF history. */
int aledg_carry_history(aledg_flow *flow, aledg_error *error);

#endif
