/* Nodes may slide along an inlet without the inlet moving so, and the fluid must not follow them.
 * A boundary with `slide` is at rest. Under [motion], which moves every node, the inlet's own
 * motion along itself is taken as the affine one that fits its rim best. */
#ifndef ALEDG_GRID_INFLOW_SLIDING_H
#define ALEDG_GRID_INFLOW_SLIDING_H

#include "grid/inflow.h"

/* Collective. Takes that sliding off the velocity that aledg_inflow_update has just set. */
void aledg_inflow_remove_sliding(const aledg_inflow *inflow, const aledg_doubles *grid_velocity);

#endif
