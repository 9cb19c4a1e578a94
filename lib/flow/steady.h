/* The flow's part of a steady problem. A vector holds the velocity and then the pressure. Calls are
 * collective unless marked. */
#ifndef ALEDG_FLOW_STEADY_H
#define ALEDG_FLOW_STEADY_H

#include "flow/flow.h"

/* Takes the boundary values and the reference pressure for the accepted level, whose scalars have
 * been offered, and copies that level. */
int aledg_flow_begin_steady(aledg_flow *flow, aledg_doubles *x, aledg_error *error);

/* The residual of the steady equations at x, whose velocity it offers to formulas. The local one
 * keeps the last penalty weights and viscosity, has the Laplacian for the stress, and keeps the
 * source that closes a domain, so that a cell feels only the traces of its neighbours. It
 * overwrites the grid's first work vector. */
int aledg_flow_steady_residual(aledg_flow *flow, const aledg_doubles *x, bool is_local,
                               aledg_doubles *out, aledg_error *error);

/* Makes x the tried level, with the multipliers that the last amounts give. */
void aledg_flow_take_steady(aledg_flow *flow, const aledg_doubles *x, int linear_iterations);

/* Local. Round the smallest body, or across the narrowest inlet or gap. */
double aledg_flow_smallest_length(const aledg_flow *flow);

/* Local. The rate at which the walls brake a flow along them: 12 nu / H^2 in a gap of width H. */
double aledg_wall_drag(const aledg_flow *flow);

#endif
