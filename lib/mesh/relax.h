/* Moving the free nodes of a patch so that its cells fall least short of sound ones. */
#ifndef ALEDG_MESH_RELAX_H
#define ALEDG_MESH_RELAX_H

#include "mesh/patch.h"

/* For each of the patch's cells, the integral of |det J|. */
int aledg_patch_volumes(const aledg_patch *patch, double *volumes, aledg_error *error);

/* Sets the nodes of `moved`, whose cells are the patch's in turn. `volumes` has V of shortfall.h
 * for each, and `goal` is a and b. */
int aledg_patch_relax(const aledg_patch *patch, const double *volumes, double goal,
                      aledg_mesh *moved, aledg_error *error);

#endif
