/* The disturbance of [initial] noise. */
#ifndef ALEDG_FLOW_NOISE_H
#define ALEDG_FLOW_NOISE_H

#include "grid/grid.h"

/* Collective. Adds a disturbance of this root-mean-square speed, on the grid as it stands. It
 * overwrites the grid's work vectors. */
int aledg_add_noise(const aledg_grid *grid, double speed, aledg_doubles *velocity,
                    aledg_error *error);

#endif
