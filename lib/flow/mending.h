/* How a solve's result is made to meet the constraints of constraints.h, for the schemes and the
 * steady solver. Calls are collective unless marked. */
#ifndef ALEDG_FLOW_MENDING_H
#define ALEDG_FLOW_MENDING_H

#include "flow/flow.h"

/* Local. The constraints are numbered up to the first, and those from the second on need a field as
 * their response. */
int aledg_constraint_count(const aledg_flow *flow);
int aledg_first_response(const aledg_flow *flow);

/* Sets the step's equations, and finds by how much a velocity misses them. `speed` gets the largest
 * such defect, as a speed. */
int aledg_find_defects(aledg_flow *flow, const aledg_doubles *velocity, double *speed,
                       aledg_error *error);

/* Local. Changes one multiplier by about what gives the fluid this acceleration, and returns its
 * former value, for the second call. `change` gets the difference. */
double aledg_nudge_multiplier(aledg_flow *flow, int index, double acceleration, double *change);
void aledg_set_multiplier(aledg_flow *flow, int index, double value);

/* Takes this velocity for the response to a unit of the multiplier. */
void aledg_measure_response(aledg_flow *flow, int index, const aledg_doubles *velocity);

/* Local. The amounts of the responses, with their velocities scaled, that remove the defects. NULL
 * on failure. */
const double *aledg_find_amounts(aledg_flow *flow, double scale, aledg_error *error);

/* Local. For a step that is cut short. */
void aledg_scale_amounts(const aledg_flow *flow, double factor);

/* Adds those amounts to the multipliers, and moves the reference pressure along. Returns what the
 * departure gains everywhere, beside the responses' own pressures. */
double aledg_adjust_multipliers(aledg_flow *flow);

#endif
