/* Trying a layer of new cells on a copy of the mesh near it. */
#ifndef ALEDG_MESH_EXCERPT_H
#define ALEDG_MESH_EXCERPT_H

#include "mesh/patch.h"

/* The patch's cells in turn, and then a layer round the first `count`, with the inner nodes moved
 * to suit. Faces that are held or lead out of the patch are open, and have no boundary. */
aledg_mesh *aledg_patch_with_layer(const aledg_patch *patch, int count, aledg_error *error);

#endif
