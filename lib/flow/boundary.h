/* The boundary values of a step. Calls are collective unless marked. */
#ifndef ALEDG_FLOW_BOUNDARY_H
#define ALEDG_FLOW_BOUNDARY_H

#include "flow/balance.h"
#include "flow/reference.h"
#include "grid/boundary_values.h"

/* Boundary values of the step, at the points where the terms need them. */
typedef struct {
    aledg_boundary_values at_velocity, at_convection, at_pressure, at_nodes;
    aledg_doubles *flux;                 /* dA g . n at the velocity's points */
    aledg_doubles *curvature;            /* of slip faces, or NULL */
    aledg_doubles *work[2];              /* scalars on the boundary at the velocity's points */
    aledg_matrix from_pressure_nodes[2]; /* to the velocity's points, and to the pressure's */
    bool has_shape;                      /* the curvature has been measured */
    aledg_velocities velocities;
    aledg_reference reference;
    aledg_balance_state balance;
} aledg_boundary_data;

int aledg_boundary_init(aledg_flow *flow, aledg_error *error);
void aledg_boundary_free(aledg_flow *flow);
int aledg_boundary_update(aledg_flow *flow, double time, const aledg_doubles *position,
                          aledg_error *error);

/* outflow.c. Sets the damping of backflow from the newest level. */
void aledg_update_outflow(aledg_flow *flow);

/* slip.c. Local. The curvature of slip faces, and the traction that their motion causes. */
void aledg_update_slip(aledg_flow *flow);

#endif
