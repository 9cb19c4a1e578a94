/* Pillowing (Mitchell and Tautges): a layer of new cells between a set of cells and all round it.
 * Each has one face of the set's surface, so no cell of the set is held by a boundary any more. */
#ifndef ALEDG_MESH_PILLOW_H
#define ALEDG_MESH_PILLOW_H

#include "mesh/patch.h"

/* The set is the first `count` cells of a patch on this mesh, which must have room for 2 d new
 * cells for each of them. The new cells come last, are flat, and have the set's cell across the
 * face opposite to the one that they took. */
int aledg_mesh_pillow(aledg_mesh *mesh, const aledg_patch *patch, int count, aledg_error *error);

#endif
