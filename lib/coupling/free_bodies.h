/* Strong coupling of free bodies with the fluid. */
#ifndef ALEDG_COUPLING_FREE_BODIES_H
#define ALEDG_COUPLING_FREE_BODIES_H

#include "flow/flow.h"

/* Collective. For a path with free coordinates: from now on each of the flow's tries solves them
 * too. The component follows the flow's, and lives as long as the grid. */
int aledg_couple_free_bodies(aledg_flow *flow, aledg_path *path, aledg_component *component,
                             aledg_error *error);

#endif
