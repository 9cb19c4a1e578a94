/* The mesh of a steady problem: at one instant, with the velocity that it has there. Calls are
 * collective unless marked. */
#ifndef ALEDG_MOTION_HOLD_H
#define ALEDG_MOTION_HOLD_H

#include "motion/path.h"

/* Sets the tried pose, the grid and its velocity for the clock's time. Free coordinates and their
 * speeds are those of bodies[body][ALEDG_BODY_VALUES]. It overwrites the work vectors. */
int aledg_path_hold(aledg_path *path, const double *bodies, aledg_error *error);

/* Local. Makes the tried pose the accepted one again, where the grid still is. */
void aledg_path_repeat(aledg_path *path);

#endif
